PYTHON ?= python3
BIN := .venv/bin
SETUP := pyproject.toml hatch_build.py $(wildcard dpm/lookup/speedups/* dpm/lookup/speedups/*/*)
STRICT := -Wall -Wextra -Wpedantic -Wvla -Werror
PORT ?= 8000
FUZZ_SECONDS ?= 600
FUZZ_READERS ?= grammars categories tables workbooks wordlists texts caches sections \
	lemmas wholetexts wholesections

.PHONY: fuzz demo test test-slow lint docs accuracy bench
.PHONY: programs extension test-sanitized test-bare test-lowest test-newest test-free-threaded
.PHONY: playground playground-site test-playground

demo: .venv/installed
	$(BIN)/dpm compile hebrew.mcuf
	$(BIN)/dpm generate g.m.r 'b1&fut&third&pl&masc'
	$(BIN)/dpm parse jigamru יגמרו
	$(BIN)/dpm parse limadnu --no-lexicon

test: .venv/installed-dev
	$(BIN)/python -m tests.shipped
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4

test-slow: .venv/installed-dev
	$(BIN)/python -m tests.shipped
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 -m slow

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Builds the manual in build/docs, and fails on a broken link.
docs: .venv/installed-docs
	$(BIN)/mkdocs build

# An install only warns when the extension does not build. DPM_PLAIN_C tries the code for other compilers.
extension: .venv/installed-dev
	CC=clang CFLAGS='$(STRICT)' $(BIN)/python hatch_build.py
	CC=gcc CFLAGS='$(STRICT) -DDPM_PLAIN_C' $(BIN)/python hatch_build.py
	$(BIN)/python -m pytest -q tests/lookup/test_native.py -k 'random_grammars or alphabet'
	CC=gcc CFLAGS='$(STRICT)' $(BIN)/python hatch_build.py
	$(BIN)/python -c "import dpm.api; assert dpm.api.session_of(dpm.load('hebrew')).native"

test-sanitized test-bare test-lowest test-newest test-free-threaded: test-%: .venv/installed-dev
	$(BIN)/python .ci/rerun.py $*

# The tests in with_*.py need LuaLaTeX, LibreOffice, vislcg3, udtools, bash, zsh and fish.
programs: .venv/installed-dev
	$(BIN)/python -m pytest -q --numprocesses 2 --dist loadfile -o python_files='with_*.py'

playground: playground-site
	$(BIN)/python -m http.server $(PORT) --bind 127.0.0.1 --directory build/playground

playground-site: .venv/installed playground/node_modules/.package-lock.json
	$(BIN)/python -m playground.build

test-playground: playground-site
	npm --prefix playground run lint
	npm --prefix playground test

playground/node_modules/.package-lock.json: playground/package-lock.json
	npm --prefix playground ci --ignore-scripts --no-audit --no-fund

accuracy: .venv/installed
	$(BIN)/python -m benchmarks.accuracy

bench: .venv/installed-dev
	$(BIN)/python -m benchmarks.speed
	$(BIN)/python -m benchmarks.learning
	$(BIN)/python -m benchmarks.cells

fuzz: .venv/installed-fuzz
	for reader in $(FUZZ_READERS); do $(BIN)/python -m fuzz $$reader $(FUZZ_SECONDS) || exit 1; done

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: $(SETUP) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	$(BIN)/python -m compileall -q dpm
	touch $@

.venv/installed-dev: $(SETUP) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	$(BIN)/python -m compileall -q dpm
	touch $@ .venv/installed

.venv/installed-docs .venv/installed-fuzz: .venv/installed-%: $(SETUP) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	$(BIN)/python -m compileall -q dpm
	touch $@ .venv/installed
