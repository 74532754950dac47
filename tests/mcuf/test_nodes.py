"""Unification and its undoing, on random structures with sharing and cycles."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dpm.mcuf.nodes import Store, deref
from dpm.mcuf.program import Program

SIZE = 6
# For each node: the colours that it allows, and where its two features lead.
graphs = st.lists(
    st.tuples(
        st.sampled_from([7, 7, 7, 3, 6, 5, 1, 2]), *[st.none() | st.integers(0, SIZE - 1)] * 2
    ),
    min_size=SIZE,
    max_size=SIZE,
)
pairs = st.lists(st.tuples(*[st.integers(0, SIZE - 1)] * 2), min_size=1, max_size=3)
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=250)


@pytest.fixture(scope="module")
def types(tmp_path_factory):
    path = tmp_path_factory.mktemp("nodes") / "nodes.mcuf"
    path.write_text("thing = red | green | blue.  thing :: [f:thing, g:thing].")
    return Program(str(path)).checked().types


def build(types, graph):
    store = Store(types)
    nodes = [store.new(colours * types.masks["red"]) for colours, _, _ in graph]
    for node, (_, *targets) in zip(nodes, graph, strict=True):
        for name, target in zip("fg", targets, strict=True):
            node[types.features[name].slot] = None if target is None else nodes[target]
    return store, nodes


def closure(graph, merged):
    """Plain congruence closure: each node's class, and the colours that the class has left."""
    classes = [{index} for index in range(SIZE)]
    agenda = list(merged)
    while agenda:
        one, other = agenda.pop()
        if classes[one] != classes[other]:
            joined = classes[one] | classes[other]
            classes = [joined if index in joined else old for index, old in enumerate(classes)]
            for column in (1, 2):
                targets = [graph[i][column] for i in joined if graph[i][column] is not None]
                agenda += [(targets[0], target) for target in targets]
    return classes, [sum(c for c in (1, 2, 4) if all(graph[i][0] & c for i in k)) for k in classes]


@seeded
@given(graphs, pairs)
def test_unification_is_congruence_closure(types, graph, merged):
    store, nodes = build(types, graph)
    classes, colours = closure(graph, merged)
    assert all(store.unify(nodes[a], nodes[b]) for a, b in merged) == all(colours)
    if all(colours):
        ends = list(map(deref, nodes))
        assert [{i for i in range(SIZE) if ends[i] is end} for end in ends] == classes
        assert [end[0] for end in ends] == [c * types.masks["red"] for c in colours]


@seeded
@given(graphs, pairs)
def test_undoing_restores_each_earlier_state(types, graph, merged):
    store, nodes = build(types, graph)
    history = []
    for one, other in merged:
        history.append((len(store.trail), store.snapshot(nodes)))
        if not store.unify(nodes[one], nodes[other]):
            break
    for mark, before in reversed(history):
        store.undo(mark)
        assert store.snapshot(nodes) == before
