"""Builds the playground into build/playground. `npm ci` must have run in this folder."""

from __future__ import annotations

import csv
import json
import re
import shutil
import subprocess
import tempfile
import tomllib
import zlib
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

import dpm
from dpm.api import language_of
from dpm.oracle import cache
from playground.bridge import lexicons

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
SITE = ROOT / "build" / "playground"
_PYODIDE = ("pyodide*.mjs", "pyodide.asm.wasm", "pyodide-lock.json", "python_stdlib.zip")
# The page has no command line and reads no workbook, and no browser can run pynini.
_LEFT_OUT = ("click", "openpyxl", "pynini")
# Of rich, the page needs only the widths of characters.
_OF_RICH = re.compile(r"rich/(__init__|_extension|cells|_cell_widths|_unicode_data)")
_OWN = (
    "dpm/**/*.py",
    "dpm/**/*.lark",
    "playground/__init__.py",
    "playground/bridge/*.py",
    "LICENSE",
)
_GRAMMARS = ("grammars/**/*.mcuf", "grammars/*.tsv", "*.mcuf")
# Of a paradigm's files in build/, the oracle and the roots that its lemmas were found to have.
_COMPILED = (".dpm", ".fst", ".fits")
LANGUAGES = tomllib.loads((HERE / "languages.toml").read_text("utf-8"))


def language_files(name: str) -> set[Path]:
    """A language's tables, and all that loading it would otherwise work out in the browser."""
    language = language_of(dpm.load(name))
    _ = language.first.resources.lexicon.entries
    files = {lexicons.save(language), *ROOT.glob(f"grammars/{name}/**/*.tsv")}
    for paradigm in language.paradigms:
        stem = next(cache.stems(paradigm.source.path, paradigm.source.paradigm))
        files.update(filter(Path.exists, (Path(stem + suffix) for suffix in _COMPILED)))
    return files


def python_files() -> Iterator[tuple[Path, str]]:
    """dpm as in a checkout, and its dependencies, each with its new name."""
    for pattern in (*_OWN, *_GRAMMARS):
        yield from ((path, path.relative_to(ROOT).as_posix()) for path in ROOT.glob(pattern))
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    for name in (re.split(r"[^\w-]", needed)[0] for needed in project["dependencies"]):
        for file in () if name in _LEFT_OUT else metadata.files(name) or ():
            licence = file.name.upper().startswith(("LICEN", "COPYING"))
            used = name != "rich" or _OF_RICH.match(file.as_posix())
            if licence or (used and file.suffix in (".py", ".lark") and ".." not in file.parts):
                yield Path(file.locate()), file.as_posix()


def examples() -> dict[str, dict[str, str]]:
    """Every shipped grammar that has a paradigm, with a root, a cell and a word to start from."""
    with (HERE / "examples.csv").open(encoding="utf-8") as file:
        starts = {row.pop("grammar"): row for row in csv.DictReader(file)}
    blank, found = dict.fromkeys(("root", "category", "word"), ""), {}
    for path in [
        *ROOT.glob("*.mcuf"),
        *ROOT.glob("grammars/*.mcuf"),
        *ROOT.glob("grammars/examples/*.mcuf"),
    ]:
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


def pack(bundle: Path, files: Iterable[Path], folder: Path) -> None:
    """In the format that src/bundles.ts reads."""
    contents = {path.relative_to(folder).as_posix(): path.read_bytes() for path in sorted(files)}
    listing = json.dumps([{"name": name, "size": len(data)} for name, data in contents.items()])
    bundle.parent.mkdir(exist_ok=True)
    bundle.write_bytes(zlib.compress(b"".join([listing.encode(), b"\n", *contents.values()])))


def pack_python() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for path, new_name in python_files():
            (folder / new_name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, folder / new_name)
        node = shutil.which("node") or "node"
        subprocess.run([node, HERE / "bytecode.mjs", folder, SITE / "pyodide"], check=True)
        pack(SITE / "dpm.bundle", filter(Path.is_file, folder.rglob("*")), folder)


def build() -> None:
    shutil.rmtree(SITE, ignore_errors=True)
    (SITE / "pyodide").mkdir(parents=True)
    subprocess.run([shutil.which("npm") or "npm", "run", "-s", "build"], cwd=HERE, check=True)
    shutil.copy(HERE / "index.html", SITE)
    for pattern in _PYODIDE:
        for path in (HERE / "node_modules" / "pyodide").glob(pattern):
            shutil.copy(path, SITE / "pyodide")
    pack_python()
    for name in LANGUAGES:
        pack(SITE / "languages" / f"{name}.bundle", language_files(name), ROOT)
    languages = [{"name": name, **fields} for name, fields in LANGUAGES.items()]
    site = {"languages": languages, "examples": examples()}
    (SITE / "site.js").write_text(f"const SITE = {json.dumps(site)};", "utf-8")
    (SITE / "licences.txt").write_text(licences(), "utf-8")


if __name__ == "__main__":
    build()
