"""Keeping text text in each output language, whatever a word or a gloss holds."""

from __future__ import annotations

import functools
import re
import shlex
import sys
import unicodedata
from collections.abc import Callable, Iterable

# Controls, line separators, and the embeddings that would turn the rest of a line around.
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_TSV = str.maketrans({"\t": "\\t", "\n": "\\n", "\r": "\\r", "\\": "\\\\"})
_XML = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"})
_SCRIPTS = ("Hebrew", "Arabic", "Syriac", "Thaana")
_LATEX = str.maketrans(
    {
        **{character: "\\" + character for character in "&%$#_{}"},
        # After the \\ that ends a row, these would be read as its options.
        **{character: "{" + character + "}" for character in "[]*"},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "`": r"\textasciigrave{}",
        '"': r"\textquotedbl{}",
        "'": r"\textquotesingle{}",
    }
)


def printable(text: str) -> str:
    """Text on one line, with each control character spelled out as Python would."""
    return _CONTROLS.sub(lambda match: ascii(match[0])[1:-1], text)


@functools.lru_cache(1 << 12)
def right_to_left(text: str) -> bool:
    return not text.isascii() and any(unicodedata.bidirectional(c) in ("R", "AL") for c in text)


def command_line(words: Iterable[str]) -> str:
    """Words to paste into this platform's shell. Windows' cmd knows no single quotes."""
    if sys.platform != "win32":
        return shlex.join(words)
    return " ".join(word if re.fullmatch(r"[\w.:/\\=-]+", word) else f'"{word}"' for word in words)


def tsv(text: str) -> str:
    return text.translate(_TSV)


def markdown(text: str) -> str:
    """An ampersand matters only before a name and a semicolon, and a _ only at a word's edge."""
    special = r"[\\`*\[\]<>|~$]|&(?=#?\w+;)|(?<![^\W_])_|_(?![^\W_])"
    return re.sub(special, r"\\\g<0>", printable(text))


def markdown_start(escaped: str) -> str:
    """Markdown that may start a line, where it could open a heading or a list."""
    return re.sub(r"^(?=[-+#=])|^\d+(?=[.)])", r"\g<0>\\", escaped.strip())


def markdown_paragraph(text: str) -> str:
    return markdown_start(markdown(text.strip()))


def _isolated(text: str, escape: Callable[[str], str], isolate: Callable[[str], str]) -> str:
    """Each right-to-left word stands by itself, so that a list of forms keeps its order.

    The quotes and brackets around it stay outside, where they are not turned round.
    """
    written = []
    for word in re.split(r"( )", text):
        inside = [i for i, character in enumerate(word) if right_to_left(character)]
        if not inside:
            written.append(escape(word))
            continue
        start, end = inside[0], inside[-1] + 1
        while end < len(word) and unicodedata.category(word[end]) == "Mn":
            end += 1
        written += [escape(word[:start]), isolate(escape(word[start:end])), escape(word[end:])]
    return "".join(written)


def _turned(word: str) -> str:
    """Points find their places, and letters join, only where the font is told the script."""
    script = unicodedata.name(word[0], "").partition(" ")[0].title()
    shaped = script in _SCRIPTS and any(unicodedata.bidirectional(c) in ("NSM", "AL") for c in word)
    told = rf"\addfontfeature{{Script={script}}}" * shaped
    return rf"\mbox{{\textdir TRT {told}{word}}}"


def latex(text: str) -> str:
    escaped = _isolated(text, lambda part: printable(part).translate(_LATEX), _turned)
    # The kern keeps two hyphens from becoming a dash.
    return re.sub(r"([-,])(?=\1)", r"\1\\kern0pt{}", escaped)


def xml(text: str) -> str:
    return printable(text).translate(_XML)


def html(text: str) -> str:
    return _isolated(text, xml, "<bdi>{}</bdi>".format)


def dot(*lines: str, flush_left: bool = False) -> str:
    """A quoted label. Graphviz reads entities even there."""
    escaped = (re.sub(r'["\\]', r"\\\g<0>", printable(line)) for line in lines)
    text = "".join(line + "\\l" for line in escaped) if flush_left else "\\n".join(escaped)
    return '"' + re.sub(r"&(?=#?\w+;)", "&amp;", text) + '"'
