"""Rows that name a lemma or UniMorph's features, turned into rows of a root and a category."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from dpm.bits import union
from dpm.errors import InputError, LimitError
from dpm.lookup.inflection import Inflector
from dpm.lookup.session import Session
from dpm.morphology.regions import size
from dpm.workbench.test.expectations import BadRow, Expectation, Row
from dpm.workbench.test.judging import Failure, check_form


def _features(session: Session, inflector: Inflector, row: Expectation) -> int | None:
    """The cells of a row whose category is UniMorph's. A GiellaLT key may have those tags too."""
    if row.key == "lemma":
        return inflector.bundles.cells(row.category)
    try:
        session.resources.read(row.category)
    except InputError as error:
        if row.key == "root":
            raise
        try:
            return inflector.bundles.cells(row.category.replace("+", ";"))
        except InputError:
            raise error from None
    return None


def cells_of(session: Session, inflector: Inflector, row: Expectation) -> int:
    if row.key == "lemma" and inflector.clitics(row.category)[0]:
        raise InputError("the form has a clitic, and only bare forms are learnt from")
    return _features(session, inflector, row) or session.resources.categories.read(row.category)


def names_root(session: Session, inflector: Inflector, row: Expectation) -> bool:
    """A key may be either. What is listed comes first, and a root before a lemma."""
    if row.key != "either" or "." in row.root:
        return row.key != "lemma"
    resources = session.resources
    try:
        box = resources.alphabet.read(row.root)
    except InputError:
        box = ()
    if box in resources.lexicon.entries:
        return True
    try:
        senses = inflector.senses(row.root, "fallback")
    except InputError:
        return True
    if not senses or senses[0].known or not box or size(box) > 1:
        return not senses
    return any(session.forms(row.root))


def resolve(session: Session, rows: Iterable[Row]) -> tuple[list[Row], list[Failure]]:
    """The rows with roots and categories, and a failure for each test that can have none."""
    resolved: list[Row] = []
    failures: list[Failure] = []
    tests: dict[tuple[str, str], list[Expectation]] = {}
    for row in rows:
        if isinstance(row, BadRow) or row.key == "root":
            resolved.append(row)
        else:
            tests.setdefault((row.root, row.category), []).append(row)
    inflector = Inflector(session)
    if any(test[0].key == "lemma" for test in tests.values()):
        # A grammar without features is refused once, and not for each row.
        _ = inflector.bundles
    for test in tests.values():
        first = test[0]
        title = f"{first.root} {first.category}".rstrip()
        try:
            options = list(_options(session, inflector, first))
            resolved += [row._replace(title=title) for row in _chosen(session, test, options)]
        except (InputError, LimitError) as error:
            # UniMorph's rows are the facts, so what the grammar cannot read is its own failure.
            if first.key == "lemma" and isinstance(error, InputError):
                failures.append(Failure(first._replace(title=title), str(error), None, ""))
            else:
                resolved.append(BadRow(first.line, str(error)))
    return resolved, failures


def _options(session: Session, inflector: Inflector, row: Expectation) -> Iterator[tuple[str, str]]:
    """The roots and categories that a row may mean, the likeliest first."""
    resources = session.resources
    clitics, bare = inflector.clitics(row.category) if row.key == "lemma" else ("", row.category)
    features = _features(session, inflector, row._replace(category=bare))
    category = resources.categories.formula(features) if features else bare
    category = f"{clitics}({category})" if clitics else category
    rooted = names_root(session, inflector, row)
    if rooted:
        yield row.root, category
    if rooted and "." in row.root:
        return
    try:
        senses = inflector.senses(row.root, "fallback")
    except InputError:
        if not rooted:
            raise
        return
    if not senses and not rooted:
        raise InputError(inflector.why_not(row.root, row.category, "fallback"))
    clusters = resources.read(category)
    cells = union(held for _, held in clusters)
    for sense in senses:
        if cells & sense.cells:
            own = resources.categories.formula(cells & sense.cells)
            if any(cluster.tags for cluster, _ in clusters):
                own = f"({category})&({own})"
            yield resources.alphabet.show(sense.root), own
    if row.key == "either" and not rooted:
        yield row.root, category
    elif senses:
        yield resources.alphabet.show(senses[0].root), category


def _chosen(
    session: Session, test: list[Expectation], options: list[tuple[str, str]]
) -> Iterator[Expectation]:
    """Each form goes to the first option that has it, as homonyms share a lemma."""
    chosen: dict[Expectation, tuple[str, str]] = {}
    for row in test:
        if row.form and not row.forbidden and len(options) > 1:
            for option in dict.fromkeys([*chosen.values(), *options]):
                if _has(session, option, row):
                    chosen[row] = option
                    break
    usual = next(iter(chosen.values()), options[0])
    for row in test:
        root, category = chosen.get(row, usual)
        yield row._replace(root=root, category=category)


def _has(session: Session, option: tuple[str, str], row: Expectation) -> bool:
    try:
        return check_form(session, *option, row.form or "", row.spelling, "all").generated
    except InputError:
        return False
