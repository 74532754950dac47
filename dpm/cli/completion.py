"""What the shell offers at Tab. Every command imports this, so its imports wait until then."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING

import click

from dpm.lookup.settings import DEFAULT_GRAMMAR

if TYPE_CHECKING:
    from dpm.morphology.profile import LookupProfile


def _starting(names: Iterable[str], typed: str) -> list[str]:
    return [name for name in names if name.startswith(typed)]


def grammars(ctx: click.Context, _: click.Parameter, typed: str) -> list[str]:
    """The grammars that ship, and those in the typed folder or just below it."""
    import glob

    from dpm.mcuf.locate import shipped_names

    start = glob.escape(os.path.expanduser(typed))
    files = glob.glob(start + "*") + glob.glob(start + "*/*")
    shipped = (name for name in shipped_names() if name != "prosody")
    return _starting(shipped, typed) + sorted(file for file in files if file.endswith(".mcuf"))


def _profile(ctx: click.Context) -> LookupProfile | None:
    """Read from the grammar itself, since Tab must never start a compile."""
    from dpm.errors import DpmError
    from dpm.limits import Limits
    from dpm.mcuf.locate import find_grammar
    from dpm.morphology.grammar_file import GrammarFile

    name = ctx.params.get("grammar") or ctx.params.get("grammar_argument") or DEFAULT_GRAMMAR
    try:
        path = os.path.abspath(find_grammar(os.path.expanduser(name)))
        return GrammarFile(path, Limits(), ctx.params.get("encoding")).profile
    except DpmError:
        return None


def spellings(ctx: click.Context, _: click.Parameter, typed: str) -> list[str]:
    profile = _profile(ctx)
    if profile is None:
        return []
    return _starting((name for name in profile.texts if name not in profile.readings), typed)


def categories(ctx: click.Context, _: click.Parameter, typed: str) -> list[str]:
    profile = _profile(ctx)
    if profile is None:
        return []
    before, comma, last = typed.rpartition(",")
    return [before + comma + name for name in _starting(profile.scheme.masks, last)]
