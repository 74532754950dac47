"""Hebrew stress and pointing. The forms are model-labelled from general knowledge."""

import pytest

from dpm.lookup.results import label_of
from dpm.workbench.test.judging import check_form

# The cells that a root class can tell apart, and a verb of each binyan and class in them.
CELLS = [
    "past&third&sg&masc",
    "past&third&sg&fem",
    "past&first&sg",
    "pres&sg&fem",
    "fut&third&sg&masc",
    "fut&third&pl&masc",
]
STRESSED = """
g.m.r b1 gaˈmar gamˈra gaˈmarti goˈmeret jigˈmor jigmeˈru
g.m.r b2 nigˈmar nigmeˈra nigˈmarti nigˈmeret jigaˈmer jigamˈru
d.b.r b3 diˈber dibˈra diˈbarti medaˈberet jedaˈber jedabˈru
d.b.r b4 duˈbar dubˈra duˈbarti meduˈberet jeduˈbar jedubˈru
k.t.b b5 hiχˈtiv hiχˈtiva hiχˈtavti maχtiˈva jaχˈtiv jaχˈtivu
k.t.b b6 huχˈtav huχteˈva huχˈtavti muχˈtevet juχˈtav juχteˈvu
ʃ.m.ʃ b7 hiʃtaˈmeʃ hiʃtamˈʃa hiʃtaˈmaʃti miʃtaˈmeʃet jiʃtaˈmeʃ jiʃtamˈʃu
ʕ.b.d b1 ʔaˈvad ʔavˈda ʔaˈvadti ʔoˈvedet jaʔaˈvod jaʔavˈdu
ʃ.ʔ.l b1 ʃaˈʔal ʃaʔaˈla ʃaˈʔalti ʃoˈʔelet jiʃˈʔal jiʃʔaˈlu
ʃ.l.ħ b1 ʃaˈlaχ ʃalˈχa ʃaˈlaχti ʃoˈlaχat jiʃˈlaχ jiʃleˈχu
b.ṭ.ħ b5 hivˈtiaχ hivˈtiχa hivˈtaχti mavtiˈχa javˈtiaχ javˈtiχu
b.r.k b3 beˈreχ berˈχa beˈraχti mevaˈreχet jevaˈreχ jevarˈχu
m.ts.ʔ b1 maˈtsa matsˈʔa maˈtsati moˈtset jimˈtsa jimtseˈʔu
q.n.h b1 kaˈna kanˈta kaˈniti koˈna jikˈne jikˈnu
q.n.h b2 nikˈna nikneˈta nikˈneti nikˈnet jikaˈne jikaˈnu
p.n.h b5 hifˈna hifneˈta hifˈneti mafˈna jafˈne jafˈnu
n.p.l b1 naˈfal nafˈla naˈfalti noˈfelet jiˈpol jipˈlu
n.p.l b5 hiˈpil hiˈpila hiˈpalti mapiˈla jaˈpil jaˈpilu
j.ʃ.b b1 jaˈʃav jaʃˈva jaˈʃavti joˈʃevet jeˈʃev jeʃˈvu
j.r.d b5 hoˈrid hoˈrida hoˈradti moriˈda joˈrid joˈridu
q.w.m b1 ˈkam ˈkama ˈkamti kaˈma jaˈkum jaˈkumu
s.w.g b2 naˈsog naˈsoga naˈsogti nesoˈga jiˈsog jiˈsogu
q.w.m b5 heˈkim heˈkima heˈkamti mekiˈma jaˈkim jaˈkimu
q.w.m b6 huˈkam hukˈma huˈkamti muˈkemet juˈkam jukˈmu
s.b.b b5 heˈsev heˈseba heˈsavti mesiˈba jaˈsev jaˈsebu
n.d.d b1 naˈdad nadeˈda naˈdadti noˈdedet jinˈdod jindeˈdu
q.w.m.m b7 hitkoˈmem hitkomeˈma hitkoˈmamti mitkoˈmemet jitkoˈmem jitkomeˈmu
t.r.g.m b3 tirˈgem tirgeˈma tirˈgamti metarˈgemet jetarˈgem jetargeˈmu
ṭ.l.g.r.p b3 tilˈgref tilgreˈfa tilˈgrafti metalˈgrefet jetalˈgref jetalgreˈfu
"""
POINTED = """
k.t.b b1 כָּתַב כָּתְבָה כָּתַבְתִּי כּוֹתֶבֶת יִכְתֹּב יִכְתְּבוּ
k.t.b b2 נִכְתַּב נִכְתְּבָה נִכְתַּבְתִּי נִכְתֶּבֶת יִכָּתֵב יִכָּתְבוּ
d.b.r b3 דִּבֵּר דִּבְּרָה דִּבַּרְתִּי מְדַבֶּרֶת יְדַבֵּר יְדַבְּרוּ
d.b.r b4 דֻּבַּר דֻּבְּרָה דֻּבַּרְתִּי מְדֻבֶּרֶת יְדֻבַּר יְדֻבְּרוּ
k.t.b b5 הִכְתִּיב הִכְתִּיבָה הִכְתַּבְתִּי מַכְתִּיבָה יַכְתִּיב יַכְתִּיבוּ
k.t.b b6 הֻכְתַּב הֻכְתְּבָה הֻכְתַּבְתִּי מֻכְתֶּבֶת יֻכְתַּב יֻכְתְּבוּ
z.q.n b7 הִזְדַּקֵּן הִזְדַּקְּנָה הִזְדַּקַּנְתִּי מִזְדַּקֶּנֶת יִזְדַּקֵּן יִזְדַּקְּנוּ
ʕ.b.d b1 עָבַד עָבְדָה עָבַדְתִּי עוֹבֶדֶת יַעֲבֹד יַעַבְדוּ
ʃ.ʔ.l b1 שָׁאַל שָׁאֲלָה שָׁאַלְתִּי שׁוֹאֶלֶת יִשְׁאַל יִשְׁאֲלוּ
b.ṭ.ħ b5 הִבְטִיחַ הִבְטִיחָה הִבְטַחְתִּי מַבְטִיחָה יַבְטִיחַ יַבְטִיחוּ
b.r.k b3 בֵּרֵךְ בֵּרְכָה בֵּרַכְתִּי מְבָרֶכֶת יְבָרֵךְ יְבָרְכוּ
m.ts.ʔ b1 מָצָא מָצְאָה מָצָאתִי מוֹצֵאת יִמְצָא יִמְצְאוּ
ʕ.ś.h b1 עָשָׂה עָשְׂתָה עָשִׂיתִי עוֹשָׂה יַעֲשֶׂה יַעֲשׂוּ
n.t.n b1 נָתַן נָתְנָה נָתַתִּי נוֹתֶנֶת יִתֵּן יִתְּנוּ
j.ʃ.b b1 יָשַׁב יָשְׁבָה יָשַׁבְתִּי יוֹשֶׁבֶת יֵשֵׁב יֵשְׁבוּ
q.w.m b1 קָם קָמָה קַמְתִּי קָמָה יָקוּם יָקוּמוּ
s.b.b b5 הֵסֵב הֵסֵבָּה הֵסַבְתִּי מְסִבָּה יָסֵב יָסֵבּוּ
t.r.g.m b3 תִּרְגֵּם תִּרְגְּמָה תִּרְגַּמְתִּי מְתַרְגֶּמֶת יְתַרְגֵּם יְתַרְגְּמוּ
"""
# Every other suffix, the verb's nouns and participles, and verbs made from nouns.
OTHERS = """
g.m.r b1&past&second&sg&masc gaˈmarta גמרת גָּמַרְתָּ
g.m.r b1&past&second&sg&fem gaˈmart גמרת גָּמַרְתְּ
g.m.r b1&past&first&pl gaˈmarnu גמרנו גָּמַרְנוּ
g.m.r b1&past&second&pl&masc gaˈmartem גמרתם גְּמַרְתֶּם
g.m.r b1&past&second&pl&fem gaˈmarten גמרתן גְּמַרְתֶּן
g.m.r b1&fut&second&sg&fem tigmeˈri תגמרי תִּגְמְרִי
g.m.r b1&fut&third&formal tigˈmorna תגמורנה תִּגְמֹרְנָה
g.m.r b1&imperative&sg&masc ˈgmor גמור גְּמֹר
g.m.r b1&pres&pl&masc gomˈrim גומרים גּוֹמְרִים
g.m.r b1&pres&pl&fem gomˈrot גומרות גּוֹמְרוֹת
q.n.h b1&imperative&pl&masc ˈknu קנו קְנוּ
q.n.h b1&infinitive likˈnot לקנות לִקְנוֹת
j.ʃ.b b1&infinitive laˈʃevet לשבת לָשֶׁבֶת
s.w.g b2&infinitive laˈseget לסגת לָסֶגֶת
ʔ.k.l b1&fut&third&sg&masc joˈχal יאכל יֹאכַל
q.w.m b5&past&first&sg&alternative hakiˈmoti הקימותי הֲקִימוֹתִי
q.w.m b5&past&second&sg&fem&alternative hakiˈmot הקימות הֲקִימוֹת
ʃ.l.ħ b1&past&second&sg&fem&alternative ʃaˈlaχat שלחת שָׁלַחַתְּ
k.t.b passive_participle&sg&masc kaˈtuv כתוב כָּתוּב
k.t.b passive_participle&sg&fem ktuˈva כתובה כְּתוּבָה
j.d.ʕ passive_participle&sg&masc jaˈdua ידוע יָדוּעַ
ʕ.ś.h passive_participle&pl&masc ʔasuˈjim עשויים עֲשׂוּיִים
k.t.b passive_construct&sg&fem ktuˈvat כתובת כְּתוּבַת
ʃ.m.r b1&construct&pl&masc ʃomˈrej שומרי שׁוֹמְרֵי
k.t.b b2&construct&pl&masc niχteˈvej נכתבי נִכְתְּבֵי
q.w.m b5&construct&sg&fem mekiˈmat מקימת מְקִימַת
k.t.b b1&verbal_noun ktiˈva כתיבה כְּתִיבָה
q.n.h b1&verbal_noun kniˈja קנייה קְנִיָּה
r.w.ts b1&verbal_noun riˈtsa ריצה רִיצָה
ʔ.b.q b2&verbal_noun heʔavˈkut היאבקות הֵאָבְקוּת
d.b.r b3&verbal_noun diˈbur דיבור דִּבּוּר
g.l.h b3&verbal_noun giˈluj גילוי גִּלּוּי
m.l.ʔ b3&verbal_noun miˈluj מילוי מִלּוּי
t.r.g.m b3&verbal_noun tirˈgum תרגום תִּרְגּוּם
k.t.b b5&verbal_noun haχtaˈva הכתבה הַכְתָּבָה
q.w.m b5&verbal_noun hakaˈma הקמה הֲקָמָה
ʕ.w.r b5&verbal_noun heʔaˈra הערה הֶעָרָה
ʃ.w.h b5&verbal_noun haʃvaˈʔa השוואה הַשְׁוָאָה
k.t.b b7&verbal_noun hitkatˈvut התכתבות הִתְכַּתְּבוּת
ʔ.h.b b1&verbal_noun ʔahaˈva אהבה אַהֲבָה
s.n.k.r.n b3&past&third&sg&masc sinˈχren סנכרן סִנְכְרֵן
k.k.b b3&past&third&sg&masc kiˈχev כיכב כִּכֵב
s.b.s.d b3&fut&third&sg&masc jesabˈsed יסבסד יְסַבְּסֵד
z.p.z.p b3&past&first&sg zipˈzapti זפזפתי זִפְּזַפְּתִּי
p.ʃ.l b3&past&third&sg&masc piˈʃel פישל פִּשֵּׁל
p.ʃ.l b3&past&first&sg&alternative fiˈʃalti פישלתי פִשַּׁלְתִּי
"""


def rows(text):
    lines = [line.split() for line in text.strip().splitlines()]
    return [pytest.param(root, rest[0], rest[1:], id=f"{root}-{rest[0]}") for root, *rest in lines]


def check(grammar, root, category, spelling, expected):
    first = grammar.generate(root, category, spelling=spelling)[0]
    assert first.form == expected
    found = (label_of(r).cells for r in grammar.parse(expected) if r.root == root)
    assert any(cells & label_of(first).cells for cells in found), expected


@pytest.mark.parametrize(("root", "binyan", "forms"), rows(STRESSED))
def test_stress(hebrew, root, binyan, forms):
    for cell, form in zip(CELLS, forms, strict=True):
        check(hebrew, root, f"{binyan}&{cell}", "stressed", form)


@pytest.mark.parametrize(("root", "binyan", "forms"), rows(POINTED))
def test_pointing(hebrew, root, binyan, forms):
    for cell, form in zip(CELLS, forms, strict=True):
        check(hebrew, root, f"{binyan}&{cell}", "pointed", form)


@pytest.mark.parametrize(("root", "category", "forms"), rows(OTHERS))
def test_other_cells(hebrew, root, category, forms):
    for spelling, form in zip(("stressed", "hebrew", "pointed"), forms, strict=True):
        check(hebrew, root, category, spelling, form)


@pytest.mark.parametrize("root", sorted({row.values[0] for row in rows(STRESSED)}))
def test_every_form_is_its_ipa_with_one_stress(hebrew, root):
    for result in hebrew.generate(root, spelling="stressed"):
        assert result.form.replace("ˈ", "", 1) == result.pronunciation != result.form


@pytest.mark.parametrize(("word", "form"), [("גָּמְרָה", "גמרה"), ("gamˈra", "gamra")])
def test_points_and_stress_are_printed_only_on_request(hebrew, word, form):
    assert [result.form for result in hebrew.parse(word)] == [form]


@pytest.mark.parametrize(
    ("spelling", "form", "right"),
    [
        ("pointed", "דִּבֵּר", True),
        ("pointed", "דִיבֶר", True),
        ("pointed", "דֻּבַּר", False),
        ("stressed", "diˈber", True),
        ("stressed", "ˈdiber", False),
        ("stressed", "diber", False),
    ],
)
def test_a_table_is_lenient_with_points_and_strict_with_stress(hebrew, spelling, form, right):
    found = check_form(hebrew._session, "d.b.r", "b3&past&third&sg&masc", form, spelling)
    assert found.generated == right
