"""Writing a transducer as lexc or as AT&T text, for foma and HFST."""

from __future__ import annotations

import functools
import itertools
import operator
import re
from collections.abc import Iterable, Iterator

from dpm.errors import InputError
from dpm.workbench.export.transducer import Network, Pair, Path, Stem
from dpm.workbench.render.escapes import printable

FORMATS = ("lexc", "att")
_EPSILON = "@0@"


@functools.cache
def _escaped(symbol: str) -> str:
    return re.sub(r"[^A-Za-z1-9+.\x80-\U0010ffff]|\s", r"%\g<0>", symbol) or "0"


def lexc(stems: Iterable[Stem]) -> Iterator[str]:
    """Stems with the same endings share a continuation class."""
    classes: dict[tuple[Path, ...], str] = {}
    entries = []
    used: set[Pair] = set()
    for stem in stems:
        name = classes.setdefault(stem.endings, f"Endings{len(classes) + 1}")
        comment = " ! " + printable("; ".join(stem.glosses)) if stem.glosses else ""
        entries.append(f"{_entry(stem.pairs)} {name} ;{comment}")
        used.update(stem.pairs)
    used.update(pair for endings in classes for ending in endings for pair in ending)
    yield from _declared(used)
    yield from ["LEXICON Root", *entries]
    for endings, name in classes.items():
        yield from ["", f"LEXICON {name}", *(f"{_entry(ending)} # ;" for ending in endings)]


def _declared(used: Iterable[Pair]) -> list[str]:
    long = sorted({symbol for pair in used for symbol in pair if len(symbol) > 1})
    return ["Multichar_Symbols", *map(_escaped, long), ""] if long else []


def network_lexc(network: Network) -> Iterator[str]:
    """Each state is a continuation class."""
    names = ["Root", *(f"State{n}" if network[n] else "#" for n in range(1, len(network)))]
    yield from _declared(pair for arcs in network for pair, _ in arcs)
    for name, arcs in zip(names, network, strict=True):
        if arcs:
            yield f"LEXICON {name}"
            yield from (f"{_entry((pair,))} {names[target]} ;" for pair, target in arcs)
            yield ""


def _entry(pairs: Path) -> str:
    return ":".join("".join(_escaped(pair[side]) for pair in pairs) or "0" for side in (0, 1))


def att(stems: Iterable[Stem]) -> Iterator[str]:
    """The minimal automaton over pairs. A state is known by whether it is final, and its arcs."""
    states: dict[tuple[bool, tuple[tuple[Pair, int], ...]], int] = {}

    def state(paths: list[Path], depth: int) -> int:
        final = len(paths[0]) == depth
        arcs = []
        for pair, group in itertools.groupby(paths[final:], operator.itemgetter(depth)):
            arcs.append((pair, state(list(group), depth + 1)))
        return states.setdefault((final, tuple(arcs)), len(states))

    paths = sorted({stem.pairs + ending for stem in stems for ending in stem.endings})
    _refuse_spaces(itertools.chain(*paths))
    # The start is made last, and must have the number 0.
    start = state(paths, 0)
    for (final, arcs), number in reversed(states.items()):
        yield from (_arc(start - number, pair, start - target) for pair, target in arcs)
        if final:
            yield str(start - number)


def network_att(network: Network) -> Iterator[str]:
    _refuse_spaces(pair for arcs in network for pair, _ in arcs)
    for state, arcs in enumerate(network):
        yield from [_arc(state, pair, target) for pair, target in arcs] or [str(state)]


def _arc(state: int, pair: Pair, target: int) -> str:
    return f"{state}\t{target}\t{pair[0] or _EPSILON}\t{pair[1] or _EPSILON}"


def _refuse_spaces(pairs: Iterable[Pair]) -> None:
    if any(" " in symbol for pair in set(pairs) for symbol in pair):
        raise InputError(
            "a form or tag holds a space, which foma and HFST write differently in AT&T text; "
            "use --format lexc"
        )
