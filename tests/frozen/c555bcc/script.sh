# A user's script, written against commit c555bcc. Run it in a copy of this folder.
step() { echo "== $1"; }
fields() {
    python -c '
import json, sys
for line in sys.stdin:
    answer = json.loads(line)
    print(*(answer[key] for key in "input kind start end".split()))
    for result in answer["results"]:
        print([result[key] for key in "form root category gloss known lemma pronunciation".split()])'
}

step "clitics, irregular forms and spellings in layers"
printf 'samak\twa&al&sg\nbin\tpl\nkalab+ha+sg+gen\n' | dpm generate -g nouns.mcuf
dpm generate -g nouns.mcuf bin sg --spelling marked_up --format csv
dpm parse -g nouns.mcuf waas-samakati banunaha wabinu --format flookup
dpm parse -g nouns.mcuf wakalabiha --format unimorph

step "running text"
dpm parse -g nouns.mcuf --text --format json 'Wakalabu, 3.5 "samaka" maliku.' | fields
printf 'banuna al-kalabi!\n' | dpm parse -g nouns.mcuf --text --format tsv
printf 'Waas-samaka binatiha, 12. Kalabu maliku?\nbanuna\n' | dpm parse -g nouns.mcuf --format conllu

step glosses
dpm gloss -g nouns.mcuf --sentence 'wakalabatiha samaka'

step "word lists"
dpm inflect -g nouns.mcuf samaka 'N;GEN;PL'
printf 'binu\tN;NOM;PL\nmaliku\tN;PL;GEN\n' | dpm inflect -g nouns.mcuf
dpm learn -g nouns.mcuf --no-lexicon triples.txt > learnt.tsv; echo "status $?"
dpm generate -g nouns.mcuf --no-lexicon --lexicon learnt.tsv malik pl
dpm test -g nouns.mcuf --lexicon learnt.tsv triples.txt >/dev/null; echo "status $?"

step "stress and feet"
printf 'kalatap\ntaːmina\n' | dpm generate -g feet.mcuf --engine search

step workbench
dpm check nouns.mcuf >/dev/null; echo "status $?"
dpm paradigm -g nouns.mcuf --lemma binu --format csv
for format in latex html markdown; do
    dpm paradigm -g nouns.mcuf bin --format $format | grep -q banuna; echo "$format $?"
done
dpm export nouns.mcuf --guesser | grep -c '^LEXICON Root$'
dpm query -g nouns.mcuf 'tag(Text) & pl & nom' | grep -c PL

step "the shipped grammars"
dpm generate h.l.k 've&kshe&b1&past&first&pl' --spelling pointed | cut -f 2-8
dpm generate k.t.b 'b1&(verbal_noun;passive_participle&sg)' --spelling stressed | cut -f 2-4
dpm generate s.b.s.d 'b3&past&third&sg&masc' | cut -f 2-4
dpm parse וכשהלכנו | sed -n 1p
dpm parse -g turkish evlerimizden | sed -n 1p
dpm inflect -g turkish kitap 'N;DAT;SG'
