"""Text stays text, and a grammar runs no code. test_draw and test_export have DOT and lexc."""

import json
import re
from html.parser import HTMLParser

import pytest

import dpm
from dpm.mcuf import codegen
from dpm.morphology.formulas import quote
from tests.support import ENGINES, TOY, copy_toy, run

WORD = '"\\<u>&{0}%$'
GLOSS = 'a\tb\nc \\n "d" </td><script>x</script> \\input{x} %s {input} [red] \x1b[2J\u2028é'


@pytest.fixture(scope="module")
def odd(tmp_path_factory):
    """The toy grammar with odd text for the t of k.t.b, and for its gloss."""
    path = copy_toy(tmp_path_factory.mktemp("odd"))
    path.write_text(path.read_text("utf-8") + f"sound({quote(WORD)}) := self:seg:t.", "utf-8")
    cell = GLOSS.replace('"', '""')
    path.with_suffix(".tsv").write_text(f'root,category,gloss\nk.t.b,past,"{cell}"\n', "utf-8")
    return path


def asked(odd, command, format_name, engine):
    typed = f"ka{WORD}bi" if command == "parse" else "k.t.b+pl"
    options = ("-g", odd, "--format", format_name, "--engine", engine)
    outputs = {run(command, typed, *options).stdout, run(command, *options, input=typed).stdout}
    (output,) = outputs
    assert output.count("\n") == 1
    return output.removesuffix("\n")


@pytest.mark.parametrize("engine", ["compiled", "search"])
@pytest.mark.parametrize("command", ["parse", "generate"])
def test_json_and_tsv_read_back(odd, command, engine):
    (result,) = json.loads(asked(odd, command, "json", engine))["results"]
    assert (result["form"], result["gloss"]) == (f"ka{WORD}bi", GLOSS)
    meant = {"t": "\t", "n": "\n", "\\": "\\"}
    fields = asked(odd, command, "tsv", engine).split("\t")
    fields = [re.sub(r"\\(.)", lambda match: meant[match[1]], field) for field in fields]
    assert (len(fields), fields[1], fields[4]) == (8, f"ka{WORD}bi", GLOSS)


def test_a_bad_word_stays_within_its_line_and_field():
    word = 'a"\\\tb\nc'
    answer = json.loads(run("parse", "-g", TOY, "--format", "json", word).stdout)
    assert (answer["input"], answer["results"]) == (word, [])
    line = run("parse", "-g", TOY, "--format", "tsv", word).stdout
    assert (line.count("\t"), line.count("\n")) == (7, 1)


def test_a_gloss_cannot_steer_the_terminal(odd):
    output = run("generate", "-g", odd, "k.t.b", "pl", "--format", "table").stdout
    assert "[red]" in output
    assert "\x1b" not in output


@pytest.mark.parametrize("command", [["paradigm", "k.t.b"], ["explain", "k.t.b", "past&pl"]])
def test_html_and_latex(odd, command):
    tags, texts, parser = set(), [], HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.add(tag), texts.append
    parser.feed(run(*command, "-g", odd, "--format", "html").stdout)
    assert not tags & {"u", "script"}
    assert f"ka{WORD}bi" in "".join(texts)
    assert "</td><script>x</script>" in "".join(texts)
    latex = run(*command, "-g", odd, "--format", "latex").stdout
    assert r"\textless{}u\textgreater{}\&\{0\}\%\$bi" in latex
    assert r"\textbackslash{}input\{x\} \%s" in latex
    assert r"\input" not in latex


@pytest.mark.parametrize("engine", ENGINES)
def test_no_text_of_a_grammar_is_run(tmp_path, monkeypatch, engine):
    sources = []

    def noted(source):
        sources.append(source)
        return source

    monkeypatch.setattr(codegen, "_compiled", noted)
    code, path = "');zebra(\"", copy_toy(tmp_path)
    text = path.read_text("utf-8").replace("'v'", quote(code))
    for name in ("must", "consonant", "left"):
        text = re.sub(rf"\b{name}\b", quote(name + code), text)
    path.write_text(text.replace("Segment", "Zebra"), "utf-8")
    assert dpm.load(path, engine=engine).generate("k.t.b")[0].form == "kate" + code
    assert sources
    assert not re.search("zebra|['\"]", "".join(sources), re.I)


def test_a_yaml_test_builds_no_object(write, tmp_path):
    made = tmp_path / "made"
    text = f"Tests:\n  one:\n    k.t.b+past+pl: !!python/object/apply:os.mkdir ['{made}']\n"
    assert run("test", "-g", TOY, write(text, "test.yaml")).exit_code == 1
    assert not made.exists()
