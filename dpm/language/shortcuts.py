"""Whole answers as text, straight from the extension, which merges the rows of each paradigm.

For bala, the nouns give one finished row of output with its cost, and the verbs another. The rows
are sorted by cost and joined, so a listed word needs no `Result` to be made in Python.
"""

from __future__ import annotations

import functools
from collections.abc import Callable

from dpm.errors import DpmError
from dpm.language.language import Language
from dpm.language.paradigms import Paradigm
from dpm.lookup.memo import Shortcut
from dpm.lookup.native import Packed, packed
from dpm.lookup.results import label_of
from dpm.lookup.settings import Guesses
from dpm.lookup.templates import Template


def parser(
    language: Language,
    layout: Template,
    spelling: str | None,
    guesses: Guesses,
    category: str | None,
    in_text: bool,
) -> Shortcut | None:
    """From a line to what `parse` gives for it, or with `in_text` what `likeliest` gives.

    It gives None for a word that Python must answer, such as one that two paradigms may guess.
    """
    parts = packed(layout)
    if language.alone and not category:
        native = language.first.native
        # One more part asks the extension for the order of running text.
        ordered = (*parts, b"rare last") if in_text else parts
        return native.parser(spelling, guesses, ordered) if native else None
    asked = _asked(language, category)
    natives = {p: native for p in asked if (native := language.analyser.furnished(p))}
    if guesses == "all" or not asked or len(natives) < len(asked):
        return None
    from dpm.lookup._speedups import merged_answer

    voices = tuple(native.voice(spelling, asked[p]) for p, native in natives.items())
    # In running text a name costs more where it is typed in small letters.
    small = in_text and any(paradigm.outline.capitalized for paradigm in language.paradigms)
    leading = not in_text and language.paradigms[0] in asked
    unknown = _for_unknown(language, parts, spelling, guesses, category, in_text)
    merge = functools.partial(merged_answer, voices, parts, small, leading, unknown)
    derives = bool(language.analyser.deriver.targets)
    if not (small or derives):
        return functools.partial(merge, None)
    analyser = language.analyser

    def derived(word: str) -> list[tuple[int, str]]:
        rows = []
        for cost, result in analyser.derived(word, spelling):
            if category and not language.is_in(result, category):
                continue
            if small:
                prices = analyser.prices[analyser.paradigm_of(result)]
                cost += prices.in_small_letters(label_of(result))
            rows += [(cost, row) for row in layout.rows(word, result)]
        return rows

    def answer(line: bytes) -> bytes | None:
        word = line.decode()
        # A word with a capital has other costs.
        if small and not word.islower():
            return None
        try:
            return merge(derived(word) if derives else None, line)
        except DpmError:
            return None

    return answer


def _asked(language: Language, category: str | None) -> dict[Paradigm, int]:
    """Each paradigm that has cells in a category, with those. None do if it names a clitic."""
    router = language.router
    if not category:
        return {paradigm: paradigm.categories.all for paradigm in language.paradigms}
    try:
        router.check(category)
    except DpmError:
        return {}
    names = router.names(category)
    if any(names & paradigm.profile.clitics.by_tag.keys() for paradigm in language.paradigms):
        return {}
    return {p: cells for p in language.paradigms if (cells := router.share(category, p))}


def _for_unknown(
    language: Language,
    parts: Packed,
    spelling: str | None,
    guesses: Guesses,
    category: str | None,
    in_text: bool,
) -> Shortcut | None:
    """What answers a word that has no known analysis. Without it the answer is that it has none."""
    paradigms = language.paradigms
    if guesses == "none" and not (in_text and any(p.outline.open_class for p in paradigms)):
        return None
    guessers, native = [p for p in paradigms if p.has_guesses], language.first.native
    if (
        native
        and guessers == paradigms[:1]
        and not (category or in_text or guessers[0].outline.open_class)
    ):
        return native.parser(spelling, guesses, parts)
    return _left_to_python


def _left_to_python(_line: bytes) -> None:
    return None


def generator(
    language: Language, layout: Template, spelling: str | None, guesses: Guesses
) -> Callable[[str, str, str], bytes | None] | None:
    """From a root, a category and the input to echo, to what `generate` gives, or else None."""
    native, parts, first = language.first.native, packed(layout), language.paradigms[0]
    if native and language.alone and not first.categories.parts_of_speech:
        return lambda root, category, typed: native.generate(
            root, category, spelling, guesses, parts, typed
        )
    if not native or guesses == "all" or "{more}" in layout.row or not _stands_apart(language):
        return None

    def listed(root: str, category: str, typed: str) -> bytes | None:
        if not category.strip() or language.router.owners(category) != [first]:
            return None
        answer: bytes | None = native.generate(root, category, spelling, "none", parts, typed)
        # Another paradigm may know a root that the first does not.
        return None if answer == layout.render(typed, []).encode() else answer

    return listed


def _stands_apart(language: Language) -> bool:
    """Whether the rest of the language adds nothing to the first paradigm's listed forms."""
    first = language.paradigms[0]
    return not (
        first.plain
        or first.categories.parts_of_speech[1:]
        or first.session.lexicon_files.remarked
        or first in language.analyser.deriver.targets
    )
