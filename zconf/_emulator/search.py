"""Filtered, ordered pages of a table, read through its keys."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from .exact_json import Document, loads
from .store import Store, Table

NUMERIC_FIELDS = frozenset({"amount", "balance", "billcycleday", "occurrences", "totalamount"})
COMPARISONS = {"EQ": "IS", "NE": "IS NOT", "LT": "<", "LE": "<=", "GT": ">", "GE": ">="}

_VAGUEST_LAST = {"id": -1, "accountid": 1, "status": 2, "sourcetype": 2}


@dataclass(frozen=True)
class Filter:
    field: str
    """In lower case, as are the values. Those of a numeric field are floats; None is null."""
    operator: str
    values: tuple[str | float | None, ...]


@dataclass(frozen=True)
class Order:
    field: str = "updateddate"
    descending: bool = True


_NEWEST_FIRST = Order()
Position = tuple[str | float, str]
"""The value sorted by, and the id that breaks ties."""


class Hit(NamedTuple):
    record: Document
    position: Position


def search(
    store: Store,
    table: Table,
    filters: Sequence[Filter],
    limit: int,
    *,
    order: Order = _NEWEST_FIRST,
    after: Position | None = None,
    offset: int = 0,
) -> list[Hit]:
    query = _Query(table, _leading_field(filters, order))
    for each in filters:
        query.require(each)
    if store.horizon != math.inf:
        query.where(
            f"(SELECT created FROM objects WHERE seq = d.seq) <= {query.bind(store.horizon)}"
        )
    value = query.value(order.field)
    if order.field not in ("id", "updateddate"):
        value = f"coalesce({value}, '')"
    columns = [value] if order.field == "id" else [value, "d.id"]
    if after:
        marks = ", ".join(query.bind(part) for part in after[-len(columns) :])
        query.where(f"({', '.join(columns)}) {'<' if order.descending else '>'} ({marks})")
    direction = "DESC" if order.descending else "ASC"
    rows = store.sql.execute(
        f"SELECT d.seq, {value}, d.id FROM {query.source} WHERE {' AND '.join(query.conditions)}"
        f" ORDER BY {', '.join(f'{column} {direction}' for column in columns)}"
        f" LIMIT {limit} OFFSET {offset}",
        query.parameters,
    ).fetchall()
    # Bodies are read last, so that only those of the page are.
    return [Hit(_record(store, seq), (sorted_by, id)) for seq, sorted_by, id in rows]


def _record(store: Store, seq: int) -> Document:
    (body,) = store.sql.execute("SELECT body FROM objects WHERE seq = ?", (seq,)).fetchone()
    record: Document = loads(body)
    return record


def _leading_field(filters: Sequence[Filter], order: Order) -> str:
    """The field whose index to walk: one that names few objects, else the one that orders them."""
    exact = [
        each.field
        for each in filters
        if each.operator in ("EQ", "IN") and all(isinstance(value, str) for value in each.values)
    ]
    fallback = "updateddate" if order.field == "updateddate" else "id"
    return min(exact, key=lambda field: _VAGUEST_LAST.get(field, 0), default=fallback)


class _Query:
    """SQL over rows `d` of the leading field's index. What a request supplies is always bound."""

    def __init__(self, table: Table, leading: str) -> None:
        self._leading = leading
        self.parameters: dict[str, Any] = {}
        self.conditions = [f"d.type = {self.bind(table.name)}"]
        self.source = "objects d"
        if leading != "id":
            self.source = "keys d INDEXED BY keys_by_value"
            self.where(f"d.field = {self.bind(leading)}")

    def bind(self, value: object) -> str:
        name = f"p{len(self.parameters)}"
        self.parameters[name] = value
        return f":{name}"

    def where(self, condition: str) -> None:
        self.conditions.append(condition)

    def value(self, field: str) -> str:
        if field == "id":
            return "d.id"
        if field == self._leading:
            return "d.value"
        key = f"(SELECT value FROM keys WHERE seq = d.seq AND field = {self.bind(field)})"
        return f"CAST({key} AS REAL)" if field in NUMERIC_FIELDS else key

    def require(self, wanted: Filter) -> None:
        value = self.value(wanted.field)
        marks = ", ".join(self.bind(each) for each in wanted.values)
        if wanted.operator == "IN":
            self.where(f"{value} IN ({marks})")
        elif wanted.operator == "SW":
            self.where(f"instr({value}, {marks}) = 1")
        else:
            self.where(f"{value} {COMPARISONS[wanted.operator]} {marks}")
