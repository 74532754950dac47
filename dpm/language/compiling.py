"""Compiling a large grammar's paradigms side by side, each in a process of its own.

That also keeps the peak of memory low, since a process gives all of it back when it ends.
"""

from __future__ import annotations

import contextlib
import gc
import multiprocessing
import os
import queue
import re
import signal
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from typing import TYPE_CHECKING

from dpm.errors import DpmError, gathered_notes, note
from dpm.files import read_bytes
from dpm.lookup.settings import Settings
from dpm.mcuf.locate import find_beside
from dpm.morphology.grammar_file import GrammarFile
from dpm.oracle.build import Display, OracleBuild

if TYPE_CHECKING:
    from dpm.oracle.compiler import Progress

# The path of a file, and the number of one of its paradigms.
Job = tuple[str, int]

# Less source than this compiles in about the time that starting the processes would take.
_WORTH_SHARING = 16 << 10
_MOST_PROCESSES = 2
_DECLARATION = re.compile(rb":-\s*(?:paradigm|part)\b")
_stages: multiprocessing.Queue[str]


def compile_apart(settings: Settings, display: Display) -> set[Job]:
    """Gives the jobs that are done. Any other is left to the caller, who then sees its error."""
    jobs, done = _jobs(settings), set[Job]()
    if not jobs[1:]:
        return done
    context = multiprocessing.get_context("spawn")
    with contextlib.suppress(OSError, BrokenExecutor, NotImplementedError), display() as progress:
        stages: multiprocessing.Queue[str] = context.Queue()
        count = min(_MOST_PROCESSES, os.cpu_count() or 1)
        with ProcessPoolExecutor(count, context, _start, (stages,), max_tasks_per_child=1) as pool:
            futures = {job: pool.submit(_compile, settings, job) for job in jobs}
            try:
                while not all(future.done() for future in futures.values()):
                    with contextlib.suppress(queue.Empty):
                        progress(stages.get(timeout=0.05), 0)
            except KeyboardInterrupt:
                # The pool would wait for all its jobs.
                for process in multiprocessing.active_children():
                    process.terminate()
                raise
        for job, future in futures.items():
            if (notes := future.result()) is not None:
                done.add(job)
                for message in notes:
                    note(message)
    return done


def _jobs(settings: Settings) -> list[Job]:
    """The main file's paradigms, and the first of each of its parts."""
    # Most grammars have one paradigm, and a glance spares them being read twice.
    text = read_bytes(settings.path, settings.limits) if os.path.isfile(settings.path) else b""
    if len(_DECLARATION.findall(text)) < 2:
        return []
    source = GrammarFile(settings.path, settings.limits, settings.encoding, 0)
    with gathered_notes():
        outline = source.model.outline
    if sum(map(os.path.getsize, source.paths)) < _WORTH_SHARING:
        return []
    parts = (find_beside(name, source.paths[index], ".mcuf") for index, name in outline.parts)
    jobs = [(settings.path, number) for number in range(len(outline.paradigms))]
    return list(dict.fromkeys(jobs + [(os.path.abspath(path), 0) for path in parts if path]))


def _start(stages: multiprocessing.Queue[str]) -> None:
    global _stages
    _stages = stages
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # The process ends with its job, which frees all at once.
    gc.disable()


def _compile(settings: Settings, job: Job) -> list[str] | None:
    """Gives the warnings, or None if no oracle was kept."""
    source = GrammarFile(job[0], settings.limits, settings.encoding, job[1])
    told = set()

    def tell(stage: str, _count: int) -> None:
        if stage not in told:
            told.add(stage)
            _stages.put(f"{source.profile.scheme.name}: {stage}")

    @contextlib.contextmanager
    def display() -> Iterator[Progress]:
        yield tell

    try:
        with gathered_notes() as notes:
            return notes if OracleBuild(source, force=True, display=display).stem else None
    except (DpmError, MemoryError, RecursionError):
        return None
