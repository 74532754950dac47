"""The commands in the README and the docs print what the pages show.

`python -m tests.project.test_docs PAGE...` rewrites the outputs of pages.
"""

import re
import shutil
import sys
from pathlib import Path

import pytest

from tests import transcripts
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
WITH_COMMANDS = [page for page in PAGES if transcripts.commands(page.read_text("utf-8"))]


@pytest.mark.parametrize("page", WITH_COMMANDS, ids=lambda page: page.name)
def test_page(page, hebrew):
    text = page.read_text("utf-8")
    commands = "\n".join(transcripts.commands(text))
    for tool in re.findall(r"(?:^|\| )(foma|flookup|hfst-[\w-]+|dot)\b", commands, re.M):
        if not shutil.which(tool):
            pytest.skip(f"needs {tool}")
    wrong = [
        f"$ {step.command}\n--- the page shows\n{step.expected}--- dpm prints\n{step.actual}"
        for step in transcripts.steps(text)
        if not step.agrees
    ]
    assert not wrong, "\n".join(wrong)


def test_a_wrong_output_is_noticed():
    page = """\
```text file=a.txt
one
```
```diff file=a.txt
-one
+two
```
```text append=a.txt
three
```
```console
$ cat a.txt; exit 3
t...o
...
$ echo $?
3
$ cat a.txt
two
$ echo one; echo two
o...o
```
"""
    assert [step.agrees for step in transcripts.steps(page)] == [True, True, False, False]


if __name__ == "__main__":
    for name in sys.argv[1:]:
        transcripts.rewrite(Path(name))
