"""Feature structures as text, with tags for sharing and cycles."""

from __future__ import annotations

import functools
from collections import Counter
from collections.abc import Iterator, Sequence

from dpm.mcuf.ast import quote
from dpm.mcuf.nodes import Node, Store, deref
from dpm.mcuf.types import EMPTY_LIST, LIST, PAIR, Types, is_minimal

_WIDTH = 80
# Deeper lines are indented no further, so that output grows only as the structure does.
_DEEPEST = 60

# A node as its parent holds it: the parent's id and the name of the feature, or None and a label.
Holder = tuple[int | None, str]


@functools.lru_cache(4096)
def formula(types: Types, mask: int) -> str:
    """A type as a formula, or as the complement of one where that is much shorter."""
    plain = types.describe(mask)
    if ";" not in plain or types.family_of(mask) is None:
        return plain
    negated = f"~({types.describe(types.whole(mask) & ~mask)})"
    return negated if len(negated) < len(plain) else plain


class Printer:
    """Prints labelled nodes together. A shared node is spelled out where it is least deep."""

    def __init__(self, store: Store, roots: Sequence[tuple[str, Node]]) -> None:
        self._store, self._types = store, store.types
        self._home: dict[int, Holder] = {}
        self._uses: Counter[int] = Counter()
        agenda: list[tuple[Holder, Node]] = [((None, label), deref(node)) for label, node in roots]
        for holder, node in agenda:
            self._uses[id(node)] += 1
            if id(node) not in self._home:
                self._home[id(node)] = holder
                agenda += self._held(node)
        self._tags: dict[int, int] = {}
        pending = agenda[: len(roots)][::-1]
        while pending:
            holder, node = pending.pop()
            if self._uses[id(node)] > 1 and not self._is_constant(node):
                self._tags.setdefault(id(node), len(self._tags) + 1)
            if self._home[id(node)] == holder:
                pending += self._held(node)[::-1]

    def _held(self, node: Node) -> list[tuple[Holder, Node]]:
        return [((id(node), f.name), value) for f, value in self._store.features(node)]

    def _is_constant(self, node: Node) -> bool:
        """Numbers, strings and the empty list say all there is to say by their value."""
        simple = self._types.string | self._types.number | EMPTY_LIST
        return is_minimal(node[0]) and bool(node[0] & simple)

    def _list(self, node: Node) -> list[tuple[Holder, Node]]:
        """The items of a list up to a tail that is shared, open or empty, and then that tail."""
        parts: list[tuple[Holder, Node]] = []
        first, rest = self._types.first, self._types.rest
        while True:
            item, tail = self._store.value(node, first), self._store.value(node, rest)
            assert item is not None and tail is not None
            parts.append(((id(node), first.name), item))
            if tail[0] != PAIR or id(tail) in self._tags:
                return parts if tail[0] == EMPTY_LIST else [*parts, ((id(node), rest.name), tail)]
            node = tail

    def _open(self, holder: Holder, node: Node) -> tuple[str, list[tuple[str, Holder, Node]]]:
        """What stands for a node itself, and its labelled parts."""
        tag = f"#{self._tags[id(node)]}" if id(node) in self._tags else ""
        if tag and self._home[id(node)] != holder:
            return tag, []
        if node[0] == PAIR:
            parts = self._list(node)
            return tag, [("| " * (a[1] == self._types.rest.name), a, n) for a, n in parts]
        kind = "_" if holder[1] == self._types.rest.name and node[0] == LIST else None
        kind = kind or formula(self._types, node[0])
        kind = f"({kind})" if tag and ";" in kind and kind[:2] != "~(" else kind
        head = tag if tag and kind == "_" else f"{tag} {kind}".lstrip()
        return head, [(quote(a[1]) + ": ", a, value) for a, value in self._held(node)]

    def _inline(self, holder: Holder, node: Node, room: int) -> str | None:
        if room < 0:
            return None
        head, parts = self._open(holder, node)
        if not parts:
            return head
        opener, closer = "[]" if node[0] == PAIR else "{}"
        text = f"{head} {opener}".lstrip()
        for index, (label, inner_arc, value) in enumerate(parts):
            text += (" " if label == "| " else ", " if index else "") + label
            inner = self._inline(inner_arc, value, room - len(text) - 1)
            if inner is None or len(text + inner) >= room:
                return None
            text += inner
        return text + closer

    def lines(self, label: str, node: Node, prefix: str = "") -> Iterator[str]:
        """One of the labelled nodes, on one line where it fits and else as an indented block."""
        agenda: list[tuple[int, str, Holder, Node]] = [(0, prefix, (None, label), deref(node))]
        while agenda:
            depth, prefix, holder, node = agenda.pop()
            start = "  " * min(depth, _DEEPEST) + prefix
            text = self._inline(holder, node, max(_WIDTH - len(start), _WIDTH // 2))
            if text is None:
                text, parts = self._open(holder, node)
                if node[0] == PAIR:
                    text = f"{text} list".lstrip()
                else:
                    # Blocks go last, so that a node's short features stay near it.
                    parts.sort(key=lambda part: self._inline(part[1], part[2], _WIDTH) is None)
                agenda += [(depth + 1, name or "- ", a, n) for name, a, n in parts[::-1]]
            yield start + text

    def brief(self, label: str, node: Node) -> str:
        """One of the labelled nodes on one line, without its parts if they are too many."""
        holder, node = (None, label), deref(node)
        return self._inline(holder, node, _WIDTH) or self._open(holder, node)[0] or "list"
