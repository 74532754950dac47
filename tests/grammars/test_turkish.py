"""The Turkish noun. The forms are model-labelled, from general knowledge."""

import pytest

import dpm

LISTED = """
ev	evlerimizden	N;ABL;PL;PSS1P
göz	gözünüzü	N;ACC;SG;PSS2P
oda	odasına	N;DAT;SG;PSS3S
oda	odanın	N;GEN;SG
oda	odaları	N;NOM;SG;PSS3P
oda	odaları	N;NOM;PL;PSS3P
oda	odasıyla	N;INS;SG;PSS3S
kitap	kitapta	N;LOC;SG
kitap	kitabım	N;NOM;SG;PSS1S
top	topu	N;ACC;SG
renk	rengi	N;ACC;SG
hukuk	hukuka	N;DAT;SG
burun	burnum	N;NOM;SG;PSS1S
burun	burundan	N;ABL;SG
vakit	vakti	N;ACC;SG
kayıt	kaydı	N;ACC;SG
hak	hakkı	N;ACC;SG
hak	haklar	N;NOM;PL
ret	reddi	N;ACC;SG
saat	saatlerde	N;LOC;PL
rol	rolü	N;ACC;SG
su	suyum	N;NOM;SG;PSS1S
su	suyun	N;GEN;SG
su	suda	N;LOC;SG
buzdolabı	buzdolapları	N;NOM;PL
buzdolabı	buzdolabında	N;LOC;SG
buzdolabı	buzdolabım	N;NOM;SG;PSS1S
meyve suyu	meyve suları	N;NOM;PL
öğrenci	öğrenciyim	N;ARGNO1S;SG;PRS
çocuk	çocuktuk	N;ARGNO1P;SG;PST
çocuk	çocuklardı	N;ARGNO3P;PL;PST
anne	anneymişsiniz	N;ARGNO2P;SG;LGSPEC02
ev	evimdeydiler	N;ARGNO3P;LOC;SG;PSS1S;PST
"""
GUESSED = """
kedi	kedide	N;LOC;SG
kayısı	kayısıya	N;DAT;SG
bardak	bardağı	N;ACC;SG
ok	oku	N;ACC;SG
ahenk	ahengi	N;ACC;SG
bilet	bileti	N;ACC;SG
oksit	oksidi	N;ACC;SG
kristal	kristaller	N;NOM;PL
sandal	sandallar	N;NOM;PL
cemaat	cemaati	N;ACC;SG
diyalog	diyaloğu	N;ACC;SG
dükkân	dükkânı	N;ACC;SG
Ankaralı	Ankaralılar	N;NOM;PL
e-posta	e-postam	N;NOM;SG;PSS1S
yeşil ok	yeşil oku	N;ACC;SG
otobüs durağı	otobüs durakları	N;NOM;PL
çay kutusu	çay kutuları	N;NOM;PL
elma ağacı	elma ağaçlarında	N;LOC;PL
Türk kahvesi	Türk kahvesini	N;ACC;SG
serbest gazeteci	serbest gazeteciler	N;NOM;PL
"""


def inflected(grammar, table, guesses):
    rows = [line.split("\t") for line in table.strip().split("\n")]
    made = [[lemma, grammar.inflect(lemma, f, guesses=guesses), f] for lemma, _, f in rows]
    return made, rows


@pytest.fixture(scope="module")
def turkish():
    return dpm.load("turkish")


def test_listed_nouns(turkish):
    made, expected = inflected(turkish, LISTED, "none")
    assert made == expected


def test_a_guess_takes_the_likeliest_class(turkish):
    made, expected = inflected(turkish, GUESSED, "fallback")
    assert made == expected
