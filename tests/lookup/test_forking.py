"""A loaded grammar works in a child that was forked while another thread was using it."""

import os
import signal
import threading
import time

import pytest

import dpm
from dpm.lookup import native
from tests.support import ENGINES, TOY

pytestmark = [
    pytest.mark.skipif(not hasattr(os, "fork"), reason="this system does not fork"),
    pytest.mark.filterwarnings("ignore:.*multi-threaded.*:DeprecationWarning"),
]


def holds_in_a_child(check):
    child = os.fork()
    if not child:
        try:
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            signal.alarm(30)
            os._exit(0 if check() else 1)
        finally:
            os._exit(2)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 0


def holds_while_stuck(monkeypatch, name, work, check):
    """Forks while another thread, in `work`, is inside the function `name` of native.py."""
    inside, free, real = threading.Event(), threading.Event(), getattr(native, name)

    def stuck(*arguments, **options):
        if not inside.is_set():
            inside.set()
            free.wait(60)
        return real(*arguments, **options)

    monkeypatch.setattr(native, name, stuck)
    thread = threading.Thread(target=work)
    thread.start()
    try:
        return inside.wait(60) and holds_in_a_child(check)
    finally:
        free.set()
        thread.join()


@pytest.mark.parametrize("engine", ENGINES)
def test_during_lookups(engine):
    grammar, stop = dpm.load(TOY, engine=engine), threading.Event()
    expected = grammar.generate("(k;t).t.b")

    def work():
        while not stop.is_set():
            grammar.generate("(k;t).t.b")

    thread = threading.Thread(target=work)
    thread.start()
    try:
        for _ in range(3):
            time.sleep(0.01)
            assert holds_in_a_child(lambda: grammar.generate("(k;t).t.b") == expected != [])
    finally:
        stop.set()
        thread.join()


def test_while_the_extension_is_set_up(monkeypatch):
    grammar = dpm.load(TOY)

    def parse():
        return grammar.parse("katbi")

    assert holds_while_stuck(monkeypatch, "Native", parse, parse)


def test_while_the_extension_calls_python(monkeypatch):
    pytest.importorskip("dpm.lookup._speedups")
    session = dpm.load(TOY)._session

    def parse():
        return session.native.parse("katbi", None, "fallback")

    assert holds_while_stuck(monkeypatch, "Label", parse, parse)
