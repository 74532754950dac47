"""What MkDocs needs to show pages that are written to be read in the repository too."""

from __future__ import annotations

import re
import unicodedata
from html import unescape
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

_GROUPS = ("start", "guides", "reference", "grammars", "internals")
_FENCE_OF_FILE = re.compile(r"^```(\w+) (file|append)=(\S+)$", re.M)
_CELL = re.compile(r"<td>.*?</td>", re.S)
_LETTER = "[\u05be\u05d0-\u05f4\u0620-\u064a\u0671-\u06d3\ufb1d-\ufdff]"
_LETTERS = f"{_LETTER}[\u0591-\u06ff\ufb1d-\ufdff]*"
_WORD = f"{_LETTERS}(?:(?:[\"'.-]|&quot;|&#39;){_LETTERS})*"
# In prose, a comma parts the words of a list. In a block of code, it lies within a sentence.
_RUN_IN_PROSE = re.compile(f"{_WORD}(?: {_WORD})*")
_RUN_IN_CODE = re.compile(f"{_WORD}(?:[,.]? {_WORD})*[.!?]?")


def on_config(config: MkDocsConfig) -> None:
    """The menu has each group's pages in the order in which its own README lists them."""
    config.nav = [{"Home": "index.md"}]
    for group in _GROUPS:
        listing = Path(config.docs_dir, group, "README.md").read_text("utf-8")
        pages = ["README.md", *re.findall(r"^\| \[.*?\]\(([\w-]+\.md)\)", listing, re.M)]
        config.nav.append({group.title(): [f"{group}/{page}" for page in pages]})


def on_files(files: Files, config: MkDocsConfig) -> None:
    """The project's README is the home page."""
    root = Path(config.docs_dir).parent
    home = (root / "README.md").read_text("utf-8").replace("](docs/", "](")
    home = home.replace('src="docs/', 'src="').replace("](LICENSE)", "](LICENSE.txt)")
    files.append(File.generated(config, "index.md", content=home))
    files.append(File.generated(config, "LICENSE.txt", abs_src_path=str(root / "LICENSE")))


def on_page_markdown(markdown: str, page: Page, config: MkDocsConfig, files: Files) -> str:
    """A block that the tests save as a file is headed by the file's name."""

    def titled(fence: re.Match[str]) -> str:
        language, action, name = fence.groups()
        title = f"added to {name}" if action == "append" else name
        return f'```{language} title="{title}"'

    return _FENCE_OF_FILE.sub(titled, markdown)


def on_page_content(html: str, page: Page, config: MkDocsConfig, files: Files) -> str:
    """Isolates each run of Hebrew or Arabic, or a browser would swap neighbouring columns."""
    # GitHub wants a bar escaped in a table's code, and Python's Markdown keeps the backslash.
    html = _CELL.sub(lambda cell: cell[0].replace("\\|", "|"), html)
    parts, in_code = [], False
    for part in re.split(r"(<[^>]*>)", html):
        if part.startswith(("<pre", "</pre")):
            in_code = part != "</pre>"
        elif in_code and not part.startswith("<"):
            part = _RUN_IN_CODE.sub(_in_columns, part)
        elif not part.startswith("<"):
            part = _RUN_IN_PROSE.sub(r"<bdi>\g<0></bdi>", part)
        parts.append(part)
    return "".join(parts)


def _in_columns(run: re.Match[str]) -> str:
    """Few fonts have these scripts at a fixed width, so a column gets the room of its letters."""
    if not run.string.startswith("  ", run.end()):
        return f"<bdi>{run[0]}</bdi>"
    width = sum(not unicodedata.combining(character) for character in unescape(run[0]))
    return f'<bdi style="min-width: {width}ch">{run[0]}</bdi>'
