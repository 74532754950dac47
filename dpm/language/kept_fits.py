"""The roots that lemmas turned out to have, kept in build/ so that an edit fits few anew."""

from __future__ import annotations

import contextlib
import functools
import json
import sys
from typing import Any

from dpm.language.fitting import Fitted, LemmaFitter
from dpm.language.paradigms import Paradigm
from dpm.oracle import cache, sealed

_SUFFIX = ".fits"
# So many lemmas take long enough for a user to wonder.
_WORTH_SAYING = 2000
# Fewer rows are fitted as quickly as a file is written.
_WORTH_KEEPING = 50
# Past this many, the fits that the last run did not use are dropped.
_MOST_KEPT = 200_000


class KeptFits:
    """`key` stands for the grammar and the code. Without one nothing is kept."""

    def __init__(self, paradigm: Paradigm, key: str | None) -> None:
        self._paradigm, self._key = paradigm, key
        self._used: dict[str, Any] = {}
        self._new = 0

    def _paths(self) -> list[str]:
        source = self._paradigm.source
        stems = cache.stems(source.path, source.paradigm) if self._key else ()
        return [stem + _SUFFIX for stem in stems]

    @functools.cached_property
    def _kept(self) -> dict[str, Any]:
        for path in self._paths():
            with contextlib.suppress(OSError, *sealed.MALFORMED):
                header, sections = sealed.read(path)
                if header["key"] == self._key:
                    return dict(json.loads(bytes(sections["fits"])))
        return {}

    @functools.cached_property
    def _fitter(self) -> LemmaFitter:
        return LemmaFitter(self._paradigm)

    def fit(self, lemma: str, category: str, kind: str, parts: str = "") -> Fitted:
        key = "\t".join([lemma, category, kind, parts])
        if key not in self._kept:
            fitted = self._fitter.fit(lemma, category, kind, parts)
            self._kept[key] = {name: value for name, value in fitted._asdict().items() if value}
            self._new += 1
            # Not a `note`, which the lexicon would keep among its warnings and repeat.
            if self._new == _WORTH_SAYING and sys.stderr:
                name = self._paradigm.name
                print(
                    f"dpm: finding the roots of the lemmas of {name}", file=sys.stderr, flush=True
                )
        self._used[key] = self._kept[key]
        return Fitted(**self._kept[key])

    def save(self) -> None:
        if not self._new or len(self._kept) < _WORTH_KEEPING:
            return
        fits = self._kept if len(self._kept) < _MOST_KEPT else self._used
        sections = {"fits": json.dumps(fits, ensure_ascii=False).encode(errors="replace")}
        self._new = 0
        for path in self._paths():
            with contextlib.suppress(OSError):
                sealed.write(path, {"key": self._key}, sections)
                return
