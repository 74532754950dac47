"""Sentences as CoNLL-U, the format of Universal Dependencies. A word gets its first analysis."""

from __future__ import annotations

import functools
import unicodedata

from dpm.bits import union
from dpm.lookup.cliticized import Piece
from dpm.lookup.results import Result, label_of
from dpm.lookup.text.reading import TextReader
from dpm.lookup.text.tokens import Kind, Span
from dpm.morphology.irregular import nearest
from dpm.morphology.keyboard import composed, decomposed

_REMEMBERED, _LONGEST_REMEMBERED = 1 << 16, 60
_UPOS = {"word": "_", "foreign": "X", "number": "NUM", "punctuation": "PUNCT"}
_ESCAPES = str.maketrans({"\\": "\\\\", "|": "\\p", "=": "\\e"})


def _word(form: str, *columns: str | None, **misc: str | None) -> str:
    """A line from FORM on. `columns` start with LEMMA.

    A run of spaces would part columns for some readers.
    """
    given = [form, *(" ".join((text or "_").split()) for text in columns)]
    attributes = (f"{k}={' '.join(v.translate(_ESCAPES).split())}" for k, v in misc.items() if v)
    return "\t".join([*given, *"_" * (8 - len(given)), "|".join(attributes)])


class Conllu:
    def __init__(self, reader: TextReader) -> None:
        self._reader, self._session, self._shown = reader, reader.session, reader.spelling
        self._remembered = functools.lru_cache(_REMEMBERED)(self._token)
        self._tags = functools.lru_cache(_REMEMBERED)(self._universal)

    def sentence(self, number: int, tokens: list[Span]) -> str:
        lines, texts, count, remembered = [], [], 1, self._remembered
        starts = [token.start for token in tokens[1:]]
        for (text, kind, start, end), following in zip(tokens, [*starts, -1], strict=True):
            line, words = (remembered if end - start < _LONGEST_REMEMBERED else self._token)(
                text, kind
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

    def _token(self, text: str, kind: Kind) -> tuple[str, list[str]]:
        """A token's line, open for more attributes, and those of its words if it has several."""
        if results := self._reader.results(text, kind):
            words = self.words(text, results[0])
            if len(words) == 1:
                return words[0] + "|", []
            return _word(text), [word + "_" * word.endswith("\t") for word in words]
        return self.unanalysed(text, kind), []

    def unanalysed(self, text: str, kind: Kind) -> str:
        upos = _UPOS[kind]
        if upos == "PUNCT" and unicodedata.category(text[0])[0] != "P":
            upos = "SYM"
        lemma = text if kind in ("number", "punctuation") else "_"
        features = "Foreign=Yes" if kind == "foreign" else "_"
        return f"{text}\t{lemma}\t{upos}\t_\t{features}\t_\t_\t_\t"

    def words(self, text: str, result: Result) -> list[str]:
        """The lines of a token's words in one analysis, from FORM on."""
        label, words = label_of(result), []
        bare = [Piece(text, None, "")]
        for piece in self._session.parser.pieces(text, result) if label.clitics else bare:
            clitic = piece.clitic
            upos, features = self._tags(clitic.tag if clitic else "", label.cells)
            if clitic is None:
                category = result.category.split("&", len(label.clitics))[-1]
                columns = (result.lemma, upos, category.replace(" ", "_"), features)
                misc = {"Gloss": result.gloss, "Guess": "Yes" * (not result.known)}
                misc |= {"Pronunciation": result.pronunciation, "Root": result.root}
            else:
                lemma = composed(clitic.citation(self._spelling(result)))
                columns, misc = (lemma, upos, clitic.tag, features), {"Gloss": clitic.gloss}
            words.append(_word(piece.text, *columns, **misc))
        return words

    def _spelling(self, result: Result) -> str:
        """That of the host's lemma."""
        parser = self._session.parser
        return self._shown or nearest(decomposed(result.form), parser.answers, parser.characters)

    def _universal(self, clitic: str, cells: int) -> tuple[str, str]:
        """The part of speech of all the cells, and the features of which each has a value."""
        tags = self._session.resources.profile.universal
        held = [(text, mask) for text, owner, mask in tags if owner == clitic and mask & cells]
        values: dict[str, dict[str, int]] = {}
        for text, mask in held:
            name, sign, value = text.partition("=")
            named = values.setdefault(name if sign else "", {})
            named[value or name] = named.get(value or name, 0) | mask
        upos = next((tag for tag, mask in values.pop("", {}).items() if not cells & ~mask), "")
        features = (
            f"{name}={','.join(sorted(values[name], key=str.lower))}"
            for name in sorted(values, key=str.lower)
            if not cells & ~union(values[name].values())
        )
        return upos, "|".join(features)
