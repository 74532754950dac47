"""Reading an export back, where foma is not needed."""

import re


def exported_pairs(lexc):
    """The analyses and forms of a lexc source."""

    def sides(entry):
        found = re.findall(r"%.|.", entry)
        at = found.index(":")
        return ["".join(s[-1] for s in side if s != "0") for side in (found[:at], found[at + 1 :])]

    lexicons = {}
    for part in lexc.split("LEXICON ")[1:]:
        name, *lines = filter(None, part.split("\n"))
        lexicons[name] = [re.match(r"((?:%.|[^ ])+) (\S+) ;", line).groups() for line in lines]
    return {
        tuple(a + b for a, b in zip(sides(stem), sides(ending), strict=True))
        for stem, name in lexicons["Root"]
        for ending, _ in lexicons[name]
    }
