"""Actors that take turns on a virtual clock, so that a seed decides every interleaving."""

import heapq
import itertools
import threading

from tests.support.clock import Time


def _closed_gate():
    gate = threading.Lock()
    gate.acquire()
    return gate


class Scheduler(Time):
    """Each actor is a thread, and exactly one runs at a time."""

    def __init__(self, seed):
        super().__init__(seed)
        self.errors = []
        self._waiting = []
        self._order = itertools.count()
        self._idle = _closed_gate()

    def spawn(self, work, delay=0.0):
        turn = self._queue(delay)

        def act():
            turn.acquire()
            try:
                work()
            except BaseException as problem:
                self.errors.append(problem)
            self._pass_on()

        threading.Thread(target=act, daemon=True).start()

    def advance(self, seconds):
        turn = self._queue(seconds)
        self._pass_on()
        turn.acquire()

    def run(self):
        """Until every actor has finished."""
        self._pass_on()
        self._idle.acquire()
        if self.errors:
            raise self.errors[0]

    def _queue(self, delay):
        turn = _closed_gate()
        heapq.heappush(self._waiting, (self.now + delay, next(self._order), turn))
        return turn

    def _pass_on(self):
        turn = self._idle
        if self._waiting:
            self.now, _, turn = heapq.heappop(self._waiting)
        turn.release()
