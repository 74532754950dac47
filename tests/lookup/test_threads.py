"""Threads share a grammar. Without Python's global lock they truly run at once."""

from concurrent.futures import ThreadPoolExecutor

import dpm
from tests.support import TOY


def test_threads_get_the_answers_that_one_gets():
    toy = dpm.load(TOY)
    words = ["katbi", "katev", "mamsi", "miktev", "samek"] * 100

    def answers(_):
        return [(toy.parse(word), toy.generate("k.t.b")) for word in words]

    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(answers, range(4)))
    assert found[0][0][0] and found == [answers(0)] * 4
