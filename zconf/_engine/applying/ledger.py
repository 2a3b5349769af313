"""Where each object of one kind stands on its way into the tenant, and which call is next."""

from collections.abc import Iterable, Iterator, Sequence
from enum import Flag, auto

from zconf._kinds.contract.capabilities import Creatable
from zconf._kinds.contract.changes import Request
from zconf._kinds.contract.objects import Declaration, Scene

_MANY_CULPRITS = 4  # each search costs waits, so from here on single calls are quicker


class State(Flag):
    WAITING = auto()
    REFUSED_FOR_NOW = auto()  # perhaps by a stored reply
    REFUSED = auto()
    CLAIMED = auto()  # Zuora said yes
    CONFIRMED = auto()  # a read showed it

    MISSING = WAITING | REFUSED_FOR_NOW | REFUSED


class Ledger:
    def __init__(self, kind: Creatable, declarations: Sequence[Declaration], scene: Scene) -> None:
        self._kind = kind
        self._scene = scene  # kept as it is, so that a request's body never changes
        self.declarations = {each.name: each for each in declarations}
        self._states = dict.fromkeys(self.declarations, State.WAITING)
        self.culprits: set[str] = set()  # each has any call refused that carries it
        self.suspects: Sequence[str] = ()  # one of these is a culprit

    def names(self, state: State, among: Iterable[str] | None = None) -> list[str]:
        states, wanted = self._states, tuple(state)  # a flag's own `in` is slow
        return [x for x in (states if among is None else among) if states[x] in wanted]

    def mark(self, names: Iterable[str], state: State) -> None:
        self._states.update(dict.fromkeys(names, state))

    def pack(self, names: Iterable[str]) -> Iterator[Request]:
        return self._kind.creates([self.declarations[name] for name in names], self._scene)

    def requests(self) -> Iterator[Request]:
        """The calls that a fresh run would make now, less those known to be in vain."""
        if suspects := self.names(State.WAITING, self.suspects):
            yield from self.pack(suspects[: first_half(len(suspects))])
            return
        missing = self.names(State.MISSING)
        for name in self.names(State.WAITING, filter(self.culprits.__contains__, missing)):
            yield from self.pack([name])
        # An entry that was refused by itself keeps its place, as it would in a rerun's batch.
        for request in self.pack(name for name in missing if name not in self.culprits):
            waiting = self.names(State.WAITING, request.names)
            if len(self.culprits) >= _MANY_CULPRITS and not request.is_all_or_nothing:
                yield from (single for name in waiting for single in self.pack([name]))
            elif waiting:
                yield request


def first_half(count: int) -> int:
    """The greatest power of two below `count`, or 1.

    So the half that is accepted depends only on how far off the culprit is, and not on where
    the batch ended: a rerun that starts in the middle of a search arrives at the same call.
    """
    return 1 << max((count - 1).bit_length() - 1, 0)
