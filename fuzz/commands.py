"""The readers that are reached through a command: word lists, tables of lemmas, and text."""

from __future__ import annotations

import itertools
from collections.abc import Iterable

from click.testing import CliRunner

from dpm.cli.main import cli
from fuzz.target import WHOLE, Target


class Commands(Target):
    """The first byte chooses one of `commands`. The rest is its standard input, and its FILE."""

    commands: tuple[str, ...]
    samples: tuple[str, ...]

    def seeds(self) -> Iterable[bytes]:
        for number, sample in itertools.product(range(len(self.commands)), self.samples):
            yield bytes([number]) + sample.encode()
        yield b"\0" + self.samples[0].encode("utf-16")

    def read(self, data: bytes) -> None:
        file = self.path.with_name("fuzzed.txt")
        file.write_bytes(data[1:])
        command = self.commands[sum(data[:1]) % len(self.commands)]
        words = [str(file) if word == "FILE" else word for word in command.split()]
        words += ["-g", str(self.path), "--limit", "candidates=300"]
        CliRunner().invoke(cli, words, input=data[1:], catch_exceptions=False)


class WordLists(Commands):
    """UniMorph files, and the other files that `test` and `learn` read."""

    words = 'lemma form features katev katbi κτβ V PST FUT SG PL ; \t \n , " # ~ - k.t.b Tests:'
    commands = ("test FILE", "learn FILE", "inflect", "learn FILE --no-lexicon --format csv")
    samples = (
        "katev\tkatbi\tV;PST;PL\n\nmatek\twent\tV;SG;FUT\nκτβ\tV;FUT;PL\n",
        'lemma,form,features\nkatev,miktev,"V;FUT;SG"\n',
        "root,category,form\nk.t.b,past&pl,~katbi\nm.t.k,future,-\n",
        "Tests:\n  write:\n    katev+past+pl: [katbi, ~katebi]\n",
    )


class Texts(Commands):
    """Running text, in each format."""

    words = "katev Katbi μικτβι . ! ? - ' \" 3.5 \n \r\n \t \u200f \u0301 \xad \u2028 a@b.c http://"
    commands = tuple(
        f"parse --text --format {name}"
        for name in ("tsv", "json --all", "conllu", "table", "csv --encoding cp1255", "flookup")
    )
    samples = ('Katev, "katbi-miktev" 3.5!\r\n\nκτβι ka\xadtev\u0301? Ma\u200ftki...',)


class Lemmas(Commands):
    """Tables of lemmas and of plain words, for a grammar of several paradigms."""

    source = WHOLE
    words = (
        "lemma root category class principal_parts form gloss derived_from cost noun verb "
        "adjective conjunction pronoun&subject in_i in_un pl: dom tuka katun \t \n , & ; ~"
    )
    commands = (
        "parse domi tukisa man --lexicon FILE --format json",
        "generate --lemma dom --lexicon FILE",
        "export --lexicon FILE",
    )
    samples = (
        "lemma\tcategory\tprincipal_parts\tform\nsok\tnoun\tsokun\t\ntu\tpronoun&object\t\ttan\n",
        'lemma,category,principal_parts,derived_from\nmur,noun,"pl: meri",m.r\nsopa,verb,,\n',
    )


class WholeTexts(Commands):
    """Prose, tokens and CoNLL-U, through rules, compounds and costs."""

    source = WHOLE
    words = "dom tuk is er lu un ne mi man et . - \n \n\n \t _ 1 2 1-2 1.1 # SpaceAfter=No"
    commands = (
        "respell",
        "parse --text --format json --all",
        "parse --text --format cg",
        "parse --text --format conllu --flat-tree",
        "parse --text --input tokens --format conllu",
        "parse --text --input conllu",
        "gloss",
    )
    samples = (
        "Mi netukisa dombalai, et man tukiseri.\n",
        "# text = mi tuka\n1\tmi" + "\t_" * 8 + "\n2-3\tnetuka" + "\t_" * 8 + "\n"
        "2\tne" + "\t_" * 8 + "\n3\ttuka" + "\t_" * 8 + "\n\n",
    )
