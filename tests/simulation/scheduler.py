"""Actors that take turns on a virtual clock, so that a seed decides every interleaving."""

import heapq
import itertools
import threading

from tests.support.clock import Time


class Scheduler(Time):
    """Each actor is a thread, and exactly one runs at a time."""

    def __init__(self, seed):
        super().__init__(seed)
        self._waiting = []
        self._order = itertools.count()
        self._errors = []
        self._idle = threading.Event()

    def spawn(self, work, delay=0.0):
        turn = self._queue(delay)

        def act():
            turn.wait()
            try:
                work()
            except BaseException as problem:
                self._errors.append(problem)
            self._pass_on()

        threading.Thread(target=act, daemon=True).start()

    def advance(self, seconds):
        turn = self._queue(seconds)
        self._pass_on()
        turn.wait()

    def run(self):
        """Until every actor has finished."""
        self._idle.clear()
        self._pass_on()
        self._idle.wait()
        if self._errors:
            raise self._errors[0]

    def _queue(self, delay):
        turn = threading.Event()
        heapq.heappush(self._waiting, (self.now + delay, next(self._order), turn))
        return turn

    def _pass_on(self):
        if not self._waiting:
            self._idle.set()
            return
        self.now, _, turn = heapq.heappop(self._waiting)
        turn.set()
