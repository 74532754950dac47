"""UniMorph 4's nested features, as the flat ones that a grammar declares.

    N;LOC(PL;PSS(1,PL))   is N;LOC;PL;PSS1P
    V;PST;NOM(1,SG)       is V;PST;1;SG, or V;PST;ARGNO1S where the grammar has that feature

A case with a person in it names an argument. Any other case is the word's own.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from dpm.errors import InputError, clipped

_PERSONS = frozenset("01234")
_NUMBERS = {"SG": "S", "DU": "D", "PL": "P"}
# What may follow the number in a possessor's feature, as in PSS3SM.
_FURTHER = {"MASC": "M", "FEM": "F", "INCL": "I", "EXCL": "E", "FORM": "F", "INFM": "I"}
_ARGUMENTS = {"NOM": "NO", "ACC": "AC", "ABS": "AB", "ERG": "ER", "DAT": "DA", "BEN": "BE"}
_DEEPEST = 8


class _Feature(NamedTuple):
    name: str
    inner: list[_Feature]


def flattened(features: str, known: Callable[[str], object]) -> list[str]:
    """`known` says whether the grammar has a feature."""
    top = _parsed(features)
    finite = any(feature.name.upper() == "V" for feature in top)
    return list(_flat(top, finite, known))


def _parsed(features: str) -> list[_Feature]:
    levels: list[list[_Feature]] = [[]]
    for token in re.findall(r"[()]|[^\s;,()]+", features):
        if token == "(" and levels[-1] and len(levels) < _DEEPEST:
            levels.append(levels[-1][-1].inner)
        elif token == ")" and levels[1:]:
            levels.pop()
        elif token in "()":
            break
        else:
            levels[-1].append(_Feature(token, []))
    else:
        if len(levels) == 1:
            return levels[0]
    raise InputError(f"the brackets of the features '{clipped(features)}' do not match")


def _flat(features: list[_Feature], finite: bool, known: Callable[[str], object]) -> Iterator[str]:
    for name, inner in features:
        case = name.upper()
        if not inner:
            yield name
        elif case == "PSS":
            yield from _fused("PSS", inner, known) or [name, *_flat(inner, finite, known)]
        elif (
            case in _ARGUMENTS
            and (fused := _fused("ARG" + _ARGUMENTS[case], inner, known))
            and (known(fused[0]) or (finite and case != "NOM"))
        ):
            yield from fused
        else:
            # The subject of a verb needs no name, nor does the only case of a noun.
            if case != "NOM" or (known(name) and not finite):
                yield name
            yield from _flat(inner, finite, known)


def _fused(start: str, inner: list[_Feature], known: Callable[[str], object]) -> list[str]:
    """One feature for a person and a number, and then the rest. Nothing if there is no person."""
    names = [feature.name.upper() for feature in inner]
    person = next((name for name in names if name in _PERSONS), None)
    if person is None or any(feature.inner for feature in inner):
        return []
    number = next((name for name in names if name in _NUMBERS), "")
    fused = start + person + _NUMBERS.get(number, "")
    rest = [name for name in names if name not in (person, number)]
    for name in rest:
        if name in _FURTHER and known(fused + _FURTHER[name]):
            return [fused + _FURTHER[name], *(other for other in rest if other != name)]
    return [fused, *rest]
