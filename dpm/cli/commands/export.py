"""`dpm export`."""

from __future__ import annotations

import sys
from collections.abc import Iterator

import click

from dpm.cli import completion
from dpm.cli.options import open_language, spelling_option, with_settings
from dpm.errors import InputError, note, suggestion
from dpm.language.language import Language
from dpm.language.paradigms import Paradigm
from dpm.lookup.settings import Settings
from dpm.workbench.export import writers


@click.command("export")
@click.argument(
    "grammar_argument", metavar="[GRAMMAR]", required=False, shell_complete=completion.grammars
)
@with_settings()
@spelling_option
@click.option(
    "--format",
    "format_name",
    type=click.Choice(writers.FORMATS),
    default=writers.FORMATS[0],
    show_default=True,
    help="lexc, or AT&T text.",
)
@click.option("--guesser", is_flag=True, help="Write the transducer for any root, with no lexicon.")
@click.option(
    "--paradigm",
    "names",
    metavar="NAME",
    multiple=True,
    help="Write this paradigm; may be repeated.  [default: all, or for a guesser the first]",
)
def command(
    settings: Settings,
    spelling: str | None,
    format_name: str,
    guesser: bool,
    names: tuple[str, ...],
) -> None:
    """Write the lexicon's forms, or those of any root, for foma or HFST.

    The upper side is an analysis such as g.m.r+b1+past+third+sg+fem, and the lower side its form.

    \b
    Example:
      dpm export hebrew > hebrew.lexc
      foma -e 'read lexc hebrew.lexc' -e 'save stack hebrew.foma' -s
    """
    lines = (_any_root if guesser else _listed)(settings, names, spelling, format_name == "lexc")
    sys.stdout.writelines(line + "\n" for line in lines)


def _named(language: Language, names: tuple[str, ...]) -> list[Paradigm]:
    known = list(dict.fromkeys(paradigm.name for paradigm in language.paradigms))
    for name in names:
        if name not in known:
            hint = suggestion(name, known) or "it has " + ", ".join(known)
            raise InputError(f"this grammar has no paradigm '{name}'; {hint}")
    return [paradigm for paradigm in language.paradigms if paradigm.name in names]


def _listed(
    settings: Settings, names: tuple[str, ...], spelling: str | None, as_lexc: bool
) -> Iterator[str]:
    from dpm.workbench.export.whole import listed_words, united

    language = open_language(settings)
    paradigms = _named(language, names) or language.paradigms
    stems, networks = listed_words(language, paradigms, spelling)
    if networks:
        network = united(stems, networks)
        return writers.network_lexc(network) if as_lexc else writers.network_att(network)
    if not stems:
        click.echo("dpm: no entry of the lexicon has a form; `dpm explain` says why", err=True)
        raise click.exceptions.Exit(1)
    return writers.lexc(stems) if as_lexc else writers.att(stems)


def _any_root(
    settings: Settings, names: tuple[str, ...], spelling: str | None, as_lexc: bool
) -> Iterator[str]:
    from dpm.workbench.export.guesser import guesser
    from dpm.workbench.export.whole import united

    if settings.lexicons:
        raise click.UsageError("a guesser holds no lexicon; leave out --lexicon or --guesser")
    language = open_language(settings._replace(use_lexicon=False))
    paradigms = _named(language, names) or language.paradigms[:1]
    if any(paradigm.plain for paradigm in paradigms):
        raise InputError("words that do not inflect have no roots to guess")
    others = [paradigm.name for paradigm in language.paradigms[1:] if not paradigm.plain]
    if others and not names:
        note(f"the guesser is that of {paradigms[0].name}; --paradigm adds {', '.join(others)}")
    networks = [found for p in paradigms if (found := guesser(p.session, spelling))]
    if not networks:
        click.echo("dpm: no root has a form; `dpm explain` says why", err=True)
        raise click.exceptions.Exit(1)
    network = united([], networks)
    return writers.network_lexc(network) if as_lexc else writers.network_att(network)
