"""What an irregular form lacks: a spelling, or the grammar's own characters."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from dpm.errors import Diagnostic, Place
from dpm.lookup.irregular import IrregularForms
from dpm.morphology.irregular import Irregular
from dpm.morphology.keyboard import composed, named
from dpm.morphology.lexicon import Lexicon

_MOST_SHOWN = 20


def incomplete(
    lexicon: Lexicon, forms: IrregularForms, printed: list[str], tables: Mapping[str, str]
) -> list[Diagnostic]:
    """`tables` has the text of each table by its name."""
    lines = {name: text.split("\n") for name, text in tables.items()}
    found: dict[Diagnostic, None] = {}
    for root, listed in lexicon.irregular.items():
        for form in listed:
            source = "".join(lines[form.place[0]][form.place[1] - 1 : form.place[1]])
            lacking = [name for name in printed if name not in forms.texts(root, form)]
            for text, message, hint, severity in _faults(lexicon, form, lacking):
                place = Place(*form.place, max(source.rfind(text), 0) + 1)
                found[Diagnostic(place, message, hint, severity, source)] = None
            if len(found) > _MOST_SHOWN:
                *shown, last = found
                return [*shown, last._replace(hint=f"{last.hint}. Later rows are not checked")]
    return list(found)


def _faults(
    lexicon: Lexicon, form: Irregular, lacking: list[str]
) -> Iterator[tuple[str, str, str, str]]:
    if lacking:
        text = composed(form.texts[0][1])
        message = f"the irregular form '{text}' is not given in {', '.join(lacking)}"
        yield text, message, f"it is printed as written; add {lacking[0]}=TEXT", "warning"
    for spelling, text in form.texts:
        if odd := next((c for c in text if c not in lexicon.characters[spelling]), None):
            message = f"the spelling {spelling} has no {named(odd)}"
            yield composed(text), message, "the form is read and printed all the same", "note"
