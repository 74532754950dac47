"""`--jobs`: blocks go to worker processes in turn, and their replies are taken in the same turn."""

from __future__ import annotations

import contextlib
import itertools
import multiprocessing
import os
import queue
import signal
import sys
import threading
from collections.abc import Iterable, Iterator
from multiprocessing.connection import Connection
from multiprocessing.context import DefaultContext
from multiprocessing.process import BaseProcess
from typing import cast

from dpm.cli.batch.blocks import Batch, Reply, emit
from dpm.cli.batch.lines import BadLine, Block
from dpm.cli.questions import Question
from dpm.errors import DpmError

# A worker holds a whole reply until its turn comes, so it gets no more input than this at once.
_SHARE = 1 << 14
# Without the extension a word may take milliseconds, so even a short list is worth sharing.
_SLOW_SHARE = 1 << 9
# A forked worker starts with the grammar loaded. Any other loads it again.
_FORKING = sys.platform == "linux"


def share_out(question: Question, blocks: Iterable[Block | BadLine], jobs: int) -> None:
    """This thread reads and another writes, so no answer waits for more input."""
    size = _SHARE if question.session.native else _SLOW_SHARE
    processes, pipes = _start(question, jobs or os.cpu_count() or 1)
    writer = _Emitter(processes)
    writer.start()
    try:
        for share, pipe in zip(_shares(blocks, size), itertools.cycle(pipes)):
            writer.turns.put(pipe)
            try:
                pipe.send(share)
            except OSError:
                # The worker is gone, and the writer knows why.
                break
    except DpmError:
        writer.finish()
        raise
    else:
        writer.finish()
    finally:
        writer.turns.put(None)
        _stop(processes)


def _start(question: Question, count: int) -> tuple[list[BaseProcess], list[Connection]]:
    context = cast(DefaultContext, multiprocessing.get_context("fork" if _FORKING else "spawn"))
    processes: list[BaseProcess] = []
    pipes: list[Connection] = []
    try:
        for _ in range(count):
            ours, theirs = context.Pipe()
            pipes.append(ours)
            arguments = (question, theirs, pipes if _FORKING else [])
            process = context.Process(target=_work, args=arguments, daemon=True)
            process.start()
            processes.append(process)
            theirs.close()
    except OSError as error:
        _stop(processes)
        raise DpmError(f"cannot start {count} workers: {error.strerror}; lower --jobs") from None
    return processes, pipes


def _stop(processes: Iterable[BaseProcess]) -> None:
    for process in processes:
        process.terminate()


def _shares(blocks: Iterable[Block | BadLine], size: int) -> Iterator[Block | BadLine]:
    for block in blocks:
        while isinstance(block, Block) and len(block.data) > size:
            cut = block.data.index(b"\n", size) + 1
            share = block.data[:cut]
            yield Block(block.first, share)
            block = Block(block.first + share.count(b"\n"), block.data[cut:])
        yield block


class _Emitter(threading.Thread):
    def __init__(self, processes: list[BaseProcess]) -> None:
        super().__init__()
        self._processes = processes
        self.turns: queue.SimpleQueue[Connection | None] = queue.SimpleQueue()
        self._error: Exception | None = None

    def run(self) -> None:
        try:
            for pipe in iter(self.turns.get, None):
                emit(_received(pipe))
        except Exception as error:
            self._error = error
            # The reading thread may be waiting for a worker that waits for this one.
            _stop(self._processes)

    def finish(self) -> None:
        self.turns.put(None)
        self.join()
        if self._error:
            raise self._error


def _received(pipe: Connection) -> Reply:
    try:
        reply: Reply | DpmError = pipe.recv()
    except (EOFError, OSError):
        raise DpmError("a worker ended early, perhaps for lack of memory") from None
    if isinstance(reply, DpmError):
        raise reply
    return reply


def _work(question: Question, pipe: Connection, inherited: list[Connection]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # With these closed, the worker sees the end of its pipe however the parent ends.
    for other in inherited:
        other.close()
    batch = Batch(question)
    with contextlib.suppress(EOFError, OSError):
        while True:
            try:
                replies = list(batch.answer(pipe.recv()))
            except DpmError as error:
                pipe.send(error)
            else:
                output = b"".join(reply.output for reply in replies)
                pipe.send(Reply(output, "".join(reply.notes for reply in replies)))
