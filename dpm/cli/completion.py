"""What the shell offers at Tab. Every command imports this, so its imports wait until then."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from typing import TYPE_CHECKING

import click

from dpm.lookup.settings import DEFAULT_GRAMMAR

if TYPE_CHECKING:
    from dpm.morphology.profile import LookupProfile


def _last_name(names: Iterable[str], typed: str) -> list[str]:
    """A formula or a list of features, with its last name completed."""
    before = re.sub(r"[^\s&;~(),+]*$", "", typed)
    return [before + name for name in _starting(names, typed[len(before) :])]


def _starting(names: Iterable[str], typed: str) -> list[str]:
    return [name for name in names if name.startswith(typed)]


def grammars(ctx: click.Context, _: click.Parameter, typed: str) -> list[str]:
    """The grammars that ship, and those in the typed folder or just below it."""
    import glob

    from dpm.mcuf.locate import shipped_grammars

    path = os.path.expanduser(typed)
    files = glob.glob(glob.escape(path) + "*") + glob.glob(glob.escape(path) + "*/*")
    found = sorted(typed + file[len(path) :] for file in files if file.endswith(".mcuf"))
    return _starting(shipped_grammars(), typed) + found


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


def readable_spellings(ctx: click.Context, _: click.Parameter, typed: str) -> list[str]:
    profile = _profile(ctx)
    return _starting(profile.texts, typed) if profile else []


def categories(ctx: click.Context, _: click.Parameter, typed: str) -> list[str]:
    profile = _profile(ctx)
    if profile is None:
        return []
    clitics = profile.clitics.by_tag if ctx.info_name == "generate" else ()
    return _last_name([*profile.scheme.masks, *clitics], typed)


def features(ctx: click.Context, _: click.Parameter, typed: str) -> list[str]:
    profile = _profile(ctx)
    return _last_name(dict(profile.scheme.unimorph), typed) if profile else []


def limits(ctx: click.Context, _: click.Parameter, typed: str) -> list[str]:
    from dpm.limits import Limits

    return _starting((f"{name}={value}" for name, value in Limits()._asdict().items()), typed)
