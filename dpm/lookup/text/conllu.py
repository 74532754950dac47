"""Sentences as CoNLL-U, the format of Universal Dependencies. A word gets its first analysis."""

from __future__ import annotations

import functools
import unicodedata

from dpm.bits import union
from dpm.lookup.cliticized import Piece
from dpm.lookup.results import Result, label_of
from dpm.lookup.session import Session
from dpm.lookup.text.tokens import Token
from dpm.morphology.irregular import nearest
from dpm.morphology.keyboard import composed, decomposed

_REMEMBERED = 1 << 14
_UPOS = {"word": "_", "foreign": "X", "number": "NUM", "punctuation": "PUNCT"}
_ESCAPES = str.maketrans({"\\": "\\\\", "|": "\\p", "=": "\\e"})

# The columns from FORM to DEPS, and the attributes of MISC.
Word = tuple[str, list[str]]


def _word(form: str, *columns: str | None, **misc: str | None) -> Word:
    """`columns` start with LEMMA. A run of spaces would part columns for some readers."""
    given = [form, *(" ".join((text or "_").split()) for text in columns)]
    attributes = (f"{k}={' '.join(v.translate(_ESCAPES).split())}" for k, v in misc.items() if v)
    return "\t".join(given + ["_"] * (8 - len(given))), list(attributes)


class Conllu:
    def __init__(self, session: Session, spelling: str | None) -> None:
        self._session, self._shown = session, spelling
        self._analysed: dict[str, list[Word]] = {}
        self._tags = functools.lru_cache(_REMEMBERED)(self._universal)

    def sentence(self, number: int, tokens: list[Token]) -> str:
        lines, text, count = [], [], 0
        for token, following in zip(tokens, [*tokens[1:], None], strict=True):
            words = self._token(token)
            joined = following is not None and following.start == token.end
            place = "SpaceAfter=No|" * joined + f"TokenRange={token.start}:{token.end}"
            text.append(token.text + " " * (not joined))
            if len(words) > 1:
                span = f"{count + 1}-{count + len(words)}"
                lines.append(f"{span}\t{_word(token.text)[0]}\t{place}\n")
            for columns, misc in words:
                count += 1
                attributes = "|".join(misc if len(words) > 1 else [*misc, place])
                lines.append(f"{count}\t{columns}\t{attributes or '_'}\n")
        return f"# sent_id = {number}\n# text = {''.join(text).strip()}\n{''.join(lines)}\n"

    def _token(self, token: Token) -> list[Word]:
        if token.results:
            if token.text not in self._analysed:
                if len(self._analysed) >= _REMEMBERED:
                    self._analysed.clear()
                self._analysed[token.text] = self._words(token.text, token.results[0])
            return self._analysed[token.text]
        upos = _UPOS[token.kind]
        if upos == "PUNCT" and unicodedata.category(token.text[0])[0] != "P":
            upos = "SYM"
        lemma = token.text if token.kind in ("number", "punctuation") else "_"
        features = "Foreign=Yes" if token.kind == "foreign" else "_"
        return [(f"{token.text}\t{lemma}\t{upos}\t_\t{features}\t_\t_\t_", [])]

    def _words(self, text: str, result: Result) -> list[Word]:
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
