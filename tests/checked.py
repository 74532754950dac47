"""A small grammar on the prosody library, checked after one edit."""

from dpm.lookup.settings import settings_for
from dpm.workbench.whole.checking import check

SMALL = """\
:- include('prosody').
:- paradigm(verb).
segment = vowel | consonant.
vowel = a | i.
consonant = k | t | m.
categories = past | future.
syllabic := vowel.
nonsyllabic := consonant.
shape := onset_required & no_clusters.
stem([C1, V, C2, C3], More) := segments([C1, V, C2], x_0(is(i), obl(is(C3), More))).
suffix := cat:past & segments([m, i], end).
suffix := cat:future & obl(is(a), end).
verb(Root, Category) := word & cat:Category & stem(Root, suffix).
"""


class Checked:
    def __init__(self, write, old, new):
        assert old in SMALL
        self.text = SMALL.replace(old, new, 1)
        self.path = write(self.text)
        settings = settings_for(str(self.path), "search", (), True, None, {})
        self.findings = check(settings, lambda stage, count: None).diagnostics
        self._edit = SMALL.index(old)

    def place(self, text):
        """The line and column of a text: the first from the edit on, or else the last before it."""
        at = self.text.find(text, self._edit)
        before = self.text[: at if at >= 0 else self.text.rindex(text)]
        return before.count("\n") + 1, len(before.rpartition("\n")[2]) + 1
