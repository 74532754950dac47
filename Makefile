PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint accuracy bench

demo: .venv/installed
	$(BIN)/dpm compile hebrew.mcuf
	$(BIN)/dpm generate g.m.r 'b1&fut&third&pl&masc'
	$(BIN)/dpm parse jigamru יגמרו
	$(BIN)/dpm parse limadnu --no-lexicon

test: .venv/installed-dev
	$(BIN)/python -m pytest

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

accuracy: .venv/installed
	$(BIN)/python -m benchmarks.accuracy

bench: .venv/installed
	$(BIN)/python -m benchmarks.speed

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@ .venv/installed
