"""Working out a grammar's profile, by proving the relations that its directives name."""

from __future__ import annotations

from collections.abc import Iterator

from dpm.bits import union
from dpm.mcuf import ast
from dpm.mcuf.nodes import deref, follow
from dpm.mcuf.terms import Relation
from dpm.mcuf.types import EMPTY_LIST, LIST
from dpm.morphology.categories import Scheme, kin_of
from dpm.morphology.clitics.describe import describe_clitics
from dpm.morphology.keyboard import composed, decomposed
from dpm.morphology.likely_roots import merged
from dpm.morphology.model import WordModel
from dpm.morphology.profile import Branch, LookupProfile
from dpm.morphology.spelling import text_of
from dpm.morphology.spelling_conditions import possible_texts


def describe(model: WordModel) -> LookupProfile:
    aliases = _labelled(model, model.alias_relations, model.seg.range)
    texts = {spelling: possible_texts(model, spelling) for spelling in model.spellings}
    return LookupProfile(
        _scheme(model),
        list(model.letters),
        _shape_classes(model),
        {text: model.letters_of(mask) for text, mask in aliases.items()},
        _equivalents(model, texts),
        texts,
        model.readings,
        model.read_as,
        model.tables,
        [branch for relation in model.lexicons for branch in _branches(model, relation)],
        describe_clitics(model),
        _universal(model),
        _of_clitics(model, model.tag_relations),
        [union(model.rare[start:]) for start in range(len(model.rare))],
        _likely_roots(model),
        model.read_last,
        model.outline,
        model.marks,
    )


def _likely_roots(model: WordModel) -> list[Branch] | None:
    if not model.likely_roots:
        return None
    return merged(branch for each in model.likely_roots for branch in _branches(model, each))


def _universal(model: WordModel) -> list[tuple[str, str, int]]:
    """The relation's clauses with a second argument are for the clitic that it names."""
    tags = _labelled(model, model.universal_relations, model.cat.range)
    own = [(composed(tag), "", cells) for tag, cells in tags.items()]
    return own + _of_clitics(model, model.universal_relations)


def _of_clitics(model: WordModel, named: list[Relation]) -> list[tuple[str, str, int]]:
    """Each tag, clitic and host's cells of the relations' clauses with two arguments."""
    directives, store, found = model.program.directives, model.store, []
    calls = directives["proclitic"] + directives["enclitic"]
    names = [a.text for call in calls if isinstance(a := call.arguments[0], ast.Name)]
    relations = (model.program.relations.get((r.name, 2)) for r in named)
    clauses = [clause for relation in filter(None, relations) for clause in relation.clauses]
    for name in names:
        nodes = tuple(
            map(store.new, (model.cat.range, model.types.string, model.types.masks[name]))
        )
        for proof in model.solver.prove(clauses, nodes):
            found.append((text_of(model, nodes[1], proof.clauses()[0]), name, deref(nodes[0])[0]))
    return [(composed(tag), name, cells) for tag, name, cells in found]


def _scheme(model: WordModel) -> Scheme:
    family = model.family
    masks = {name: held for name, c in family.conditions.items() if (held := c & model.cells)}
    partitions = [
        (parent, [name for name in names if name in masks])
        for parent, names in family.partitions
        if parent in masks
    ]
    tags = labels_of(model, model.tag_relations, model.cat.range)
    scheme = Scheme(
        family.name,
        masks,
        partitions,
        family.levels,
        model.classes,
        model.variants,
        model.citation & model.cells,
        model.gaps & model.cells,
        [(composed(tag), held) for tag, mask in tags if (held := mask & model.cells)],
        model.unclassed,
        model.name,
        [name for name in model.parts_of_speech if name in masks],
        model.stems & model.cells,
        model.guesses & model.cells,
    )
    return scheme._replace(kin=kin_of(scheme))


def _labelled(model: WordModel, relations: list[Relation], within: int) -> dict[str, int]:
    """The type that relations from text to a node give to each text."""
    found: dict[str, int] = {}
    for label, mask in labels_of(model, relations, within):
        found[label] = found.get(label, 0) | mask
    return found


def labels_of(
    model: WordModel, relations: list[Relation], within: int
) -> Iterator[tuple[str, int]]:
    """The text and the type of each proof."""
    node, text = model.store.new(within), model.store.new(model.types.string)
    clauses = [clause for relation in relations for clause in relation.clauses]
    for proof in model.solver.prove(clauses, (node, text)):
        yield text_of(model, text, proof.clauses()[0]), deref(node)[0]


def _equivalents(model: WordModel, texts: dict[str, list[list[str]]]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for call in model.program.directives["equivalent"]:
        typed, meant = (decomposed(a.text) for a in call.arguments if isinstance(a, ast.Name))
        if not typed:
            raise model.program.report.fatal(call.place, "the typed text may not be empty")
        found.setdefault(typed, []).append(meant)
    written = (text for letters in texts.values() for options in letters for text in options)
    if "\\" in "".join([*model.letters, *written]):
        # The format tsv doubles a backslash, and its fields may be piped back in.
        found.setdefault("\\\\", ["\\"])
    return found


def _branches(model: WordModel, relation: Relation) -> Iterator[Branch]:
    store, constraints = model.store, model.solver.constraints
    position, root = store.new(model.cat.domain), store.new(LIST)
    category = position[model.cat.slot] = store.new(model.cat.range)
    for count, proof in enumerate(model.solver.prove(relation.clauses, (position, root))):
        slots, end = store.items(root)
        if count >= model.limits.candidates or len(slots) > model.limits.root_length:
            limit = "candidates" if count >= model.limits.candidates else "root_length"
            raise model.solver.runaway(limit, proof.trace)
        if not all(store.narrow(slot, model.seg.range) for slot in slots):
            continue
        # A box cannot say that two slots agree or differ, so such slots are spelled out.
        tied = [slot for slot in slots if sum(slot is other for other in slots) > 1]
        tied += [node for _, nodes in proof.waiting for node in nodes]
        gloss = follow(category, model.sem)
        for _ in constraints.label(
            constraints.finite([*tied, *filter(None, [gloss])]), proof.waiting
        ):
            yield Branch(
                tuple(model.letters_of(deref(slot)[0]) for slot in slots),
                end[0] != EMPTY_LIST,
                deref(category)[0],
                model.types.as_string(deref(gloss)[0]) if gloss else None,
            )


def _shape_classes(model: WordModel) -> list[int]:
    """The letters under each member of the segments' first partition, such as vowel."""
    found = model.types.family_of(model.seg.range)
    names = found.partitions[0][1] if found and found.partitions else ()
    classes: list[int] = []
    for name in names:
        classes.append(model.letters_of(model.types.masks[name]) & ~union(classes))
    return [letters for letters in (*classes, model.any_letter & ~union(classes)) if letters]
