"""A user's program, written against commit f510226. Run it in a copy of this folder."""

import dataclasses
import pickle
from pathlib import Path

import dpm
from dpm import DpmError, FileError, Grammar, GrammarError, InputError, LimitError, Result, load

FIELDS = ("form", "root", "category", "gloss", "known", "lemma", "pronunciation")


def show(title, results):
    print("==", title)
    assert type(results) is list
    for result in results:
        assert isinstance(result, Result)
        print(*(repr(getattr(result, field)) for field in FIELDS))


def refusal(call, *arguments, **options):
    try:
        call(*arguments, **options)
    except DpmError as error:
        kinds = (FileError, GrammarError, InputError, LimitError)
        return [kind.__name__ for kind in kinds if isinstance(error, kind)]
    return "no error"


verbs = load("fixed.mcuf")
print(isinstance(verbs, Grammar), verbs.spellings, isinstance(dpm.__version__, str))
show("a paradigm", verbs.generate("s.ʔ.l"))
show("by keywords", verbs.generate(root="ktb", category="future & pl", spelling="script"))
show("by lemma", verbs.generate(category="command", lemma="katav"))
show("a guess", verbs.generate("m.l.k", "past"))
show("no guess", verbs.generate("m.l.k", "past", guesses="none"))
show("a word", verbs.parse("muktav"))
show("with guesses", verbs.parse(word="κτβυ", spelling="sound", guesses="all"))
show("no word", verbs.parse("ktb"))
show("a copy", pickle.loads(pickle.dumps(verbs)).parse("lamsu"))

first = verbs.parse("katbu")[0]
print(first == verbs.parse("katbu")[0], len({first, verbs.parse("katbu")[0]}))
print(tuple(field.name for field in dataclasses.fields(first))[: len(FIELDS)] == FIELDS)
print(pickle.loads(pickle.dumps(first)) == first, dataclasses.replace(first, gloss="pen").gloss)

for engine in ("compiled", "guided", "search"):
    nouns = load(
        grammar=Path("open.mcuf"),
        engine=engine,
        lexicons=["nouns.csv"],
        use_lexicon=False,
        encoding="utf-8",
        limits={"word_length": 30},
    )
    show(f"open roots, {engine}", nouns.generate("korin", "acc") + nouns.parse("talimlar"))

Path("broken.mcuf").write_text("segment = a | .", encoding="utf-8")
print(refusal(load, "broken.mcuf"))
print(refusal(load, "fixed.mcuf", lexicons=["absent.tsv"]))
print(refusal(verbs.generate, "k.t.b", "pats"))
print(refusal(nouns.parse, "ta" * 20))

hebrew = dpm.load()
print(hebrew.generate("g.m.r", "b1&fut&third&pl&masc")[0].form)
print(hebrew.generate("g.m.r", "b1&past&third&sg&fem", spelling="hebrew")[0].form)
print(hebrew.parse("jigamru")[0].root, hebrew.parse("jigamru")[0].gloss)
