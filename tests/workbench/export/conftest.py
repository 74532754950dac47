"""The real foma and HFST."""

import shutil
import subprocess

import pytest

from tests.support import run

FOMA = "flookup {inverse} net"
HFST = "hfst-optimized-lookup net"
_OPTIMIZE = " | hfst-minimize | {invert} hfst-fst2fst -O -o net"
PEERS = {
    "foma-lexc": ("foma -e 'read lexc source' -e 'save stack net' -s", FOMA),
    "foma-att": ("foma -e 'read att source' -e 'save stack net' -s", FOMA),
    "hfst-lexc": ("hfst-lexc -q source" + _OPTIMIZE, HFST),
    "hfst-att": ("hfst-txt2fst source" + _OPTIMIZE, HFST),
}


@pytest.fixture(params=PEERS)
def peer(request, tmp_path):
    """Compiles an export, and gives the pairs of analysis and form that lookups find each way.

    The words in `also` are parsed too.
    """
    build, lookup = PEERS[request.param]
    if not shutil.which(build.split()[0]):
        pytest.skip("needs the Debian packages foma and hfst")

    def shell(command, text=""):
        options = {"capture_output": True, "encoding": "utf-8", "timeout": 60, "check": True}
        return subprocess.run(command, shell=True, cwd=tmp_path, input=text, **options).stdout

    def ask(inputs, **direction):
        shell(build.format(**direction))
        output = shell(lookup.format(**direction), "".join(text + "\n" for text in inputs))
        rows = (line.split("\t") for line in output.split("\n") if line)
        return sorted((row[0], row[1]) for row in rows if row[-1] != "+?")

    def both_ways(expected, *options, also=()):
        result = run("export", "--format", request.param.split("-")[1], *options)
        assert result.exit_code == 0, result.output
        (tmp_path / "source").write_text(result.stdout, encoding="utf-8")
        parsed = ask({form for _, form in expected}.union(also), inverse="", invert="hfst-invert |")
        generated = ask({analysis for analysis, _ in expected}, inverse="-i", invert="")
        return sorted((analysis, form) for form, analysis in parsed), generated

    return both_ways
