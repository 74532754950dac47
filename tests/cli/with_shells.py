"""Tab at the prompt of real shells, set up as the docs say. `make programs` runs this."""

import os
import pty
import re
import select
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.support import ROOT, copy_toy

# Processes of their own would not wait for Hebrew to be compiled.
pytestmark = pytest.mark.usefixtures("hebrew")

PAGE = (ROOT / "docs" / "start" / "installing.md").read_text("utf-8")
STARTS = {
    "bash": ("bash --norc -i", ""),
    "zsh": ("zsh -f -i", "autoload -U compinit; compinit -u -D; "),
    "fish": ("fish --no-config -i", ""),
}
# What is typed before Tab, and the last argument that the command then gets.
CASES = {
    "parad": "paradigm",
    "parse --spel": "--spelling",
    "parse --format flo": "flookup",
    "parse --format=flo": "--format=flookup",
    "compile tonk": "tonkawa",
    "check my": "my grammars/toy.mcuf",
    "test wor": "words.txt",
    "parse --lexicon wor": "words.txt",
    "parse --from poi": "pointed",
    "parse --limit ste": "steps=1000000",
    "generate g.m.r impera": "imperative",
    "paradigm g.m.r b1,impera": "b1,imperative",
    "explain g.m.r 'b1&impera": "b1&imperative",
    r"draw b1\&impera": "b1&imperative",
    "generate --grammar=tonkawa picena progr": "progressive",
    "generate -g 'my grammars/toy.mcuf' ktb fu": "future",
    "inflect gamar 'V;FU": "V;FUT",
}


class Shell:
    def __init__(self, name, folder):
        command, before = STARTS[name]
        self.terminal, theirs = pty.openpty()
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        self.process = subprocess.Popen(
            command.split(),
            cwd=folder,
            env={**os.environ, "PATH": path, "TERM": "xterm", "HOME": str(folder)},
            preexec_fn=lambda: os.login_tty(theirs),
        )
        os.close(theirs)
        line = re.search(rf"^\| {name}.*? \| `(.*)` \|$", PAGE, re.M)[1].replace(r"\|", "|")
        self.enter(f"{before}{line}; printf '<%s>' ready")

    def enter(self, keys):
        """Type a line, and give what it prints between angle brackets."""
        os.write(self.terminal, f"{keys}\x05; printf '%s-%s\\n' the end\r".encode())
        seen, deadline = b"", time.monotonic() + 60
        while b"the-end" not in seen:
            assert time.monotonic() < deadline, seen
            if select.select([self.terminal], [], [], 1)[0]:
                seen += os.read(self.terminal, 65536)
        return re.findall(r"<([^<>]*)>", seen.decode(errors="replace"))

    def completed(self, typed):
        """After Tab, a printf goes in front, which shows the words as the shell reads them."""
        return self.enter(f"dpm {typed}\t\x01printf '<%s>' ")[-1]


@pytest.fixture(scope="module", params=STARTS)
def shell(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("home")
    (folder / "my grammars").mkdir()
    copy_toy(folder / "my grammars")
    (folder / "words.txt").touch()
    shell = Shell(request.param, folder)
    yield shell
    shell.process.kill()
    shell.process.wait()
    os.close(shell.terminal)


@pytest.mark.parametrize("typed", CASES)
def test_tab(shell, typed):
    assert shell.completed(typed) == CASES[typed]
