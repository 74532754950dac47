"""Filling in the columns of CoNLL-U that was given, and the tree that UD's tools insist on."""

from __future__ import annotations

from dpm.language.text.conllu import Conllu
from dpm.language.text.reading import TextReader
from dpm.lookup.results import Result
from dpm.lookup.text.tokenized import (
    DEPREL,
    FEATS,
    FORM,
    HEAD,
    ID,
    LEMMA,
    MISC,
    UPOS,
    XPOS,
    GivenSentence,
    GivenToken,
)
from dpm.lookup.text.tokens import Kind
from dpm.morphology.keyboard import composed

_FILLED = (LEMMA, UPOS, XPOS, FEATS)
# What an earlier run may have left in MISC. It would not fit another analysis.
_OWN_ATTRIBUTES = ("Guess",)

Row = list[str]


def _row(word: str) -> Row:
    """The columns of a line that `Conllu` gives from FORM on."""
    return ["", *word.split("\t")]


def _fill(row: Row, ours: Row) -> None:
    for column in _FILLED:
        row[column] = ours[column] if ours[column] != "_" or column == FEATS else row[column]
    added = [item for item in ours[MISC].split("|") if item not in ("", "_")]
    replaced = {*_OWN_ATTRIBUTES, *(item.partition("=")[0] for item in added)}
    kept = [i for i in row[MISC].split("|") if i != "_" and i.partition("=")[0] not in replaced]
    row[MISC] = "|".join([*added, *kept]) or "_"


class Annotator:
    """A word with an analysis gets its columns. Any other keeps what it has."""

    def __init__(self, reader: TextReader) -> None:
        self._reader, self._conllu = reader, Conllu(reader)

    def sentence(self, number: int, given: GivenSentence) -> str:
        chosen = self._reader.chosen([token.span[:2] for token in given.tokens])
        for token, result in zip(given.tokens, chosen, strict=True):
            self._annotate(token, result)
        return composed("\n".join([*given.comments, *map("\t".join, given.rows), "\n"]))

    def _analyses(self, text: str, kind: Kind, first: Result | None = None) -> list[list[Row]]:
        results = sorted(self._reader.results(text, kind), key=lambda result: result != first)
        # The given words may have a suffix apart, or leave it with its stem.
        ways = ((result, cut) for result in results for cut in (False, True))
        return [list(map(_row, self._conllu.words(text, *way))) for way in ways]

    def _annotate(self, token: GivenToken, chosen: Result | None) -> None:
        text, kind = token.span.text, token.span.kind
        analyses = self._analyses(text, kind, chosen)
        forms = [composed(word[FORM]) for word in token.words]
        # The given words settle where the clitics are, so the first analysis that fits them wins.
        alike = [a for a in analyses if [composed(word[FORM]) for word in a] == forms]
        as_many = [a for a in analyses if len(a) == len(forms) == 1]
        if fitting := alike or as_many:
            for word, ours in zip(token.words, fitting[0], strict=True):
                _fill(word, ours)
        elif len(forms) > 1:
            for word in token.words:
                if alone := [a for a in self._analyses(word[FORM], kind) if len(a) == 1]:
                    _fill(word, alone[0][0])
        elif analyses:
            # The treebank keeps the clitics in the word, which then has the columns of their host.
            _fill(token.row, max(analyses[0], key=lambda word: "Pronunciation=" in word[MISC]))
        elif token.row[UPOS] == "_":
            ours = _row(self._conllu.unanalysed(text, kind))
            for column in _FILLED:
                if token.row[column] == "_":
                    token.row[column] = ours[column]


def with_flat_tree(number: int, sentence: str) -> str:
    """A sentence of CoNLL-U with placeholders for what UD's validator and scorer need.

    They are no analysis: each word hangs on the first, and one with no part of speech gets X.
    A tree that the sentence has is kept.
    """
    lines = sentence.split("\n")[:-2]
    comments = [line for line in lines if line.startswith("#")]
    rows = [line.split("\t") for line in lines[len(comments) :]]
    words = [row for row in rows if row[ID].isdigit()]
    for word in words:
        word[UPOS] = "X" if word[UPOS] == "_" else word[UPOS]
    if words and all(word[HEAD] == "_" for word in words):
        root = next((word for word in words if word[UPOS] != "PUNCT"), words[0])
        for word in words:
            word[HEAD], word[DEPREL] = root[ID], "punct" if word[UPOS] == "PUNCT" else "dep"
        root[HEAD], root[DEPREL] = "0", "root"
    named = {comment[1:].partition("=")[0].strip() for comment in comments}
    if "sent_id" not in named:
        comments.append(f"# sent_id = {number}")
    if "text" not in named:
        comments.append(f"# text = {_text(rows)}")
    return "\n".join([*comments, *map("\t".join, rows), "\n"])


def _text(rows: list[Row]) -> str:
    text, spanned = "", 0
    for row in rows:
        if "." in row[ID] or (row[ID].isdigit() and int(row[ID]) <= spanned):
            continue
        spanned = int(row[ID].rpartition("-")[2])
        text += row[FORM] if "SpaceAfter=No" in row[MISC].split("|") else row[FORM] + " "
    return text.strip()
