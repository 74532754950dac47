"""UD's validator and scorer, and vislcg3, take what dpm prints."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import run

# Processes of their own would not wait for Hebrew to be compiled.
pytestmark = pytest.mark.usefixtures("hebrew")

TEXTS = {
    "hebrew": 'וכשהלכנו, כ\u05bc\u05b8תַב "more" ב-1995 (https://example.org/a|b) 👍🏽.'
    " צחקתי \\ #!\n...\n",
    "turkish": "Okul 3. katta. Evlerimizde 10'un yarısı, %5'i var mı?\n",
}


def program(name, *arguments, **options):
    found = shutil.which(name) or shutil.which(name, path=Path(sys.executable).parent)
    if not found:
        pytest.skip(f"needs {name}")
    done = subprocess.run(
        [found, *map(str, arguments)], capture_output=True, encoding="utf-8", timeout=120, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.mark.parametrize(("grammar", "code"), [("hebrew", "he"), ("turkish", "tr")])
def test_the_validator_passes_the_output(write, grammar, code):
    arguments = ("parse", "-g", grammar, "--format", "conllu")
    for level, options in ((1, []), (2, ["--flat-tree"])):
        printed = run(*arguments, *options, input=TEXTS[grammar]).stdout
        assert printed.count("# text") >= 2
        program("udvalidate", "--lang", code, "--level", level, write(printed, "out.conllu"))


def test_the_validator_has_no_warning_about_hebrew_tags(write):
    text = (
        "כולם ידעו שהמבחן יהיה קשה, אך שום תלמיד לא התכונן אליו. לדבריה, יש להם הרבה ספרים,"
        " וכל אחד צריך לקרוא אותם בביתו עד יום ראשון. מי ראה את שלושת הילדים של זזזז?"
    )
    printed = write(run("parse", "--format", "conllu", "--flat-tree", text).stdout, "out.conllu")
    assert "WARNING" not in program("udvalidate", "--lang", "he", "--level", 4, printed)


@pytest.mark.parametrize("given", ["prose", "conllu"])
def test_the_scorer_gives_scores(write, given):
    gold = (
        "# sent_id = 1\n# text = הלכנו.\n"
        "1\tהלכנו\tהלך\tVERB\t_\t_\t0\troot\t_\tSpaceAfter=No\n"
        "2\t.\t.\tPUNCT\t_\t_\t1\tpunct\t_\t_\n\n"
    )
    text = "הלכנו." if given == "prose" else gold.replace("הלך\tVERB", "_\t_")
    printed = run("parse", "--format", "conllu", "--flat-tree", input=text).stdout
    report = program("udeval", "-v", write(gold, "gold.conllu"), write(printed, "out.conllu"))
    scores = {row[0]: row[-1] for row in map(str.split, report.splitlines())}
    assert scores["Lemmas"] == scores["UPOS"] == "100.00"


def test_vislcg3_applies_rules_to_readings_and_their_clitics(write):
    rules = """
        DELIMITERS = "<.>" ;
        SECTION
        SELECT (fut) IF (-1 ("<מחר>")) ;
        SELECT (past) IF (0/1 (kshe)) ;
    """
    cohorts = run("parse", "--format", "cg", 'מחר נתקשר. כשנתקשר "\\ #.').stdout
    chosen = program("vislcg3", "-g", write(rules, "rules.cg3"), input=cohorts)
    tenses = [line.split()[2] for line in chosen.splitlines() if line.startswith('\t"התקשר"')]
    assert cohorts.count('"התקשר"') == 4 and tenses == ["fut", "past"]
    assert [x for x in chosen.splitlines() if x.startswith('"<')] == [
        x for x in cohorts.splitlines() if x.startswith('"<')
    ]
    assert '\t""" punctuation' in chosen and '\t"\\" punctuation' in chosen
