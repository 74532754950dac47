"""Finding grammars and the files that they name."""

from __future__ import annotations

import contextlib
import os
import re
import unicodedata
from collections.abc import Iterator

from dpm.errors import DpmError, FileError, suggestion
from dpm.files import decode, read_bytes
from dpm.limits import Limits

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
_IN_WHEEL = os.path.join(_PACKAGE, "shipped")
_PACKED = not os.path.isdir(_PACKAGE)
INSTALLED = _PACKED or os.path.isdir(_IN_WHEEL)
if _PACKED:
    from dpm import archive

    SHIPPED = archive.shipped_folder()
else:
    SHIPPED = _IN_WHEEL if INSTALLED else os.path.dirname(_PACKAGE)
_SHIPPED_FOLDERS = (os.path.join(SHIPPED, "grammars"), SHIPPED)
# The shipped files that are there to be included.
LIBRARIES = ("prosody", "metrical", "sonority", "harmony")


def _shipped_folders() -> tuple[str, ...]:
    if _PACKED and not os.path.isdir(SHIPPED):
        archive.unpack(SHIPPED)
    return _SHIPPED_FOLDERS


def find_beside(name: str, includer: str, suffix: str = "") -> str | None:
    """The file `name` beside `includer`, else the one that ships with dpm."""
    names = [name] if name.endswith(suffix) else [name + suffix, name]
    if not name.isascii():
        # A grammar's text is composed when it is read, but a file's name may not be.
        names += [unicodedata.normalize("NFD", candidate) for candidate in names]
    for folder in (os.path.dirname(includer), *_shipped_folders()):
        for candidate in names:
            path = os.path.normpath(os.path.join(folder, candidate))
            # A file named like a library may include that library.
            if os.path.isfile(path) and not (
                os.path.samefile(path, includer) and _shipped(name, suffix) not in (None, path)
            ):
                return path
    return None


def _shipped(name: str, suffix: str = ".mcuf") -> str | None:
    paths = (os.path.join(folder, name + suffix) for folder in _shipped_folders())
    return next((path for path in paths if os.path.isfile(path)), None)


def shipped_names() -> list[str]:
    return sorted(
        entry.removesuffix(".mcuf")
        for folder in _shipped_folders()
        if os.path.isdir(folder)
        for entry in os.listdir(folder)
        if entry.endswith(".mcuf")
    )


def shipped_grammars() -> list[str]:
    """The shipped names that are whole grammars."""
    return [name for name in shipped_names() if name not in LIBRARIES]


def find_grammar(name: str) -> str:
    """The path of a grammar that is given by its path or by the name it ships under."""
    bare = name.removesuffix(".mcuf")
    shipped = None if os.path.isabs(name) or name.startswith(".") else _shipped(bare)
    # A word list that happens to be called `hebrew` does not hide the grammar.
    for path in (shipped if bare == name else None, name, shipped, name + ".mcuf"):
        if path and os.path.isfile(path):
            return path
    if os.path.exists(name):
        raise FileError(f"{name}: a grammar must be a file, and this is a folder, pipe or device")
    names = shipped_grammars()
    hint = suggestion(bare, names) if bare == name else ""
    hint = hint or f"dpm ships {', '.join(names) or 'none in this copy'}"
    raise FileError(f"{name}: no such grammar; {hint}")


@contextlib.contextmanager
def naming_the_whole(path: str) -> Iterator[None]:
    """A part's rules may name another file's categories, so its errors say which file to run."""
    try:
        yield
    except FileError as error:
        if (whole := _whole_of(path)) is None:
            raise
        advice = f"{shown(path)} is a part of {shown(whole)}, so run that file in its place"
        raise FileError(f"{error}; {advice}") from None


def _whole_of(part: str) -> str | None:
    """A grammar in this file's folder, or in one of the two above, that has it as a part."""
    import glob

    folder = os.path.abspath(part)
    for _ in range(3):
        folder = os.path.dirname(folder)
        for path in sorted(glob.glob(os.path.join(glob.escape(folder), "*.mcuf"))):
            for name in _parts_named(path):
                found = find_beside(name, path, ".mcuf")
                if found and os.path.samefile(found, part) and not os.path.samefile(path, part):
                    return path
    return None


def _parts_named(path: str) -> list[str]:
    """A glance at a file that nobody asked for, so whatever is wrong with it is passed over."""
    with contextlib.suppress(DpmError):
        text = decode(read_bytes(path, Limits()), path) if os.path.isfile(path) else ""
        lists = re.findall(r"(?m)^[^%\n]*?:-\s*part\(([^)]*)\)", text)
        return [name.strip().strip("'") for names in lists for name in names.split(",")]
    return []


def shown(path: str) -> str:
    """A file as messages name it. One that was installed with dpm goes by its name alone."""
    for folder in _SHIPPED_FOLDERS if INSTALLED else ():
        name = path.removeprefix(folder + os.sep)
        # A file of the user's may have the same name.
        if name != path and not os.path.exists(name):
            return name
    return typable(path)


def typable(path: str) -> str:
    """A path to hand to a command: relative when it lies under the working folder."""
    try:
        relative = os.path.relpath(path)
    except (OSError, ValueError):
        return path
    return path if relative.startswith(os.pardir + os.sep) else relative
