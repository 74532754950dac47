"""Builds the playground into build/playground. `npm ci` must have run in this folder."""

from __future__ import annotations

import csv
import json
import re
import shutil
import subprocess
import tomllib
import zipfile
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

import dpm

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
SITE = ROOT / "build" / "playground"
_PYODIDE = ("pyodide*.mjs", "pyodide.asm.wasm", "pyodide-lock.json", "python_stdlib.zip")
# The page has no command line and reads no workbook, and no browser can run pynini.
_LEFT_OUT = ("click", "openpyxl", "pynini")
_OWN = ("dpm/**/*.py", "dpm/**/*.lark", "grammars/**/*.mcuf", "grammars/**/*.tsv", "*.mcuf")


def python_files() -> Iterator[tuple[Path, str]]:
    """dpm as in a checkout with Hebrew compiled, and its dependencies, each with its new name."""
    dpm.load(ROOT / "hebrew.mcuf")
    for pattern in (*_OWN, "build/hebrew.dpm", "build/hebrew.fst", "LICENSE"):
        yield from ((path, path.relative_to(ROOT).as_posix()) for path in ROOT.glob(pattern))
    yield HERE / "bridge.py", "bridge.py"
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    for name in (re.split(r"[^\w-]", needed)[0] for needed in project["dependencies"]):
        for file in () if name in _LEFT_OUT else metadata.files(name) or ():
            licence = file.name.upper().startswith(("LICEN", "COPYING"))
            if licence or (file.suffix in (".py", ".lark") and ".." not in file.parts):
                yield Path(file.locate()), file.as_posix()


def examples() -> dict[str, dict[str, str]]:
    """Every shipped grammar that has a paradigm, with a root, a cell and a word to start from."""
    with (HERE / "examples.csv").open(encoding="utf-8") as file:
        starts = {row.pop("grammar"): row for row in csv.DictReader(file)}
    blank, found = dict.fromkeys(("root", "category", "word"), ""), {}
    for path in [*ROOT.glob("*.mcuf"), *ROOT.glob("grammars/**/*.mcuf")]:
        source = path.read_text("utf-8")
        if re.search(r"^:- *paradigm\(", source, re.MULTILINE):
            found[path.stem] = {"source": source, **starts.get(path.stem, blank)}
    return dict(sorted(found.items()))


def licences() -> str:
    """The notices of the packages that are bundled into the page's script."""
    lock = json.loads((HERE / "package-lock.json").read_text("utf-8"))
    notices = []
    for folder, package in lock["packages"].items():
        if folder and not package.get("dev"):
            texts = [path.read_text("utf-8") for path in (HERE / folder).glob("LICENSE*")]
            name = folder.rpartition("node_modules/")[2]
            notices += [f"{name} {package['version']}: {package.get('license')}", *texts]
    return "\n\n".join(notices)


def build() -> None:
    shutil.rmtree(SITE, ignore_errors=True)
    (SITE / "pyodide").mkdir(parents=True)
    subprocess.run([shutil.which("npm") or "npm", "run", "-s", "build"], cwd=HERE, check=True)
    shutil.copy(HERE / "index.html", SITE)
    for pattern in _PYODIDE:
        for path in (HERE / "node_modules" / "pyodide").glob(pattern):
            shutil.copy(path, SITE / "pyodide")
    with zipfile.ZipFile(SITE / "dpm.zip", "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as z:
        for path, name in sorted(python_files()):
            z.write(path, name)
    (SITE / "examples.js").write_text(f"const EXAMPLES = {json.dumps(examples())};", "utf-8")
    (SITE / "licences.txt").write_text(licences(), "utf-8")


if __name__ == "__main__":
    build()
