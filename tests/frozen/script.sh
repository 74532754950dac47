# A user's script, written against commit f510226. Run it in a copy of this folder.
step() { echo "== $1"; }

step compile
dpm compile fixed.mcuf >/dev/null; echo "status $?"

step generate
dpm generate -g fixed.mcuf k.t.b
dpm generate --grammar fixed.mcuf --lemma saʔil future --spelling script --format table
printf 'κτβ\tpast,pl\nm.l.k+future+sg\n\nk.k.b\nlms\n' | dpm generate -g fixed.mcuf --engine guided

step parse
printf 'katbu\nKatav\nqatav\ncatab\nμυσαιλ\nmalku\n\nxyz\n' | dpm parse -g fixed.mcuf --jobs 2
dpm parse -g fixed.mcuf κτβυ --from script --spelling sound --all --format flookup
dpm parse -g fixed.mcuf muktav saʔilu --format unimorph --engine search
dpm parse -g fixed.mcuf katbu --no-lexicon --format json | python -c '
import json, sys
answer = json.load(sys.stdin)
for result in answer["results"]:
    fields = "form root category gloss known lemma pronunciation".split()
    print(answer["input"], [result[field] for field in fields])'

step "roots of open length"
printf 't.a.l.i.m\nkorin\tacc\nmartokantolamin\nn.o.t.i.k.i.r\tsg\n' |
    dpm generate -g open.mcuf --lexicon nouns.csv
printf 'talma\nkorinloro\nronko\n' |
    dpm parse -g open.mcuf --lexicon nouns.csv --encoding utf-8 --limit word_length=100

step "exit statuses"
dpm parse -g fixed.mcuf malku --known >/dev/null; echo "status $?"
dpm generate -g fixed.mcuf k.t.b pats; echo "status $?"

step workbench
dpm test -g fixed.mcuf forms.tsv >/dev/null; echo "status $?"
dpm test -g open.mcuf forms.yaml >/dev/null; echo "status $?"
printf 'root,category,form\nk.t.b,past&pl,katavu\n' > wrong.csv
dpm test -g fixed.mcuf wrong.csv >/dev/null; echo "status $?"
dpm paradigm -g fixed.mcuf k.t.b --format tsv
dpm explain -g fixed.mcuf k.t.b 'past&pl' --format tsv | grep katbu
dpm export fixed.mcuf --format lexc | grep -c '^LEXICON Root$'
dpm info fixed.mcuf --format json | python -c '
import json, sys
info = json.load(sys.stdin)
print([info[key] for key in "cells classes variants spellings readings".split()])'

step "a shipped grammar"
dpm generate g.m.r 'b1&past&third&sg&fem' | cut -f 2-8
