"""The reference pages have every command, option and directive, and no other."""

import re

import click
import pytest

from dpm.cli.main import _COMMANDS, cli
from dpm.mcuf.program import _DIRECTIVES
from tests.support import ROOT

REFERENCE = ROOT / "docs" / "reference"


def sections(name):
    """The text under each heading of a page."""
    _, *parts = re.split(r"^#+ (.*)\n", (REFERENCE / name).read_text("utf-8"), flags=re.M)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def rows(text):
    return [line[2:-2].split(" | ") for line in text.splitlines() if line.startswith("| `")]


def is_among(name, commands):
    """`commands` reads like `all`, `all but query` or `generate, parse`."""
    named = name in re.findall(r"\w+", commands)
    return not named if commands.startswith("all") else named


def test_each_command_has_a_section():
    headings = [heading for heading in sections("commands.md") if heading.startswith("dpm ")]
    assert sorted(headings) == sorted(f"dpm {name}" for name in _COMMANDS)


@pytest.mark.parametrize("name", _COMMANDS)
def test_a_command_has_just_the_options_that_the_page_gives_it(name):
    page = sections("commands.md")
    common = [row for row in rows(page["Common options"]) if is_among(name, row[1])]
    described = {
        flag: row[-1]
        for row in [*common, *rows(page[f"dpm {name}"])]
        for flag in re.findall(r"`(-[\w-]+)", row[0])
    }
    command = cli.get_command(click.Context(cli), name)
    options = [option for option in command.params if isinstance(option, click.Option)]
    assert set(described) == {flag for option in options for flag in option.opts}
    for option in options:
        for choice in getattr(option.type, "choices", ()):
            assert f"`{choice}`" in described[option.opts[0]]


def test_each_directive_has_a_row():
    text = (REFERENCE / "directives.md").read_text("utf-8")
    listed = {name for row in rows(text) for name in re.findall(r"`(\w+)\(", row[0])}
    assert listed == {*_DIRECTIVES, "include"}
