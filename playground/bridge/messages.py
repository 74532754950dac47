"""dpm's messages point to its commands and options. On the page they point to the page."""

from __future__ import annotations

import re


def _command(name: str) -> str:
    return rf"(?:`dpm {name}[^`]*`|<code>dpm {name}.*?</code>)"


_REWRITES = (
    (_command("explain") + " searches further", "A form under “Why not” is sought further"),
    (_command("explain"), "the tableau"),
    (_command("check") + " finds", "Problems lists"),
    (_command("info") + " lists the types", "the lists under Tableau have the types"),
    (rf"only {_command('generate')} and {_command('test')} take", "only expected forms take"),
    (r"; try --lemma [^\n<]*", "; give its root"),
    (r"; raise (?:it with --limit \w+=N|--max to see all)", ""),
    (r" --no-lexicon lifts that\.", ""),
    (r"/dpm/(?=grammars/)", ""),
)


def for_the_page(message: str) -> str:
    """Takes text or HTML."""
    for pattern, replacement in _REWRITES:
        message = re.sub(pattern, replacement, message)
    return message
