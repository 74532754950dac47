"""A whole answer to a plain word, merged from the rows that each paradigm's extension writes.

For bala, the nouns give one finished row of output with its cost, and the verbs another. The rows
are sorted by cost and joined, so a listed word needs no `Result` to be made in Python.
"""

from __future__ import annotations

import functools
import operator

from dpm.errors import DpmError
from dpm.language.language import Language
from dpm.lookup.memo import Shortcut
from dpm.lookup.native import packed
from dpm.lookup.results import label_of
from dpm.lookup.settings import Guesses
from dpm.lookup.templates import Template

_cost, _row = operator.itemgetter(0), operator.itemgetter(1)


def parser(
    language: Language, layout: Template, spelling: str | None, guesses: Guesses, in_text: bool
) -> Shortcut | None:
    """From a line to what `parse` gives for it, or with `in_text` what `likeliest` gives.

    It gives None for a word that Python must answer, such as one that needs guesses.
    """
    parts, analyser = packed(layout), language.analyser if not language.alone else None
    if analyser is None:
        native = language.first.native
        ordered = (*parts, b"rare last") if in_text else parts
        return native.parser(spelling, guesses, ordered) if native else None
    natives = [native for p in language.paradigms if (native := analyser.furnished(p))]
    if guesses == "all" or len(natives) < len(language.paradigms):
        return None
    # A word that the extension takes has no capital, unless the grammar spells with one.
    small = in_text and any(paradigm.outline.capitalized for paradigm in language.paradigms)
    first, *others = (functools.partial(n.costed, n.shown[spelling], parts, small) for n in natives)
    derives, between = bool(analyser.deriver.targets), layout.between.encode()
    framed = bool(layout.before or layout.after)
    final = guesses == "none" and not (
        in_text and any(p.outline.open_class for p in language.paradigms)
    )

    def derived(word: str) -> list[tuple[int, bytes]]:
        rows = []
        for cost, result in analyser.derived(word, spelling):
            if small:
                cost += analyser.prices[analyser.paradigm_of(result)].in_small_letters(
                    label_of(result)
                )
            rows += [(cost, row.encode()) for row in layout.rows(word, result)]
        return rows

    def answer(line: bytes) -> bytes | None:
        if small and not line.decode().islower():
            return None
        leading = first(line)
        if leading is None:
            return None
        rows = leading if in_text else []
        for ask in others:
            if (found := ask(line)) is None:
                return None
            rows += found
        if derives:
            try:
                rows += derived(line.decode())
            except DpmError:
                return None
        rows.sort(key=_cost)
        if not in_text:
            rows = leading + rows
        if not rows:
            return layout.around(line.decode(), empty=True)[0].encode() if final else None
        body = between.join(dict.fromkeys(map(_row, rows)) if layout.distinct else map(_row, rows))
        if not framed:
            return body
        before, after = layout.around(line.decode(), empty=False)
        return b"".join([before.encode(), body, after.encode()])

    return answer
