"""Sentences as CoNLL-U, the format of Universal Dependencies. A word gets one analysis."""

from __future__ import annotations

import functools
import unicodedata
from typing import NamedTuple

from dpm.cells import Cells
from dpm.language.paradigms import Paradigm
from dpm.language.text.reading import TextReader
from dpm.lookup.cliticized import WordPart
from dpm.lookup.inflection import cased
from dpm.lookup.results import Result, Step, label_of
from dpm.lookup.text.tokens import Kind, Span
from dpm.morphology.keyboard import composed, decomposed
from dpm.morphology.whole.universal import universal_tags

_REMEMBERED, _LONGEST_REMEMBERED = 1 << 17, 60
_UPOS = {"word": "_", "foreign": "X", "number": "NUM", "punctuation": "PUNCT"}
_ESCAPES = str.maketrans({"\\": "\\\\", "|": "\\p", "=": "\\e"})

# A tag that starts so is not the host's, but that of a suffix which the treebanks make a word.
_OF_SUFFIX = "+"


class _Suffix(NamedTuple):
    """The columns of such a word, which is written in one of its `forms`."""

    forms: tuple[str, ...]
    lemma: str
    upos: str
    features: str


class _Tags(NamedTuple):
    upos: str
    features: str
    suffix: _Suffix


def _joined(features: dict[str, str]) -> str:
    return "|".join(f"{name}={features[name]}" for name in sorted(features, key=str.lower))


def _cut(text: str, endings: tuple[str, ...]) -> tuple[str, str]:
    """A word's stem, and the longest ending that leaves one. Marks go with their letters."""
    for at in range(1, len(text)) if any(endings) else ():
        if not unicodedata.combining(text[at]):
            rest = decomposed(text[at:])
            letters = "".join(c for c in rest if not unicodedata.combining(c))
            if composed(rest) in endings or letters in endings:
                return text[:at], text[at:]
    return text, ""


def _word(form: str, *columns: str | None, **misc: str | None) -> str:
    """A line from FORM on. `columns` start with LEMMA.

    A run of spaces would part columns for some readers.
    """
    given = [form, *(" ".join((text or "_").split()) for text in columns)]
    attributes = (f"{k}={' '.join(v.translate(_ESCAPES).split())}" for k, v in misc.items() if v)
    return "\t".join([*given, *"_" * (8 - len(given)), "|".join(attributes)])


def _with_capitals(lemma: str, typed: str) -> str:
    """A name's lemma starts as its token does, so İstanbul'da has İstanbul."""
    size = len(lemma)
    return (
        cased(lemma, typed[:size], lemma)
        if len(typed) >= size
        else cased(lemma, typed[0], lemma[0])
    )


class Conllu:
    def __init__(self, reader: TextReader) -> None:
        self._reader, self._analyser, self._shown = (
            reader,
            reader.language.analyser,
            reader.spelling,
        )
        # By the token and the identity of its result, which is far quicker to hash than its value.
        self._remembered: dict[tuple[str, Kind, int], tuple[str, list[str], Result | None]] = {}
        self._tags = functools.lru_cache(_REMEMBERED)(self._universal)

    def sentence(self, number: int, tokens: list[Span]) -> str:
        lines, texts, count, remembered = [], [], 1, self._remembered
        starts = [token.start for token in tokens[1:]]
        chosen = self._reader.chosen([token[:2] for token in tokens])
        for (text, kind, start, end), following, result in zip(
            tokens, [*starts, -1], chosen, strict=True
        ):
            line, words, _ = remembered.get((text, kind, id(result))) or self._remember(
                text, kind, result
            )
            joined = "SpaceAfter=No|" if following == end else ""
            texts.append(text if joined else text + " ")
            if words:
                last = count + len(words) - 1
                lines.append(f"{count}-{last}\t{line}{joined}TokenRange={start}:{end}\n")
                lines += [f"{at}\t{word}\n" for at, word in enumerate(words, count)]
                count = last
            else:
                lines.append(f"{count}\t{line}{joined}TokenRange={start}:{end}\n")
            count += 1
        comments = f"# sent_id = {number}\n# text = {''.join(texts).strip()}\n"
        # The format asks for NFC, whatever order the text has its marks in.
        return composed(f"{comments}{''.join(lines)}\n")

    def _remember(
        self, text: str, kind: Kind, result: Result | None
    ) -> tuple[str, list[str], Result | None]:
        """The result is kept too, so that no other can get its identity."""
        found = *self._token(text, kind, result), result
        if len(self._remembered) == _REMEMBERED:
            self._remembered.clear()
        if len(text) < _LONGEST_REMEMBERED:
            self._remembered[text, kind, id(result)] = found
        return found

    def _token(self, text: str, kind: Kind, result: Result | None) -> tuple[str, list[str]]:
        """A token's line, open for more attributes, and those of its words if it has several."""
        if result:
            words = self.words(text, result)
            if len(words) == 1:
                return words[0] + "|", []
            return _word(text), [word + "_" if word.endswith("\t") else word for word in words]
        return self.unanalysed(text, kind), []

    def unanalysed(self, text: str, kind: Kind) -> str:
        upos = _UPOS[kind]
        if upos == "PUNCT" and unicodedata.category(text[0])[0] != "P":
            upos = "SYM"
        lemma = text if kind in ("number", "punctuation") else "_"
        features = "Foreign=Yes" if kind == "foreign" else "_"
        return f"{text}\t{lemma}\t{upos}\t_\t{features}\t_\t_\t_\t"

    def words(self, text: str, result: Result, cut_suffix: bool = True) -> list[str]:
        """The lines of a token's words in one analysis, from FORM on."""
        label, paradigm, words = label_of(result), self._analyser.paradigm_of(result), []
        bare = [WordPart(text, None, "")]
        for piece in paradigm.session.parser.pieces(text, result) if label.clitics else bare:
            clitic = piece.clitic
            steps = () if clitic else self._analyser.of_one_lemma(result.steps)
            tag = clitic.tag if clitic else ""
            upos, features, suffix = self._tags(paradigm, tag, label.cells, steps)
            if clitic is None:
                category = result.category.split("&", len(label.clitics))[-1]
                lemma = self._lemma(result, steps)
                if lemma and self._analyser.prices[paradigm].in_small_letters(label):
                    lemma = _with_capitals(lemma, composed(piece.text))
                columns = (lemma, upos, category.replace(" ", "_"), features)
                misc = {"Gloss": result.gloss, "Guess": None if result.known else "Yes"}
                root = None if paradigm.plain else result.root
                misc |= {"Pronunciation": result.pronunciation, "Root": result.origin or root}
                misc["Stem"] = root if result.origin else None
            else:
                cited = composed(clitic.citation(self._spelling(result)))
                columns, misc = (cited, upos, clitic.tag, features), {"Gloss": clitic.gloss}
            stem, ending = _cut(piece.text, suffix.forms) if cut_suffix else (piece.text, "")
            words.append(_word(stem, *columns, **misc))
            if ending:
                words.append(_word(ending, suffix.lemma, suffix.upos, None, suffix.features))
        return words

    def _spelling(self, result: Result) -> str:
        """That of the host's lemma."""
        return self._shown or self._analyser.spelling_of(result)

    def _lemma(self, result: Result, steps: tuple[Step, ...]) -> str | None:
        """The result's own, unless the treebanks cite such words in other cells."""
        analyser = self._analyser
        paradigm = analyser.source_of(steps[0])[0] if steps else analyser.paradigm_of(result)
        if not paradigm.outline.conllu_lemma or paradigm.plain:
            return result.lemma
        word = steps[0] if steps else result
        cells = analyser.base_of(steps[0])[2] if steps else label_of(result).cells
        cells = paradigm.categories.lexeme(paradigm.categories.labels(cells)[0].first)
        cells &= paradigm.cells(*paradigm.outline.conllu_lemma)
        return analyser.form_in(paradigm, word.root, cells, self._spelling(result)) or result.lemma

    def _universal(
        self, paradigm: Paradigm, clitic: str, cells: Cells, steps: tuple[Step, ...]
    ) -> _Tags:
        """Steps that keep the lemma give their part of speech, and the features that are left."""
        places = [*map(self._analyser.source_of, steps), (paradigm, cells)]
        tags = [universal_tags(p.profile.universal, clitic, held) for p, held in places]
        features = {name: value for _, found in tags for name, value in found.items()}
        upos = next((upos for upos, _ in tags if upos), "")
        own = {name[1:]: features.pop(name) for name in [*features] if name[0] == _OF_SUFFIX}
        forms = tuple(own.pop("FORM", "").split(","))
        suffix = _Suffix(forms, own.pop("LEMMA", ""), own.pop("UPOS", ""), _joined(own))
        return _Tags(upos, _joined(features), suffix)
