"""Measures all of Hebrew: lemmas in treebanks, the noun's forms and stress, pointing and speech."""

from __future__ import annotations

import hashlib
import itertools
import re
import shutil
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple, TextIO

import click

import dpm
from benchmarks import inflection, treebanks
from dpm.api import language_of
from dpm.files import read_text
from dpm.language.text.reading import TextReader
from dpm.limits import Limits
from dpm.morphology.keyboard import composed, decomposed
from dpm.workbench.render.grids import Grid, render

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
SENTENCES = Path(__file__).with_name("hebrew-sentences.tsv")
_WORD = re.compile("[א-ת][\u05b0-\u05bd\u05c1\u05c2\u05c7א-ת]*(?:['\"׳״][\u05b0-\u05bcא-ת]+)*")
_VOWELS = re.compile("[aeiou]")
# hspell files its function words under "miscellaneous", which is taken to be right.
_NO_LEMMA = "שונות"
_WIDTH = 100


class Mark(NamedTuple):
    """One item of a measure. Its `key` decides whether it is held out."""

    key: str
    wanted: str
    got: str
    right: bool


class Token(NamedTuple):
    """A token as written, with the lemma and the tag of its host."""

    sentence: str
    text: str
    lemma: str
    upos: str


def held_out(key: str) -> bool:
    """A quarter of the sentences and lemmas, whose errors nobody looks at."""
    return hashlib.sha256(key.encode()).digest()[0] % 4 == 0


def _rows(path: Path) -> list[list[str]]:
    lines = composed(read_text(str(path), Limits())).splitlines()
    return [line.split("\t") for line in lines if line]


# ---- Treebanks ----------------------------------------------------------------------------------


def host_of(words: Sequence[Sequence[str]]) -> Sequence[str]:
    """The last word of a token that is no pronoun, since a pronoun there is a suffix."""
    *before, last = words
    if before and last[3] == "PRON" and last[2] == "הוא" and not _is_free(before[-1], last):
        return before[-1]
    return last


def _is_free(before: Sequence[str], pronoun: Sequence[str]) -> bool:
    """A pronoun is its own host after ו, ש or the article: והוא, ההם."""
    return before[3] in ("CCONJ", "SCONJ") or before[2] == "ה" or len(pronoun[1]) > 3


def tokens_of(conllu: str) -> Iterator[Token]:
    """The tokens in Hebrew letters."""
    for block in conllu.split("\n\n"):
        if found := re.search("^# text *=(.*)", block, re.MULTILINE):
            for text, words in treebanks.written_tokens(block):
                if re.match("[א-ת]", text):
                    yield Token(found[1].strip(), text, *host_of(words)[2:4])


def _chosen(grammar: dpm.Grammar, tokens: Sequence[Token]) -> list[tuple[str, str]]:
    """The lemma and the tag of the analysis that CoNLL-U gives each token in its sentence."""
    reader, found = TextReader(language_of(grammar), None, "none"), []
    for sentence, own in itertools.groupby(tokens, lambda token: token.sentence):
        parts = grammar.parse_text(sentence)
        results = reader.chosen([(part.text, part.kind) for part in parts])
        waiting: dict[str, list[dpm.Result | None]] = {}
        for part, result in zip(parts, results, strict=True):
            waiting.setdefault(part.text, []).append(result)
        for token in own:
            # Where the treebank parts the text otherwise, the token is read by itself.
            options = waiting.get(token.text) or [
                *treebanks.in_text(grammar, token.text, None),
                None,
            ]
            result = options.pop(0)
            found.append((result.lemma or "", result.upos or "") if result else ("", ""))
    return found


def treebank_marks(grammar: dpm.Grammar, data: Path) -> dict[str, list[Mark]]:
    paths = sorted((data / "hebrew-text").glob("*.conllu"))
    every = [t for path in paths for t in tokens_of(read_text(str(path), Limits()))]
    chosen = _chosen(grammar, every)
    words = [token for token in every if token.upos != "PROPN"]
    lemmas = {
        t.text: [r.lemma or "" for r in treebanks.in_text(grammar, t.text, None)] for t in words
    }
    marks = _lemma_marks("dpm", words, lemmas)
    marks["dpm has it first in its sentence"] = [
        Mark(t.sentence, f"{t.text} {t.lemma}", lemma, treebanks.same_lemma(lemma, t.lemma))
        for t, (lemma, _) in zip(every, chosen, strict=True)
        if t.upos != "PROPN"
    ]
    if shutil.which("hspell"):
        found = treebanks.hspell(token.text for token in words)
        lemmas = {text: [lemma for lemma, _ in pairs] for text, pairs in found.items()}
        marks |= _lemma_marks("hspell", words, lemmas)
    marks["words tagged as verbs are verbs"] = [
        Mark(t.sentence, f"{t.text} {t.upos}", lemma, t.upos in ("VERB", "AUX"))
        for t, (lemma, upos) in zip(every, chosen, strict=True)
        if upos == "VERB"
    ]
    return marks


def _lemma_marks(
    name: str, words: Iterable[Token], lemmas: dict[str, list[str]]
) -> dict[str, list[Mark]]:
    among, first = [], []
    for token in words:
        found = lemmas.get(token.text, [])
        right = [
            treebanks.same_lemma(lemma, token.lemma) or (name, lemma) == ("hspell", _NO_LEMMA)
            for lemma in found
        ]
        wanted, got = f"{token.text} {token.lemma}", " ".join(dict.fromkeys(found))
        among.append(Mark(token.sentence, wanted, got, any(right)))
        first.append(Mark(token.sentence, wanted, got, any(right[:1])))
    return {f"{name} has the lemma": among, f"{name} has it first": first}


# ---- Forms and stress ---------------------------------------------------------------------------


def _inflected(grammar: dpm.Grammar, lemma: str, features: str, spelling: str | None) -> str:
    try:
        return grammar.inflect(lemma, features, spelling=spelling) or ""
    except (dpm.InputError, dpm.LimitError):
        return ""


def form_marks(grammar: dpm.Grammar, path: Path) -> list[Mark]:
    marks = []
    for lemma, form, features in inflection.read(path):
        if features not in ("N;SG;NDEF", "ADJ;SG;MASC"):
            got = _inflected(grammar, lemma, features, None)
            marks.append(Mark(lemma, f"{lemma} {features} {form}", got, got == form))
    return marks


def stressed_syllable(transcription: str) -> int:
    """Counted from the end, or 0 without a stress mark."""
    return len(_VOWELS.findall(transcription.partition("ˈ")[2]))


def stress_marks(grammar: dpm.Grammar, path: Path) -> list[Mark]:
    marks = []
    for lemma, speech, syllable, _ in _rows(path):
        features = "ADJ;SG;MASC" if speech == "ADJ" else "N;SG;NDEF"
        got = _inflected(grammar, lemma, features, "stressed")
        right = stressed_syllable(got) == int(syllable)
        marks.append(Mark(lemma, f"{lemma} {syllable}", got, right))
    return marks


# ---- Whole texts --------------------------------------------------------------------------------


def _paired(key: str, wanted: Sequence[str], got: Sequence[str]) -> Iterator[Mark]:
    if len(wanted) != len(got):
        raise click.ClickException(f"the words of '{key[:40]}' do not line up")
    return (Mark(key, one, other, one == other) for one, other in zip(wanted, got, strict=True))


def _pointed_words(text: str) -> list[str]:
    """A qamats qatan counts as a qamats, and a meteg as nothing."""
    text = decomposed(text).replace("\u05c7", "\u05b8").replace("\u05bd", "")
    return [composed(word) for word in _WORD.findall(text)]


def pointing_marks(grammar: dpm.Grammar, path: Path) -> list[Mark]:
    return [
        mark
        for plain, pointed in _rows(path)
        for mark in _paired(
            plain, _pointed_words(pointed), _pointed_words(grammar.respell(plain, "pointed"))
        )
    ]


def speech_marks(grammar: dpm.Grammar) -> list[Mark]:
    marks: list[Mark] = []
    for text, said in _rows(SENTENCES)[1:]:
        got = [word.strip(".,?!:") for word in grammar.respell(text, "stressed").split()]
        marks += _paired(text, said.split(), got)
    return marks


def measures(grammar: dpm.Grammar, data: Path) -> dict[str, list[Mark]]:
    nouns = data / "hebrew-nouns"
    return treebank_marks(grammar, data) | {
        "inflect gives a noun's form": form_marks(grammar, nouns / "nouns.txt"),
        "inflect gives an adjective's form": form_marks(grammar, nouns / "adjectives.txt"),
        "the lemma's stress": stress_marks(grammar, nouns / "stress.tsv"),
        "respell points a word": pointing_marks(grammar, nouns / "pointed-text.tsv"),
        "respell says a word": speech_marks(grammar),
    }


def _share(marks: Sequence[Mark]) -> str:
    return f"{100 * sum(mark.right for mark in marks) / len(marks):.1f}%" if marks else ""


def grid_of(found: dict[str, list[Mark]]) -> Grid:
    rows = [
        [
            name,
            f"{len(marks):,}",
            _share(marks),
            _share([mark for mark in marks if held_out(mark.key)]),
            _share([mark for mark in marks if not held_out(mark.key)]),
        ]
        for name, marks in found.items()
    ]
    return Grid(["measure", "items", "all", "held out", "the rest"], rows, "All of Hebrew")


@click.command()
@click.option("--data", type=click.Path(path_type=Path), default=DATA, help="The data's folder.")
@click.option("--misses", type=click.File("w"), help="Write the misses that are not held out.")
def main(data: Path, misses: TextIO | None) -> None:
    """Score Hebrew on the treebanks, word lists and texts in ../shared/data."""
    if not data.is_dir():
        click.echo(f"There is no data in {data}, so nothing is scored.")
        return
    found = measures(dpm.load("hebrew"), data)
    click.echo(render([grid_of(found)], "text", _WIDTH))
    for name, marks in found.items() if misses else ():
        for mark in marks:
            if not mark.right and not held_out(mark.key):
                click.echo(f"{name}\t{mark.wanted}\t{mark.got}", misses)


if __name__ == "__main__":
    main()
