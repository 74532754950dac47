"""Turning links between slots into tests of letters, once the graph is small.

Tabling notes only that two slots are the same, or differ. To give them their letters there would
multiply its states, which are large and slow, by the size of the alphabet. Here each is a number.

A **binding** link is a part of the proof, as in `is(C) & right:is(dif(C))`. It says which roots
have the candidate, so it must go before the competition. The earlier slot is read letter by letter,
and the later one is narrowed:

    (differ) Read(t;k) ... Read(t;k)    becomes     Read(t) ... Read(k)
                                        and         Read(k) ... Read(t)

Any other link was guessed both ways by a spelling, so every root has one of the two paths. The
competition and the oracle can ignore it. For the transducer, the later slot is read letter by
letter, and an arc that writes nothing looks back at the earlier one:

    (same) Read(t;k) ... Read(t;k)      becomes     Read(t;k) ... Read(t) [1 back is t]
                                        and         Read(t;k) ... Read(k) [1 back is k]
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from dpm.bits import Numbers, members
from dpm.oracle.cyclic.events import (
    Event,
    Events,
    Graph,
    Read,
    SlotLink,
    Unclosed,
    Write,
    look_back,
)

# What a rewriting remembers from one event to the next. It starts as ().
_Memory = tuple[object, ...]
# For each unread slot, as far as any is tied: the letters that it may still have.
_Allowed = tuple[int, ...]


def _rewritten(
    graph: Graph, rewrite: Callable[..., Iterator[tuple[Events, _Memory]]], most: int
) -> Graph:
    """The graph of each state with each memory that `rewrite(events, memory)` leads to."""
    states: list[tuple[int, _Memory]] = [(0, ())]
    numbers, result = Numbers({states[0]: 0}), []
    for state, memory in states:
        arcs = []
        for arc in graph[state]:
            for events, after in rewrite(arc.events, memory):
                target = numbers[arc.target, after]
                if target == len(states):
                    states.append((arc.target, after))
                arcs.append(arc._replace(events=events, target=target))
        result.append(arcs)
        if len(states) > most:
            raise Unclosed("ties slots together in more ways than the limit states allows")
    return result


def _has_links(graph: Graph, binding: bool) -> bool:
    events = (event for arcs in graph for arc in arcs for event in arc.events)
    return any(isinstance(event, SlotLink) and event.binding == binding for event in events)


def _fitting(link: SlotLink, letter: int, alphabet: int) -> int:
    """The letters that one slot of a link may have, given that of the other."""
    return letter if link.same else alphabet & ~letter


def _each(letters: int) -> list[int]:
    return [1 << letter for letter in members(letters)]


def without_binding_links(graph: Graph, alphabet: int, most: int) -> Graph:
    """Such a link stands just before the `Read` of its earlier slot."""

    def rewrite(
        events: Events, allowed: _Allowed, links: tuple[SlotLink, ...] = ()
    ) -> Iterator[tuple[Events, _Allowed]]:
        if not events:
            yield (), allowed
            return
        event, rest = events[0], events[1:]
        if isinstance(event, SlotLink) and event.binding:
            yield from rewrite(rest, allowed, (*links, event))
            return
        ways: list[tuple[Event, _Allowed]] = [(event, allowed)]
        if isinstance(event, Read):
            letters = event.letters & allowed[0] if allowed else event.letters
            parts = _each(letters) if links else filter(None, [letters])
            ways = [(Read(part), narrowed(allowed, links, part)[1:]) for part in parts]
        for first, after in ways:
            for more, last in rewrite(rest, after):
                yield (first, *more), last

    def narrowed(allowed: _Allowed, links: tuple[SlotLink, ...], letter: int) -> _Allowed:
        slots = list(allowed)
        for link in links:
            slots += [alphabet] * (link.later + 1 - len(slots))
            slots[link.later] &= _fitting(link, letter, alphabet)
        return tuple(slots)

    return _rewritten(graph, rewrite, most) if _has_links(graph, binding=True) else graph


def without_guessed_links(graph: Graph, alphabet: int, most: int) -> Graph:
    """A link waits in the state until its later slot is read."""

    def test(link: SlotLink, letter: int) -> Write:
        return look_back(link.earlier, _fitting(link, letter, alphabet))

    def rewrite(events: Events, waiting: tuple[SlotLink, ...]) -> Iterator[tuple[Events, _Memory]]:
        if not events:
            yield (), waiting
            return
        event, rest = events[0], events[1:]
        ways: list[Events] = [(event,)]
        if isinstance(event, SlotLink) and event.later < 0:
            ways = [(look_back(event.later, a), test(event, a)) for a in _each(alphabet)]
        elif isinstance(event, SlotLink):
            ways = [] if event._replace(same=not event.same) in waiting else [()]
            waiting = tuple(sorted({*waiting, event}))
        elif isinstance(event, Read):
            moved = [x._replace(earlier=x.earlier - 1, later=x.later - 1) for x in waiting]
            waiting = tuple(link for link in moved if link.later >= 0)
            if due := [link for link in moved if link.later < 0]:
                # The position that sounds a slot must stay next to it.
                sounding = rest[:1] if rest and isinstance(rest[0], Write) else ()
                rest = rest[len(sounding) :]
                ways = [
                    (Read(a), *sounding, *(test(link, a) for link in due))
                    for a in _each(event.letters)
                ]
        for more, last in rewrite(rest, waiting) if ways else ():
            for way in ways:
                yield way + more, last

    return _rewritten(graph, rewrite, most) if _has_links(graph, binding=False) else graph
