"""Whatever is in build/, and however a compile ends, the next answer is right."""

import os
import pickle
import random
import shutil
import signal
import sys
from pathlib import Path

import pytest

import dpm
from dpm.oracle import sealed
from dpm.oracle.build import OracleBuild
from tests import children
from tests.children import needs_linux
from tests.support import ROOT, copy_toy, needs_pynini, run

RIGHT = ["katev", "katbi", "miktev", "miktevi"], ["k.ʔ.b"]
EDITED = ["katev", "katevi", "mikatev", "mikatevi"], ["k.ʔ.b"]


def answers(path, engine="compiled"):
    grammar = dpm.load(path, engine=engine)
    return [r.form for r in grammar.generate("k.t.b")], [r.root for r in grammar.parse("kaʔev")]


def edit(path):
    path.write_text(path.read_text("utf-8").replace("~ʔ", "~(k ; t)"), "utf-8")


def contents(folder):
    return {file: file.read_bytes() for file in sorted(folder.rglob("*")) if file.is_file()}


@pytest.fixture
def toy(tmp_path, monkeypatch, capsys):
    """A compiled copy of the toy grammar, with a user's cache folder of its own."""
    monkeypatch.setattr("platformdirs.user_cache_dir", lambda name: str(tmp_path / "user"))
    path = copy_toy(tmp_path)
    assert answers(path) == RIGHT
    capsys.readouterr()
    return path


@pytest.fixture
def build(toy):
    return toy.parent / "build"


DAMAGE = {
    "empty": lambda data: b"",
    "cut in its prefix": lambda data: data[:15],
    "cut in half": lambda data: data[: len(data) // 2],
    "longer": lambda data: data + b"\0",
    "zeros": lambda data: bytes(len(data)),
    "a pickle": lambda data: pickle.dumps(print),
    "line ends converted": lambda data: data.replace(b"\n", b"\r\n"),
}


@pytest.mark.parametrize("suffix", ["dpm", pytest.param("fst", marks=needs_pynini)])
@pytest.mark.parametrize("kind", DAMAGE)
def test_a_damaged_file_is_rebuilt_once(toy, build, capsys, kind, suffix):
    file = build / f"toy.{suffix}"
    file.write_bytes(DAMAGE[kind](file.read_bytes()))
    assert answers(toy, "guided") == answers(toy) == RIGHT
    assert capsys.readouterr().err.count("dpm: compiling") == 1


@needs_pynini
@pytest.mark.parametrize("suffixes", [["dpm"], ["fst"], ["dpm", "fst"]])
def test_the_files_of_another_grammar_are_not_used(toy, build, write, suffixes):
    other = write(toy.read_text("utf-8"), "other.mcuf")
    edit(other)
    assert answers(other) == EDITED
    for suffix in suffixes:
        shutil.copy(build / f"other.{suffix}", build / f"toy.{suffix}")
    assert answers(toy, "guided") == answers(toy) == RIGHT


@pytest.mark.parametrize("make", ["mkdir", pytest.param("mkfifo", marks=needs_linux)])
def test_something_that_is_no_file_has_the_name(toy, build, make):
    (build / "toy.dpm").unlink()
    getattr(os, make)(build / "toy.dpm")
    assert answers(toy) == RIGHT


def test_an_edit_is_seen_although_size_and_time_are_the_same(toy):
    before = toy.stat()
    toy.write_text(toy.read_text("utf-8").replace("sound('v')", "sound('w')"), "utf-8")
    os.utime(toy, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert dpm.load(toy).generate("k.t.b")[0].form == "katew"


def test_a_new_file_that_hides_a_shipped_include_is_seen(toy, write, monkeypatch):
    shipped = write("", "shipped/more.mcuf").parent
    monkeypatch.setattr("dpm.mcuf.locate._SHIPPED_FOLDERS", (str(shipped),))
    main = write(":- include('toy'). :- include('more').", "main.mcuf")
    assert answers(main) == RIGHT
    write("sound('d') := self:seg:t.", "more.mcuf")
    assert answers(main)[0][0] == "kadev"


@pytest.mark.parametrize(
    "file", ["__init__.py", "mcuf/syntax.lark", "morphology/ranking.py", "oracle/guards.py"]
)
def test_an_oracle_of_other_code_is_compiled_again(toy, monkeypatch, capsys, file):
    skipped = shutil.ignore_patterns("__pycache__")
    copy = shutil.copytree(ROOT / "dpm", toy.parent / "dpm", ignore=skipped)
    assert sealed._checksum_of_code(copy) == sealed._MAKER
    (copy / file).write_bytes((copy / file).read_bytes() + b"\n")
    monkeypatch.setattr(sealed, "_MAKER", sealed._checksum_of_code(copy))
    assert answers(toy) == RIGHT
    assert "its oracle is from another version of dpm" in capsys.readouterr().err


class Rebuilding(Exception):
    pass


def test_a_thousand_changed_bytes(toy, build, monkeypatch):
    """Most runs end where the compile would start. DPM_REBUILD_EVERY=1 lets each go on."""
    every = int(os.environ.get("DPM_REBUILD_EVERY", "100"))
    sound, rng = contents(build), random.Random(7)
    # The first bytes hold the checksum and the sizes, so none of them is left to chance.
    places = [(file, at) for file in sound for at in range(40)]
    anywhere = [(file, at) for file in sound for at in range(40, len(sound[file]))]

    def stop(*arguments):
        raise Rebuilding

    for number, (file, at) in enumerate(places + rng.sample(anywhere, 1000 - len(places))):
        data = bytearray(sound[file])
        data[at] ^= rng.randrange(1, 256)
        file.write_bytes(data)
        with monkeypatch.context() as patch:
            if number % every:
                patch.setattr(OracleBuild, "_compile", stop)
            try:
                assert answers(toy, rng.choice(["guided", "compiled"])) == RIGHT
            except Rebuilding:
                file.write_bytes(sound[file])
        assert contents(build) == sound, (file, at)


def test_a_link_in_build_is_left_alone(toy, build, tmp_path):
    mine = tmp_path / "mine"
    mine.mkdir()
    (mine / "analyser.fst").write_text("precious")
    (build / "toy.shapes").symlink_to(mine)
    assert run("compile", toy).exit_code == 0
    assert (mine / "analyser.fst").read_text() == "precious"


@needs_linux
def test_compiles_at_once(toy, build, capsys):
    names = sorted(contents(build))
    shutil.rmtree(build)

    def work():
        return [(run("compile", toy).exit_code, answers(toy, "guided")) for _ in range(3)]

    for value in [children.start(work) for _ in range(3)]:
        assert value() == [(0, RIGHT)] * 3
    assert (answers(toy), sorted(contents(build))) == (RIGHT, names)
    assert capsys.readouterr().err == ""


@needs_linux
@pytest.mark.parametrize("renamed", [0, pytest.param(1, marks=needs_pynini)])
def test_a_kill_in_mid_write(toy, build, renamed):
    def work():
        replace, done = os.replace, []

        def replace_or_die(*paths):
            if len(done) == renamed:
                os.kill(os.getpid(), signal.SIGKILL)
            done.append(replace(*paths))

        os.replace = replace_or_die
        return answers(toy)

    edit(toy)
    assert children.start(work)() is None
    assert list(build.glob("*.tmp"))
    assert answers(toy, "guided") == EDITED
    assert not list(build.glob("*.tmp"))


@needs_linux
def test_a_full_disk(toy, build):
    def work():
        # Python would keep the truncated bytecode of whatever it imports under the cap.
        sys.dont_write_bytecode = True
        children.cap("FSIZE", 100)
        results = run("generate", "-g", toy, "k.t.b", "past&pl"), run("compile", toy)
        return [(result.exit_code, result.stdout, result.stderr) for result in results]

    before = contents(build)
    edit(toy)
    (status, output, said), (compile_status, _, _) = children.start(work)()
    assert (status, output.split("\t")[1], compile_status) == (0, "katevi", 2)
    assert "the oracle cannot be kept" in said
    assert contents(build) == before
    assert answers(toy) == EDITED


def test_beside_a_read_only_grammar_the_users_cache_serves(toy, build, monkeypatch, capsys):
    # Permissions would not stop root.
    def read_only(path, mode="r", *rest, **options):
        if "r" not in mode and build in Path(path).parents:
            raise PermissionError(13, "Permission denied", path)
        return open(path, mode, *rest, **options)

    monkeypatch.setattr(sealed, "open", read_only, raising=False)
    before = contents(build)
    edit(toy)
    assert answers(toy) == answers(toy) == EDITED
    assert capsys.readouterr().err.count("dpm: ") == 1
    assert contents(build) == before
    assert list((toy.parent / "user").rglob("toy.dpm"))


def test_with_nowhere_to_write_it_still_answers(toy, build, capsys):
    shutil.rmtree(build)
    for name in ("build", "user"):
        (toy.parent / name).write_text("a file")
    assert answers(toy) == RIGHT
    assert "the oracle cannot be kept, so the next run compiles again" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["clauses", "trie0", "guards"])
def test_a_section_that_is_read_on_demand_is_checked_then(toy, build, capsys, monkeypatch, name):
    monkeypatch.setattr(sealed, "SMALL", 0)
    file = build / "toy.dpm"
    data, place = bytearray(file.read_bytes()), sealed.read(str(file))[1].places[name]
    data[place.start] ^= 1
    file.write_bytes(data)
    assert answers(toy) == answers(toy, "guided") == RIGHT
    assert capsys.readouterr().err.count("its oracle is damaged") == 1


@needs_linux
def test_a_grammar_in_use_outlives_its_files(toy, build, capsys, monkeypatch):
    monkeypatch.setattr(sealed, "SMALL", 0)
    grammar = dpm.load(toy)
    edit(toy)
    assert answers(toy) == EDITED
    assert [r.form for r in grammar.generate("k.t.b")] == RIGHT[0]
    assert [r.root for r in grammar.parse("kaʔev")] == RIGHT[1]
