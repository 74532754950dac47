"""What a grammar holds, at a glance."""

from __future__ import annotations

from typing import Any

from dpm.bits import members
from dpm.language.language import Language
from dpm.lookup.session import Session
from dpm.mcuf.locate import typable
from dpm.morphology.formulas import quote
from dpm.oracle import cache
from dpm.workbench.render.grids import Grid


def facts(language: Language) -> dict[str, Any]:
    """Plain data for JSON: that of the first paradigm, with the others under `paradigms`."""
    first, *others = (_of_paradigm(paradigm.session) for paradigm in language.paradigms)
    rules = [
        {"name": rule.name, "from": rule.source, "to": rule.target, "cost": rule.cost}
        | {"new_lemma": rule.new_lemma, "compound": rule.compound}
        for rule in (link.rule for link in language.links)
    ]
    return first | {"paradigms": others, "rules": rules}


def _of_paradigm(session: Session) -> dict[str, Any]:
    """The search engine has no oracle."""
    resources, build = session.resources, session.build
    scheme, oracle = resources.profile.scheme, None
    # The lexicon is packed on the way, so the cache is measured whole.
    hindrance = session.hindrance()
    if build is not None:
        part = build.main
        oracle = {name: getattr(part.counts, name) for name in ("proofs", "states", "arcs")}
        sizes = cache.bytes_kept(build.stem) if build.stem else {}
        oracle.update(bytes=sizes.get("fst", len(part.fst)), cache_bytes=sum(sizes.values()))
        oracle.update(longest_root=part.scope.reach, kind=part.scope.kind)
        oracle.update(cause=part.scope.cause, description=part.scope.described())
    return {
        "grammar": typable(session.settings.path),
        "paradigm": scheme.name,
        "parts_of_speech": list(resources.categories.parts_of_speech),
        "cells": resources.categories.all.bit_count(),
        "categories": [{"type": parent, "members": names} for parent, names in scheme.partitions],
        "classes": [name for name in scheme.classes if resources.categories.masks.get(name)],
        "variants": [name for name in scheme.variants if resources.categories.masks.get(name)],
        "segments": [
            [resources.alphabet.names[letter] for letter in members(letters)]
            for letters in resources.profile.shape_classes
        ],
        "spellings": list(resources.spellings),
        "readings": list(map(resources.profile.public, resources.profile.readings)),
        "lexicon": {"entries": resources.lexicon.size, "roots": len(resources.lexicon.entries)},
        "oracle": oracle,
        "lookups": {"by": "python" if hindrance else "extension", "cause": hindrance},
    }


def _counted(counts: dict[str, int], *names: str) -> str:
    singular = {"entries": "entry"}
    return ", ".join(
        f"{counts[name]:,} {singular.get(name, name[:-1]) if counts[name] == 1 else name}"
        for name in names
    )


def grid(facts: dict[str, Any]) -> Grid:
    several = bool(facts["paradigms"])
    rows = [row for each in (facts, *facts["paradigms"]) for row in _rows(each, several)]
    for number, rule in enumerate(facts["rules"]):
        joint = " + " if rule["compound"] else " -> "
        rows.append(
            ["" if number else "rules", f"{rule['name']}: {rule['from']}{joint}{rule['to']}"]
        )
    return Grid((), rows)


def _rows(facts: dict[str, Any], several: bool) -> list[list[str]]:
    oracle = facts["oracle"]
    sections = {
        "grammar": [facts["grammar"]],
        "paradigm": [facts["paradigm"]] if several else [],
        "words": [" ".join(facts["parts_of_speech"])],
        "categories": [
            *(
                f"{quote(partition['type'])} = {' | '.join(map(quote, partition['members']))}"
                for partition in facts["categories"]
            ),
            _counted(facts, "cells"),
        ],
        **{name: [" ".join(map(quote, facts[name]))] for name in ("classes", "variants")},
        "segments": [" ".join(names) for names in facts["segments"]],
        **{name: [" ".join(facts[name])] for name in ("spellings", "readings")},
        "lexicon": [_counted(facts["lexicon"], "entries", "roots")],
        "oracle": [_counted(oracle, "proofs", "states", "arcs", "bytes")] if oracle else [],
    }
    if oracle:
        sections["oracle"] += oracle["description"]
        sections["cache"] = [f"{oracle['cache_bytes']:,} bytes"]
        cause = facts["lookups"]["cause"]
        sections["lookups"] = [f"by Python, since {cause}" if cause else "by the C extension"]
    return [
        ["" if number else name, line]
        for name, lines in sections.items()
        for number, line in enumerate(filter(None, lines))
    ]
