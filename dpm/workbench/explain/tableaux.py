"""A competition as a tableau: who wins, and where each rival loses."""

from __future__ import annotations

import itertools
from collections.abc import Collection

from dpm.morphology.keyboard import composed
from dpm.workbench.proofs.candidates import Competition, Entrant
from dpm.workbench.render.grids import Cell, Grid

WINNER, OMITTED, FATAL = "☞", "∅", "!"
KEY = f"(x) is a realized X/0 position, {OMITTED} an omitted one, and {FATAL} where a rival loses."
FEET_KEY = "( ) is a foot, ⟨ ⟩ is extrametrical, ˈ is the main stress and ˌ a lesser one."


def _choices(candidate: Entrant, ranking: str) -> list[int | None]:
    """The X/0 choices from left to right: None for a zero, and for an X its position."""
    choices: list[int | None] = []
    for index, position in enumerate(candidate.positions):
        zeros = position.omitted if ranking == "disharmony" else position.zeros
        choices += [None] * zeros + ([index] if position.marked else [])
    return choices


def defeat(rival: Entrant, winner: Entrant, ranking: str) -> tuple[int | None, str]:
    """The position at which a rival loses, if one can be singled out, and the reason."""
    extra = len(rival.positions) - len(winner.positions)
    if ranking == "disharmony" and not extra:
        pairs = enumerate(zip(rival.positions, winner.positions, strict=True))
        fatal = next((i for i, (ours, theirs) in pairs if ours.marked != theirs.marked), None)
    else:
        won = _choices(winner, ranking)
        missed = (
            at for i, at in enumerate(_choices(rival, ranking)) if won[i : i + 1] in ([], [None])
        )
        fatal = next((at for at in missed if at is not None), None)
    if ranking == "disharmony" and extra:
        return fatal, f"is {extra} position{'s' if extra > 1 else ''} longer"
    if fatal is None:
        return None, "takes a zero later"
    return fatal, f"realizes {rival.positions[fatal].segment} at position {fatal + 1}"


def _pattern(candidate: Entrant, fatal: int | None) -> str:
    pieces = (
        OMITTED * p.omitted
        + (f"({p.segment})" if p.marked else p.segment)
        + (FATAL if i == fatal else "")
        for i, p in enumerate(candidate.positions)
    )
    return "".join(pieces) + OMITTED * candidate.omitted_at_end


def _syllables(candidate: Entrant) -> str:
    texts = ("".join(position.sound for position in part) for part in candidate.syllables)
    # A layer of the spelling may write the breaks already.
    return composed(".".join(filter(None, (text.strip(".") for text in texts))))


def feet_of(candidate: Entrant) -> str:
    """The syllables of a footed word, as in ta(ˌta.ta)(ˈta.ta)⟨ta⟩."""
    text = ""
    syllables = [(part[0].footing, part) for part in candidate.syllables if part[0].footing]
    for (foot, outside), group in itertools.groupby(
        syllables, lambda pair: (pair[0].foot, pair[0].extrametrical)
    ):
        run = ".".join(f.stress + "".join(p.bare_sound for p in part) for f, part in group)
        text += f"⟨{run}⟩" if outside else run if foot is None else f"({run})"
    return composed(text)


def tableau(
    competition: Competition, title: str, ranking: str, most: int, keep: Collection[Entrant] = ()
) -> Grid:
    """The best `most` candidates, and always the winners and those to `keep`."""
    winners = competition.winners
    shown = [c for i, c in enumerate(competition.proofs) if i < most or c in winners or c in keep]
    structured = any(position.role for candidate in shown for position in candidate.positions)
    footed = all(candidate.positions[0].footing for candidate in shown)
    rows = []
    for candidate in shown:
        wins = candidate in winners
        fatal, reason = (None, "") if wins else defeat(candidate, winners[0], ranking)
        rows.append(
            [
                Cell(WINNER * wins),
                Cell(candidate.form, strong=wins),
                *(
                    [Cell(feet_of(candidate) if footed else _syllables(candidate))]
                    if structured
                    else []
                ),
                Cell(_pattern(candidate, fatal)),
                Cell(str(candidate.disharmony), shaded=ranking != "disharmony"),
                Cell(reason),
            ]
        )
    notes = []
    if hidden := len(competition.proofs) - len(shown):
        notes.append(f"{hidden} more {'lose' if hidden > 1 else 'loses'}; raise --max to see all.")
    if not competition.complete:
        notes.append("There are too many candidates to list; the search cut some sure losers.")
    structure = ["feet" if footed else "syllables"] if structured else []
    header = ["", "candidate", *structure, "X/0", "disharmony", "loses"]
    if len(shown) == len(winners):
        header, rows = header[:-1], [row[:-1] for row in rows]
    return Grid(header, rows, title, notes, stubs=2)
