"""Naming the clause that keeps a grammar from closing.

The recursion over the root is in every long proof, so it repeats most whatever the cause. It is
named only when nothing else stands out.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from dpm.mcuf import terms
from dpm.mcuf.nodes import Node, deref, follow
from dpm.mcuf.terms import Clause
from dpm.mcuf.types import Feature
from dpm.morphology.model import WordModel
from dpm.morphology.ranking import Choices
from dpm.oracle.cyclic.events import Unclosed
from dpm.oracle.cyclic.goals import nodes_of
from dpm.oracle.cyclic.horizon import Horizon

# A feature with fewer combinations of values than this is no cause of too many states.
_MANY_VALUES = 32

# Whether a clause is of the kind that has some effect.
Suspect = Callable[[Clause], bool]


def most_repeated(model: WordModel, steps: Iterable[int], suspect: Suspect | None = None) -> Clause:
    """The commonest clause among some steps: a suspect, or else a recursive one, or else any."""
    counts = Counter(model.program.clauses[step - 1] for step in steps if step > 0)
    looping = [clause for clause in counts if model.solver.unfolder.is_recursive(clause.relation)]
    suspects = list(filter(suspect, looping)) or list(filter(suspect, counts)) if suspect else []
    return max(suspects or looping or counts or model.paradigm.clauses, key=counts.__getitem__)


def innermost(model: WordModel, steps: Iterable[int], suspect: Suspect) -> Clause:
    """The commonest suspect, or the clause unfolded into it that has made it one."""
    clause, is_recursive = most_repeated(model, steps, suspect), model.solver.unfolder.is_recursive
    while True:
        called = (call.relation for call in terms.calls(clause))
        unfolded = (r.clauses[0] for r in called if len(r.clauses) == 1 and not is_recursive(r))
        if (inner := next(filter(suspect, unfolded), None)) is None:
            return clause
        clause = inner


def offers_a_choice(model: WordModel) -> Suspect:
    """Whether a clause realizes an X/0 position or calls for one, and so makes rivals."""
    realizes = Choices(model).realizes

    def offers(clause: Clause) -> bool:
        called = (c.relation for c in terms.calls(clause) if c.relation is not clause.relation)
        alternations = (r for r in called if not model.solver.unfolder.is_recursive(r))
        return any(map(realizes, [clause, *(c for r in alternations for c in r.clauses)]))

    return offers


def _called(model: WordModel, clause: Clause) -> list[str]:
    unfolded = model.solver.unfolder.unfold(clause)
    return [relation.name for relation, _ in unfolded.calls] if unfolded else []


def _structure(model: WordModel, clause: Clause) -> list[Node]:
    unfolded = model.solver.unfolder.unfold(clause)
    return nodes_of(model, unfolded) if unfolded else []


def compares_segments(model: WordModel) -> Suspect:
    """Whether a clause has a `dif`, or one segment in two positions."""

    def compares(clause: Clause) -> bool:
        if "dif" in _called(model, clause):
            return True
        values = (follow(node, model.seg) for node in _structure(model, clause))
        segments = [id(value) for value in values if value]
        return len(set(segments)) < len(segments)

    return compares


def counts(model: WordModel) -> Suspect:
    """Whether a clause adds numbers."""
    return lambda clause: "plus" in _called(model, clause)


def _values(model: WordModel, nodes: list[Node], feature: Feature) -> Iterator[int]:
    for node in nodes:
        if node[0] & feature.domain and (value := node[feature.slot]):
            yield deref(value)[0]


def for_too_many_states(
    model: WordModel, horizon: Horizon, cause: str, sample: list[list[Node]], steps: list[int]
) -> Unclosed:
    """Finds what multiplies the states, given the nodes of some and the steps that led to them."""
    if horizon.is_far:
        far = f"looks {horizon.reach} or more positions to the left, and {cause}"
        return Unclosed(far, horizon.farthest)
    structural = (model.self_, model.seg, model.cat, model.mark, model.types.first)
    variety = {
        feature: len({tuple(_values(model, nodes, feature)) for nodes in sample})
        for feature in model.types.features.values()
        if feature not in structural and not feature.range & feature.domain
    }
    segments = len({tuple(_values(model, nodes, model.seg)) for nodes in sample})
    feature = max(variety, key=variety.__getitem__, default=None)
    if feature and variety[feature] >= max(segments, _MANY_VALUES):

        def hands_on(clause: Clause) -> bool:
            return len(list(_values(model, _structure(model, clause), feature))) > 1

        cause = f"hands on many values of '{feature.name}', and {cause}"
        return Unclosed(cause, innermost(model, steps, hands_on))
    compares = compares_segments(model)
    clause = horizon.compared_by or innermost(model, steps, compares)
    if horizon.compared_by or (compares(clause) and segments >= _MANY_VALUES):
        return Unclosed(f"compares segments letter by letter, and {cause}", clause)
    return Unclosed(cause, most_repeated(model, steps))
