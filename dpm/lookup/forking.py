"""Lets a loaded grammar work in a forked child, whatever other threads were doing with it.

A child has only the thread that forked. What the others held would stay locked there, and a proof
that they had begun would stay half done. So a fork waits for each lookup that is under way.
"""

from __future__ import annotations

import functools
import os
import sys
import threading
import weakref
from typing import Protocol


class Shared(Protocol):
    @property
    def lock(self) -> threading.RLock: ...

    def after_fork(self) -> None: ...


_guarded: weakref.WeakSet[Shared] = weakref.WeakSet()
_changing = threading.RLock()
_held: list[Shared] = []


def guard(shared: Shared) -> None:
    """No fork happens while another thread holds its lock."""
    with _changing:
        _guarded.add(shared)


def _before() -> None:
    _changing.acquire()
    for shared in list(_guarded):
        shared.lock.acquire()
        _held.append(shared)


def _after() -> None:
    while _held:
        _held.pop().lock.release()
    _changing.release()


def _in_child() -> None:
    for shared in _held:
        shared.after_fork()
    if _held and sys.version_info < (3, 12):
        _unlock_cached_properties()
    _after()


def _unlock_cached_properties() -> None:
    """Before Python 3.12, each has one lock for all objects, even those that are still loading."""
    for name, module in list(sys.modules.items()):
        if not name.startswith("dpm.") or module is None:
            continue
        for value in list(vars(module).values()):
            for member in vars(value).values() if isinstance(value, type) else ():
                if isinstance(member, functools.cached_property):
                    vars(member)["lock"] = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_before, after_in_parent=_after, after_in_child=_in_child)
