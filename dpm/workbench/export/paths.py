"""Building a network path by path, so that the paths from one state share their beginnings."""

from __future__ import annotations

from dpm.workbench.export.transducer import Network, Pair, Path

SILENCE: Pair = ("", "")


class PathTree:
    """The paths from each state form a trie. The network starts with so many empty `states`."""

    def __init__(self, states: int) -> None:
        self.network: Network = [[] for _ in range(states)]
        self._inner: dict[tuple[int, Pair], int] = {}

    def new_state(self) -> int:
        self.network.append([])
        return len(self.network) - 1

    def connect(self, state: int, path: Path, target: int) -> None:
        """An empty path becomes one silent arc."""
        for pair in path[:-1]:
            if (state, pair) not in self._inner:
                self._inner[state, pair] = self.new_state()
                self.network[state].append((pair, self._inner[state, pair]))
            state = self._inner[state, pair]
        self.network[state].append((path[-1] if path else SILENCE, target))
