"""The export of a whole grammar: the union of its paradigms, with the stems that rules derive."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from dpm.errors import note
from dpm.language.derivation import Known
from dpm.language.language import Language
from dpm.language.paradigms import Paradigm
from dpm.lookup.lexicons.files import Margins, Stock
from dpm.lookup.results import label_of
from dpm.lookup.session import Session
from dpm.lookup.tags import tags
from dpm.morphology.lexicon import Lexicon
from dpm.workbench.export.derived import DerivedStems
from dpm.workbench.export.guesser import shared_lexicon
from dpm.workbench.export.paths import SILENCE, PathTree
from dpm.workbench.export.transducer import (
    Network,
    Path,
    Stem,
    Transducer,
    paired,
    tag_reader,
)


def listed_words(
    language: Language, paradigms: Sequence[Paradigm], spelling: str | None
) -> tuple[list[Stem], list[Network]]:
    """The stems of the paradigms whose forms can be listed, and a network for each other one."""
    stems: list[Stem] = []
    networks: list[Network] = []
    derived = DerivedStems(language) if language.links else None
    for kind in derived.left_out if derived else ():
        note(f"the export leaves out {kind}")
    sessions = {p: _with_stems(p, derived.found[p] if derived else []) for p in paradigms}
    # Where all lexicons are empty, the first paradigm says so.
    filled = [p for p in paradigms if sessions[p].resources.lexicon.entries] or paradigms[:1]
    for paradigm in filled:
        session = sessions[paradigm]
        if paradigm.plain:
            stems += _plain_words(language, paradigm, spelling)
        elif (network := shared_lexicon(session, spelling)) is None:
            stems += Transducer(session, spelling).stems()
        elif network:
            networks.append(network)
    return stems, networks


def _with_stems(paradigm: Paradigm, stems: list[Known]) -> Session:
    """A session like the paradigm's own, in which the stems are listed too."""
    if not stems:
        return paradigm.session
    own = paradigm.session

    def fill(lexicon: Lexicon) -> Margins:
        margins = paradigm.stock_of(paradigm).fill(lexicon)
        for root, cells, gloss in dict.fromkeys(stem[:3] for stem in stems):
            lexicon.add(root, cells, gloss)
            margins.costs.append(0)
        return margins

    session = Session(own.settings, own.source, own.build, leading=not paradigm.number)
    session.stock(Stock("", None, fill))
    return session


def _plain_words(language: Language, paradigm: Paradigm, spelling: str | None) -> Iterator[Stem]:
    """Such a word has no root, so its lemma stands above it."""
    resources = paradigm.session.resources
    read_tags, shown = tag_reader(resources), resources.spelling(spelling)
    for box in resources.lexicon.entries:
        for own in paradigm.session.generate(resources.alphabet.show(box), None, None, shown):
            result = language.analyser.finished(paradigm, own, shown).result
            endings = (tuple((tag, "") for tag in read_tags(t)) for t in tags(label_of(result)))
            glosses = (result.gloss,) if result.gloss else ()
            yield Stem(paired(result.root, result.form), tuple(endings), glosses)


def united(stems: Sequence[Stem], networks: Sequence[Network]) -> Network:
    """One network with the paths of all."""
    parts = [*networks, _as_network(stems)] if stems else networks
    if len(parts) == 1:
        return parts[0]
    whole: Network = [[]]
    for part in parts:
        start = len(whole)
        whole[0].append((SILENCE, start))
        whole += ([(pair, start + target) for pair, target in arcs] for arcs in part)
    return whole


def _as_network(stems: Iterable[Stem]) -> Network:
    """A tree of the stems, and one for each set of endings. State 1 is the end."""
    tree = PathTree(2)
    classes: dict[tuple[Path, ...], int] = {}
    for stem in stems:
        if stem.endings not in classes:
            start = classes[stem.endings] = tree.new_state()
            for ending in stem.endings:
                tree.connect(start, ending, 1)
        tree.connect(0, stem.pairs, classes[stem.endings])
    return tree.network
