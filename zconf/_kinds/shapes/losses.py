"""Noticing what a write that replaces a whole list has cost the tenant."""

from collections.abc import Container, Iterator, Mapping
from typing import Any

from zconf._core.text import quoted
from zconf._zuora.paging import Row

Named = Mapping[str, Row]


def losses(before: Named, after: Named, written: Container[str]) -> Iterator[str]:
    """Nothing may go, and only the rows that were written may change."""
    for name, row in before.items():
        if name not in after:
            yield f"{quoted(name)} is gone"
            continue
        for field, was in row.items():
            now = after[name].get(field)
            if isinstance(was, list):
                gone = (each for each in was if not isinstance(now, list) or each not in now)
                yield from (f"{quoted(name)} has lost the {field} {quoted(x)}" for x in gone)
            elif _is_set(was) and not _is_set(now):
                yield f"{quoted(name)} has lost its {field}, {quoted(was)}"
            elif _is_set(was) and now != was and name not in written:
                yield f"the {field} of {quoted(name)} was {quoted(was)} and is {quoted(now)}"


def _is_set(value: Any) -> bool:
    return value is not None and value != ""
