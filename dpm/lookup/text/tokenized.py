"""Text that is already in tokens: CoNLL-U, or a token a line. Its tokens are kept as they are."""

from __future__ import annotations

import bisect
import itertools
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from dpm.errors import FileError, clipped, note
from dpm.lookup.text.characters import Classes
from dpm.lookup.text.sentences import MOST_TOKENS
from dpm.lookup.text.tokens import Kind, Span, spans

_SIGNS_OF_CONLLU = re.compile(
    rb"""(?:^|\r) [ "]*+
         (?: \#\ *+ (?:sent_id|text|newdoc\ id|global\.columns) \ *+=
           | 1 (?:-\d++)? "?+ (?:\t[^\t\r\n]*+){9} )
    """,
    re.MULTILINE | re.VERBOSE,
)
_ID = re.compile(r"([0-9]{1,9})(?:([-.])([0-9]{1,9}))?")
_COLUMNS = 10
_LONGEST_LINE = 1 << 20
_MOST_ROWS = 100_000
ID, FORM, LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS, MISC = range(_COLUMNS)


class InputLine(NamedTuple):
    """`start` counts characters from the start of the input."""

    number: int
    start: int
    text: str


class GivenToken(NamedTuple):
    """A token of CoNLL-U. Its own `row` is that of its only word, or one that spans its `words`."""

    span: Span
    row: list[str]
    words: list[list[str]]


class GivenSentence(NamedTuple):
    """`rows` are all that were read, and `tokens` point into them."""

    comments: list[str]
    rows: list[list[str]]
    tokens: list[GivenToken]


def looks_like_conllu(start: bytes) -> bool:
    return bool(_SIGNS_OF_CONLLU.search(start))


def lines_of(passages: Iterable[bytes]) -> Iterator[InputLine]:
    """Each line without its end, as soon as it has come."""
    number, start, held, after_return = 1, 0, "", False
    for passage in filter(None, passages):
        if after_return and passage.startswith(b"\n"):
            passage, start = passage[1:], start + 1
        after_return = passage.endswith(b"\r")
        for part in passage.splitlines(keepends=True):
            held += part.decode()
            if held.endswith(("\n", "\r")):
                yield InputLine(number, start, held.rstrip("\r\n"))
                number, start, held = number + 1, start + len(held), ""
            elif len(held) > _LONGEST_LINE:
                raise FileError(f"line {number}: this line is too long to be one token")
    if held:
        yield InputLine(number, start, held)


def _with_kinds(tokens: list[tuple[str, int]], classes: Classes) -> list[Span]:
    """A token is a word if the tokenizer finds one in it, with its sentence as the line."""
    ends = list(itertools.accumulate(len(text) + 1 for text, _ in tokens))
    found: list[set[Kind]] = [set() for _ in tokens]
    for start, _, kind in spans(" ".join(text for text, _ in tokens), classes):
        found[bisect.bisect(ends, start)].add(kind)
    order: tuple[Kind, ...] = ("word", "foreign", "number")
    return [
        Span(text, next((k for k in order if k in kinds), "punctuation"), start, start + len(text))
        for (text, start), kinds in zip(tokens, found, strict=True)
    ]


def read_tokens(lines: Iterable[InputLine], classes: Classes) -> Iterator[list[Span]]:
    """A token a line, with an empty line after each sentence."""
    tokens: list[tuple[str, int]] = []
    warned = False
    for number, start, text in lines:
        first, _, rest = text.strip().partition("\t")
        if rest and not warned:
            warned = True
            note(f"line {number}: warning: only the first column is read, as the token")
        if first:
            tokens.append((first.rstrip(), start + text.index(first)))
        if tokens and (not first or len(tokens) >= MOST_TOKENS):
            yield _with_kinds(tokens, classes)
            tokens = []
    if tokens:
        yield _with_kinds(tokens, classes)


def read_conllu(lines: Iterable[InputLine], classes: Classes) -> Iterator[GivenSentence]:
    comments: list[str] = []
    rows: list[InputLine] = []
    for line in lines:
        text = line.text.strip()
        if rows and (not text or text.startswith("#")):
            yield _sentence(comments, rows, classes)
            comments, rows = [], []
        if text.startswith("#"):
            comments.append(text)
        elif text:
            rows.append(line)
        if len(rows) + len(comments) > _MOST_ROWS:
            raise FileError(f"line {line.number}: the sentence is too long; an empty line ends one")
    if rows:
        yield _sentence(comments, rows, classes)
    elif comments:
        note(f"warning: the input ends with a comment and no sentence: '{clipped(comments[-1])}'")


def _row(line: InputLine) -> list[str]:
    row = [cell.strip() for cell in line.text.split("\t")]
    while len(row) > _COLUMNS and not row[-1]:
        row.pop()
    if len(row) != _COLUMNS:
        raise FileError(
            f"line {line.number}: a row of CoNLL-U has ten columns between tabs, but "
            f"'{clipped(line.text)}' has {len(row)}; if this is not CoNLL-U, add --input prose"
        )
    if not row[FORM]:
        raise FileError(f"line {line.number}: the FORM of this row of CoNLL-U is empty")
    return [cell or "_" for cell in row]


def _sentence(comments: list[str], lines: list[InputLine], classes: Classes) -> GivenSentence:
    rows = list(map(_row, lines))
    forms: list[tuple[str, int]] = []
    groups: list[tuple[list[str], list[list[str]]]] = []
    count = spanned = 0  # the words so far, and the last word of the last multiword token
    for line, row in zip(lines, rows, strict=True):
        found = _ID.fullmatch(row[ID])
        if found and found[2] == ".":
            continue  # an empty node, which no text stands for
        is_range = bool(found and found[2])
        if not found or int(found[1]) != count + 1 or (is_range and count < spanned):
            hint = "; an empty line parts sentences" if row[ID].partition("-")[0] == "1" else ""
            raise FileError(
                f"line {line.number}: the ID is '{clipped(row[ID])}' where {count + 1} is due{hint}"
            )
        if count >= spanned:
            forms.append((row[FORM], line.start + line.text.index(row[FORM], line.text.find("\t"))))
            groups.append((row, []))
        if is_range:
            spanned = int(found[3])
            if spanned <= count + 1:
                raise FileError(f"line {line.number}: the range '{row[ID]}' must span two words")
        else:
            groups[-1][1].append(row)
            count += 1
    if count < spanned:
        raise FileError(f"line {lines[-1].number}: the sentence ends within '{groups[-1][0][ID]}'")
    pairs = zip(_with_kinds(forms, classes), groups, strict=True)
    return GivenSentence(comments, rows, [GivenToken(span, *group) for span, group in pairs])
