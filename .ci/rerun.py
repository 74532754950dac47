"""Runs tests in a copy of the checkout that is set up another way.

    python .ci/rerun.py sanitized|bare|lowest|newest|free-threaded [PYTEST ARGUMENT]...

Arguments replace the usual choice of tests.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
TEST_TOOLS = set(PROJECT["optional-dependencies"]["dev"]) - {"mypy", "ruff", "udtools", "wordfreq"}
SANITIZERS = "-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all"
LOOKUP_TESTS = ["tests/lookup", "tests/language", "tests/cli/batch", "tests/test_api.py"]
COMPILE_TESTS = ["tests/oracle", "tests/engines", "tests/grammars/test_forms.py"]
# These need only a few tools, which a new Python has wheels of before it has all of TEST_TOOLS.
FEW_TOOLS = ["conllu", "hypothesis", "pytest", "pytest-xdist"]
NEWEST, NEWEST_FREE_THREADED = "3.15", "3.14"


class Copy:
    def __init__(self, folder: Path) -> None:
        self.tree, self._venv = folder / "dpm", folder / "venv"
        self.python = sys.executable
        self.environment = {**os.environ, "PYTHONPATH": str(self.tree)}
        ignored = shutil.ignore_patterns(".*", "*.so", "__pycache__", "node_modules", "dist")
        shutil.copytree(ROOT, self.tree, ignore=ignored)

    def run(self, *arguments: str, **changes: str) -> None:
        environment = {**self.environment, **changes}
        done = subprocess.run([self.python, *arguments], cwd=self.tree, env=environment)
        if done.returncode:
            sys.exit(f"failed: python {' '.join(arguments)}")

    def leave_for_a_new_environment(self) -> None:
        self.run("-m", "venv", str(self._venv))
        self.python = str(self._venv / "bin" / "python")

    def leave_for_python(self, program: str, *packages: str) -> None:
        """For the Python of that name on the path, or else conda-forge's. Skips without either."""
        found, prefix = shutil.which(program), self._venv.with_name("python")
        if not found and shutil.which("micromamba"):
            create = ["micromamba", "create", "-qy", "-p", str(prefix)]
            if not subprocess.run(
                [*create, "--override-channels", "-c", "conda-forge", *packages]
            ).returncode:
                found = str(prefix / "bin" / "python")
        if not found:
            print(f"skipped: needs {program} on the path, or micromamba and conda-forge")
            sys.exit(0)
        self.python = found
        self.leave_for_a_new_environment()

    def install(self, *arguments: str, **changes: str) -> None:
        self.run("-m", "pip", "install", "-q", "--disable-pip-version-check", *arguments, **changes)

    def expect(self, **importable: bool) -> None:
        """A run that tested something other than it says would be worse than none."""
        for name, wanted in importable.items():
            module = "dpm.lookup._speedups" if name == "extension" else name
            self.run(
                "-c",
                f"import importlib.util as u; assert bool(u.find_spec('{module}')) is {wanted}",
            )

    def test(self, *arguments: str) -> None:
        shared = ("--numprocesses", "auto", "--maxprocesses", "4")
        self.run("-m", "pytest", "-q", *(sys.argv[2:] or (*shared, *arguments)))


def sanitized(copy: Copy) -> None:
    """With the extension under the address and undefined-behaviour sanitizers."""
    copy.run("hatch_build.py", CC="gcc", CFLAGS=SANITIZERS)
    runtime = subprocess.check_output(["gcc", "-print-file-name=libasan.so"], text=True).strip()
    # OpenFst throws exceptions, which the sanitizer can follow only if it finds their library.
    copy.environment["LD_PRELOAD"] = f"{runtime} libstdc++.so.6"
    # Python does not free everything at its exit.
    copy.environment["ASAN_OPTIONS"] = "detect_leaks=0"
    copy.expect(extension=True)
    copy.test("--capture=sys", *LOOKUP_TESTS)


def bare(copy: Copy) -> None:
    """As on a laptop with neither pynini nor a C compiler, so also without the extension."""
    copy.leave_for_a_new_environment()
    needed = [each for each in PROJECT["dependencies"] if not each.startswith("pynini")]
    copy.install(*needed, *TEST_TOOLS, "editables")
    copy.environment.pop("CC", None)
    copy.environment["PATH"] = os.path.dirname(copy.python)
    for compiled in list(copy.tree.rglob("build/*.*")):
        # Python alone would take minutes to fit the shipped dictionaries' lemmas again.
        if compiled.suffix != ".fits" and compiled.is_file():
            compiled.unlink()
    copy.install("--no-deps", "--no-build-isolation", "--editable", ".")
    copy.expect(extension=False, pynini=False)
    copy.run("-m", "dpm", "compile", "hebrew")
    copy.test(*LOOKUP_TESTS, *COMPILE_TESTS)


def lowest(copy: Copy) -> None:
    """With the lowest version of each dependency that pyproject.toml allows."""
    copy.leave_for_a_new_environment()
    floors = [each.replace(">=", "==", 1) for each in PROJECT["dependencies"]]
    copy.install(*floors, *TEST_TOOLS, "--editable", ".")
    copy.expect(extension=True)
    copy.test()


def _as_a_user_installs(copy: Copy) -> None:
    copy.install(".")
    command = [str(Path(copy.python).with_name("dpm")), "parse", "-g", "indonesian", "buku"]
    done = subprocess.run(command, capture_output=True, text=True, env={}, cwd=copy.tree.parent)
    said = [line for line in done.stderr.splitlines() if not line.startswith("dpm: compiling")]
    if done.returncode or said or "buku" not in done.stdout:
        sys.exit(f"failed: {' '.join(command)}\n{done.stdout}{done.stderr}")
    copy.install(*FEW_TOOLS, "--editable", ".")
    copy.expect(extension=True)


def newest(copy: Copy) -> None:
    """On the newest Python, for which pynini may have no wheel."""
    copy.leave_for_python(f"python{NEWEST}", f"python={NEWEST}", "pip")
    _as_a_user_installs(copy)
    copy.test(*LOOKUP_TESTS, "tests/frozen", "tests/grammars/test_forms.py")


def free_threaded(copy: Copy) -> None:
    """On a Python without the global lock, which the extension must leave off."""
    version = NEWEST_FREE_THREADED
    copy.leave_for_python(f"python{version}t", f"python-freethreading={version}", "pip")
    _as_a_user_installs(copy)
    copy.run("-c", "import sys, dpm.lookup._speedups; assert not sys._is_gil_enabled()")
    copy.test("tests/lookup/test_native.py", "tests/lookup/test_threads.py")


if __name__ == "__main__":
    every = (sanitized, bare, lowest, newest, free_threaded)
    ways = {way.__name__.replace("_", "-"): way for way in every}
    if len(sys.argv) < 2 or sys.argv[1] not in ways:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        ways[sys.argv[1]](Copy(Path(folder)))
