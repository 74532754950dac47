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


def _profiles(ctx: click.Context) -> list[LookupProfile]:
    """Each paradigm's, read from the grammar itself, since Tab must never start a compile."""
    from dpm.errors import DpmError
    from dpm.language.paradigms import load_paradigms
    from dpm.lookup.settings import settings_for

    name = ctx.params.get("grammar") or ctx.params.get("grammar_argument") or DEFAULT_GRAMMAR
    try:
        path, encoding = os.path.expanduser(name), ctx.params.get("encoding")
        settings = settings_for(path, "search", (), False, encoding, None)
        return [paradigm.profile for paradigm in load_paradigms(settings, None)]
    except DpmError:
        return []


def spellings(ctx: click.Context, _: click.Parameter, typed: str) -> list[str]:
    names = (name for p in _profiles(ctx)[:1] for name in p.texts if name not in p.readings)
    return _starting(names, typed)


def readable_spellings(ctx: click.Context, _: click.Parameter, typed: str) -> list[str]:
    return _starting((name for profile in _profiles(ctx)[:1] for name in profile.texts), typed)


def categories(ctx: click.Context, _: click.Parameter, typed: str) -> list[str]:
    profiles = _profiles(ctx)
    names = [name for profile in profiles for name in profile.scheme.masks]
    if ctx.info_name in ("generate", "parse"):
        names += (tag for profile in profiles for tag in profile.clitics.by_tag)
    return _last_name(dict.fromkeys(names), typed)


def features(ctx: click.Context, _: click.Parameter, typed: str) -> list[str]:
    tags = (tag for profile in _profiles(ctx) for tag, _ in profile.scheme.unimorph)
    return _last_name(dict.fromkeys(tags), typed)


def limits(ctx: click.Context, _: click.Parameter, typed: str) -> list[str]:
    from dpm.limits import Limits

    return _starting((f"{name}={value}" for name, value in Limits()._asdict().items()), typed)
