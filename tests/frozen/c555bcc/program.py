"""A user's program, written against commit c555bcc. Run it in a copy of this folder."""

import pickle
from pathlib import Path

import openpyxl

import dpm
from dpm import Problem, Report, Token, Verdict, check

FIELDS = ("form", "root", "category", "gloss", "known", "lemma", "pronunciation")


def show(results):
    for result in results:
        print(*(repr(getattr(result, field)) for field in FIELDS))


def show_problems(verdict):
    assert isinstance(verdict, Verdict) and isinstance(verdict, Report)
    errors = [problem for problem in verdict.problems if problem.severity == "error"]
    assert all(isinstance(problem, Problem) and problem.message for problem in errors)
    print(bool(verdict), [(Path(problem.file).name, problem.line) for problem in errors])


nouns = dpm.load("nouns.mcuf")
print(nouns.spellings)
show(nouns.generate("samak", "wa&ha&pl", spelling="marked_up"))
show(nouns.parse("al-kalabati"))

print("== running text")
tokens = nouns.parse_text("Wabanuna: 7 maliku!", spelling="plain", guesses="none")
for token in pickle.loads(pickle.dumps(tokens)):
    assert isinstance(token, Token)
    print(token.text, token.start, token.end, token.kind)
    show(token.results)

print("== inflection")
print(nouns.inflect("samaka", "N;PL;NOM"), nouns.inflect("maliku", "N;GEN;SG", guesses="none"))
print(nouns.inflect(lemma="kalabu", features="N;GEN;SG", spelling="marked_up"))

print("== reports, whose wording may change")
reports = {
    "banuna": nouns.paradigm(lemma="binu", category="pl"),
    "kalabati": nouns.explain("kalab", "pl&gen"),
    "kalabatu": nouns.explain("kalabatu"),
    "dog": nouns.gloss("wakalabu samaki", spelling="plain"),
}
for word, report in reports.items():
    texts = [str(report), report._repr_html_(), *map(report.render, ("text", "latex", "html"))]
    print(isinstance(report, Report), [word in text for text in texts])

print("== verdicts")
show_problems(check("nouns.mcuf", lexicons=[], use_lexicon=True))
Path("broken.mcuf").write_text(":- paradigm(noun).\nsegment = a | .", encoding="utf-8")
print(bool(check("broken.mcuf")), check("broken.mcuf").problems[0].column)
Path("forms.csv").write_text("root,category,form\nbin,pl&nom,banuna\nbin,sg&gen,bina\n", "utf-8")
show_problems(nouns.test("forms.csv", spelling="plain", allow_extra=True))

print("== a workbook")
book = openpyxl.Workbook()
book.active.append(["Notes from the field"])
sheet = book.create_sheet()
for row in (["Root", "Class", "Gloss"], ["malik", "u_stem", "ruler"], ["amir", None, "prince"]):
    sheet.append(row)
sheet.merge_cells("B2:B3")
book.save("more.xlsx")
show(dpm.load("nouns.mcuf", lexicons=["more.xlsx"]).generate("malik", "sg"))

print("== a loan in a table of Hebrew verbs")
Path("verbs.csv").write_text("root,category,class\nd.b.g.b,b3,strong\n", "utf-8")
show(dpm.load("hebrew", lexicons=["verbs.csv"]).generate("d.b.g.b", "past&third&sg&masc"))
