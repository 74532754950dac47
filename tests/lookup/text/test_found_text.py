"""Text as it is found: addresses, emoji, odd hyphens and dots, and stops that end no sentence."""

import json

import pytest

import dpm
from dpm.api import language_of
from dpm.language.text.reading import TextReader
from dpm.lookup.text.sentences import Stops, sentences
from tests.lookup.test_awkward_characters import small
from tests.support import TOY, run

PLAIN = "written('x') := self:seg:segment."


def tokens(grammar, text):
    """The tokens with their kinds, on which Python and the command's extension agree."""
    printed = run("parse", "-g", grammar, "--text", "--format", "json", input=text).stdout
    found = [(line["input"], line["kind"]) for line in map(json.loads, printed.splitlines())]
    assert found == [(token.text, token.kind) for token in dpm.load(grammar).parse_text(text)]
    return found


@pytest.mark.parametrize(
    ("before", "address", "after"),
    [
        ("", "https://example.org/more", ""),
        ("(", "http://example.org/wiki/a_(b)?c=1&d=%20#e", ")."),
        ("ב", "https://example.org/שלום", ","),
        ('"', "www.example.org", '"'),
        ("", "example.co.il", "."),
        ("", "ab.example/more", "!"),
        ("", "example.com.tr'de", ""),
        ("ל-", "more.more+1@example.org", "."),
        ("", "@more_1", ":"),
    ],
)
def test_an_address_is_one_token_and_no_word(before, address, after):
    assert (address, "foreign") in tokens("hebrew", before + address + after)


def test_a_missing_space_makes_no_address():
    assert {kind for _, kind in tokens(TOY, "katbi.Katev k.t.b katbi.mi")} == {
        "word",
        "punctuation",
    }


@pytest.mark.parametrize("emoji", ["👍🏽", "🇮🇱", "👩🏾‍❤️‍👨🏻", "🙂‍↔️", "#️⃣", "🏴\U000e0067\U000e007f"])
def test_an_emoji_is_one_token(emoji):
    assert [text for text, _ in tokens(TOY, f"katbi{emoji}{emoji}")] == ["katbi", emoji, emoji]


@pytest.mark.parametrize("hyphen", "-\u2010\u2011")
def test_every_hyphen_is_the_one_that_the_grammar_spells_with(hyphen):
    [token] = dpm.load("indonesian").parse_text(f"buku{hyphen}buku", guesses="all")
    assert "buku-buku" in [result.form for result in token.results]


def test_a_dotted_capital_i_in_lower_case():
    found = dpm.load("turkish").parse_text("İnsanlar İşe".lower())
    assert [token.results[0].form for token in found] == ["insanlar", "işe"]


@pytest.mark.parametrize("segments", ["ab", "ab'", "ab'0123456789", "ab'0123456789.,%"])
def test_a_number_with_a_suffix_is_a_word(write, segments):
    grammar = small(write, segments, PLAIN)
    for word in ("10'ab", "1990’ba", "%5'a", "3,5'a"):
        assert tokens(grammar, word) == [(word, "word")]
    assert tokens(grammar, "10 %3.5, '7'") == [
        *[("10", "number"), ("%", "punctuation"), ("3.5", "number"), (",", "punctuation")],
        *[("'", "punctuation"), ("7", "number"), ("'", "punctuation")],
    ]


def test_a_digit_that_marks_a_tone_stays_in_its_word(write):
    assert tokens(small(write, "ab12", PLAIN), "ab2a1 2a 21") == [
        *[("ab2a1", "word"), ("2a", "word"), ("21", "number")]
    ]


@pytest.mark.parametrize(
    ("text", "plain", "listed"),
    [
        ("Okul 3. katta.", 1, 1),
        ("Bu 2. Dünya ve II. Murat.", 3, 1),
        ("Yıl 1995. Okul bitti.", 2, 2),
        ("1. Madde", 1, 1),
        ("M. Kemal geldi. Dr. Ay geldi.", 3, 2),
        ("Vb. şeyler (bkz. a.g.e.) var. Ev.", 5, 2),
        ("ev vs., okul", 1, 1),
        ("Dr! Gel.", 2, 2),
    ],
)
def test_where_a_sentence_goes_on(text, plain, listed):
    found = list(TextReader(language_of(dpm.load(TOY))).tokens(text))
    stops = Stops(frozenset(["Dr.", "vb.", "bkz.", "a.g.e."]), ordinals=True)
    assert [len(list(sentences(found, each))) for each in (Stops(), stops, None)] == [
        plain,
        listed,
        1,
    ]


def test_a_sentence_a_line():
    arguments = ("parse", "-g", TOY, "--format", "conllu", "--input", "sentences")
    lines = run(*arguments, input="Katbi. Katev!\nkatbi\n").stdout.splitlines()
    assert [x for x in lines if x.startswith("# text")] == [
        "# text = Katbi. Katev!",
        "# text = katbi",
    ]


def test_a_grammar_lists_its_abbreviations_and_says_how_it_writes_ordinals(write):
    def count(directives):
        grammar = small(write, "ab", PLAIN + directives)
        done = run("parse", "-g", grammar, "--format", "conllu", "Ab. Ba 2. Ba. Ab")
        return done.stdout.count("# text") or done.stderr

    assert count("") == 4
    assert count(":- abbreviations('ab.', 'x.y.').") == 3
    assert count(":- abbreviations('ab.'). :- ordinals('.').") == 2
    assert "'ab' is no word that ends in a full stop" in count(":- abbreviations('ab').")
    assert "only a full stop can mark ordinals" in count(":- ordinals(th).")
