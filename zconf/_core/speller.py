"""Suggestions for many misspelt names among many known ones."""

from bisect import bisect_left
from collections.abc import Iterable
from functools import cached_property

from zconf._core.text import suggestion

_NEAR = 3
_FEW = 30


class Speller:
    """A slip spares a name's start or its end, so only neighbours in those orders are compared."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = names  # not read until a name is misspelt

    @cached_property
    def _orders(self) -> dict[int, list[tuple[str, str]]]:
        names = set(self._names)
        return {way: sorted((name.lower()[::way], name) for name in names) for way in (1, -1)}

    def suggestion(self, word: str, otherwise: str) -> str:
        near: set[str] = set()
        for way, order in self._orders.items():
            reach = _FEW if len(order) <= _FEW else _NEAR
            place = bisect_left(order, (word.lower()[::way], ""))
            near.update(name for _, name in order[max(place - reach, 0) : place + reach])
        return suggestion(word, sorted(near), otherwise)
