"""Running the commands that a page of the docs shows.

Each `$ command` in a `console` block goes to bash, as at a terminal of 80 columns. The lines below
it are its standard output and then its standard error, and `...` there matches anything.
A block marked `file=NAME` is saved under that name, or edits that file if it is a `diff`.
One marked `append=NAME` is added to the file.
"""

import contextlib
import os
import pty
import re
import shlex
import subprocess
import sys
import tempfile
import termios
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from tests.shipped import ready_for
from tests.support import ROOT

_BLOCK = re.compile(r"^```(\w+)(?: (file|append)=(\S+))?\n(.*?)^```$", re.M | re.S)
_COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.M)
_UNSEEN = re.compile(r"\x1b\[[0-9;?]*[a-zA-Z]|[\r\u200e\ufeff]|^dpm: compiling .*\n", re.M)


class Step(NamedTuple):
    """`span` is where the expected output stands in the page."""

    command: str
    expected: str
    actual: str
    span: tuple[int, int]

    @property
    def agrees(self):
        lines = [
            r"(?:.*\n)*" if line.strip() == "..." else re.escape(line + "\n")
            for line in _plain(self.expected).splitlines()
        ]
        return bool(re.fullmatch("".join(lines).replace(r"\.\.\.", ".*"), _plain(self.actual)))


def _plain(text):
    lines = _UNSEEN.sub("", text).rstrip().splitlines()
    return "".join(line.rstrip() + "\n" for line in lines)


def commands(text):
    blocks = (block[4] for block in _BLOCK.finditer(text) if block[1] == "console")
    return [match[1] for block in blocks for match in _COMMAND.finditer(block)]


def steps(text):
    """Run a page from top to bottom, in a folder of its own."""
    if lines := commands(text):
        ready_for(["hebrew", *" ".join(lines).split()])
    with tempfile.TemporaryDirectory() as temporary:
        folder, environment = _prepare(Path(temporary))
        status = 0
        for block in _BLOCK.finditer(text):
            language, action, name, body = block.groups()
            if action:
                _save(folder / name, language, action, body)
            for match in _COMMAND.finditer(body) if language == "console" else ():
                status, output = _run(f"(exit {status}); {match[1]}", folder, environment)
                start, end = (block.start(4) + offset for offset in match.span(2))
                yield Step(match[1], match[2], output.replace(f"{ROOT}/", ""), (start, end))


def _prepare(temporary):
    folder, tools = temporary / "page", temporary / "bin"
    (folder / "build").mkdir(parents=True)
    tools.mkdir()
    for name in ("hebrew.mcuf", "grammars", "tests", "build/hebrew.fst", "build/hebrew.dpm"):
        (folder / name).symlink_to(ROOT / name)
    for name, arguments in (("dpm", "-m dpm"), ("python", "")):
        (tools / name).write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} {arguments} "$@"')
        (tools / name).chmod(0o755)
    path = f"{tools}{os.pathsep}{os.environ['PATH']}"
    return folder, {**os.environ, "PATH": path, "PYTHONPATH": str(ROOT), "COLUMNS": "80"}


def _save(path, language, action, body):
    before = path.read_text("utf-8") if path.exists() else ""
    if language == "diff":
        lines = body.splitlines()
        old, new = ("".join(x[1:] + "\n" for x in lines if x[:1] != sign) for sign in "+-")
        assert before.count(old) == 1, f"{path.name} must hold this once:\n{old}"
        body = before.replace(old, new)
    elif action == "append":
        body = before + "\n" + body
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(body, "utf-8")


def _drain(terminal):
    chunks = []
    # Linux reports the end of a terminal's output as an error.
    with contextlib.suppress(OSError), open(terminal, "rb", buffering=0) as file:
        while chunk := file.read(1 << 16):
            chunks.append(chunk)
    return b"".join(chunks)


def _run(command, folder, environment):
    terminal, screen = pty.openpty()
    termios.tcsetwinsize(screen, (24, 80))
    with ThreadPoolExecutor(1) as pool:
        shown = pool.submit(_drain, terminal)
        try:
            streams = {"stdin": subprocess.DEVNULL, "stdout": screen, "stderr": subprocess.PIPE}
            done = subprocess.run(
                ["bash", "-c", command], cwd=folder, env=environment, timeout=300, **streams
            )
        finally:
            os.close(screen)
    return done.returncode, _plain((shown.result() + done.stderr).decode())


def rewrite(path):
    """Replace each output that no longer agrees."""
    text = path.read_text("utf-8")
    for step in reversed(list(steps(text))):
        if not step.agrees:
            print(f"{path}: $ {step.command}")
            gap = "\n" * step.expected.endswith("\n\n")
            text = text[: step.span[0]] + step.actual + gap + text[step.span[1] :]
    path.write_text(text, "utf-8")
