"""What a grammar holds, at a glance."""

from __future__ import annotations

from typing import Any

from dpm.bits import members
from dpm.lookup.session import Session
from dpm.mcuf.locate import typable
from dpm.morphology.formulas import quote
from dpm.workbench.render.grids import Grid


def facts(session: Session) -> dict[str, Any]:
    """Plain data for JSON. The search engine has no oracle."""
    resources, build = session.resources, session.build
    scheme, oracle = resources.profile.scheme, None
    if build is not None:
        part = build.main
        oracle = {name: getattr(part.counts, name) for name in ("proofs", "states", "arcs")}
        oracle.update(bytes=len(part.fst), longest_root=part.scope.reach, kind=part.scope.kind)
        oracle.update(cause=part.scope.cause, description=part.scope.described())
    return {
        "grammar": typable(session.settings.path),
        "cells": resources.categories.all.bit_count(),
        "categories": [{"type": parent, "members": names} for parent, names in scheme.partitions],
        "classes": scheme.classes,
        "variants": scheme.variants,
        "segments": [
            [resources.alphabet.names[letter] for letter in members(letters)]
            for letters in resources.profile.shape_classes
        ],
        "spellings": list(resources.spellings),
        "readings": list(map(resources.profile.public, resources.profile.readings)),
        "lexicon": {"entries": resources.lexicon.size, "roots": len(resources.lexicon.entries)},
        "oracle": oracle,
    }


def _counted(counts: dict[str, int], *names: str) -> str:
    singular = {"entries": "entry"}
    return ", ".join(
        f"{counts[name]:,} {singular.get(name, name[:-1]) if counts[name] == 1 else name}"
        for name in names
    )


def grid(facts: dict[str, Any]) -> Grid:
    oracle = facts["oracle"]
    sections = {
        "grammar": [facts["grammar"]],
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
    sections["oracle"] += oracle["description"] if oracle else []
    rows = [
        [name * (not number), line]
        for name, lines in sections.items()
        for number, line in enumerate(filter(None, lines))
    ]
    return Grid((), rows)
