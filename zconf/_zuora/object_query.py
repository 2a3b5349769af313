"""Bulk reads through Object Query."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import cycle
from typing import TYPE_CHECKING

from zconf._zuora.paging import PASSES, Row, rows_in, unsteady
from zconf._zuora.replies import malformed

if TYPE_CHECKING:
    from zconf._zuora.client import Client, Query

_VALUES_PER_CALL = 50  # Zuora documents no limit for IN; this is a cautious one
_PAGE_SIZE = 99
_NEEDS_EQ = re.compile(r"[,\[\]]")  # nor any escaping inside IN


def find(
    client: "Client",
    objects: str,
    field: str,
    values: Iterable[str],
    expand: str | None = None,
    order: str = "ASC",
) -> list[Row]:
    """Every row whose `field` is one of `values`. Zuora's matching ignores case."""
    name, wanted = field.lower(), sorted(set(values))
    plain = [value for value in wanted if not _NEEDS_EQ.search(value)]
    filters = [f"{name}.EQ:{value}" for value in wanted if _NEEDS_EQ.search(value)]
    for start in range(0, len(plain), _VALUES_PER_CALL):
        filters.append(f"{name}.IN:[{','.join(plain[start : start + _VALUES_PER_CALL])}]")
    # The default order is by update time, under which a row can move between pages.
    common = [("sort[]", f"id.{order}"), *([("expand[]", expand)] if expand else [])]
    found = client.each(
        lambda condition: _all_pages(client, objects, [("filter[]", condition), *common]), filters
    )
    rows = list({row["id"]: row for rows in found for row in rows}.values())
    return rows_in(rows, f"GET /object-query/{objects}", field)


class Hunt:
    """A search on whose absences the caller would act."""

    def __init__(
        self, field: str, unanswered: Callable[[list[Row]], set[str]], expand: str | None = None
    ) -> None:
        """`unanswered` gives the values still worth asking for, given the rows so far."""
        self.field = field
        self.asked = unanswered([])
        self._unanswered = unanswered
        self._expand = expand
        self._rows: dict[str, Row] = {}
        self._previous: list[Row] | None = None

    @property
    def rows(self) -> list[Row]:
        return list(self._rows.values())

    def ask(self, client: "Client", objects: str, order: str) -> bool:
        """True if the answer is the same as the last time."""
        found = find(client, objects, self.field, self.asked, self._expand, order)
        lowered = {value.lower() for value in self.asked}
        before = {row["id"] for row in self._previous or () if row[self.field].lower() in lowered}
        is_same = self._previous is not None and before == {row["id"] for row in found}
        self._rows |= {row["id"]: row for row in found}
        self._previous, self.asked = found, self._unanswered(self.rows)
        return is_same


def find_surely(client: "Client", objects: str, hunts: Sequence[Hunt]) -> None:
    """Ask until nothing is missing, or two rounds in opposite orders agree.

    A reply can be cut short without a trace. And a batch that lands during a round shows only in
    part, which would make the rest look like a batch of its own, under another idempotency key.
    """
    setbacks = 0
    for order in cycle(("ASC", "DESC")):
        before = [hunt.asked for hunt in hunts]
        agreed = client.together(*(partial(hunt.ask, client, objects, order) for hunt in hunts))
        if all(agreed) or not any(hunt.asked for hunt in hunts):
            return
        setbacks += before == [hunt.asked for hunt in hunts]
        if setbacks == PASSES:
            raise unsteady(f"GET /object-query/{objects}", "it kept changing")


def page_of(client: "Client", objects: str, query: "Query") -> tuple[list[Row], str | None]:
    path = f"/object-query/{objects}"
    body = client.read(path, query)
    rows = rows_in(body.get("data") if isinstance(body, dict) else None, f"GET {path}", "id")
    return rows, body.get("nextPage") or None


def _all_pages(client: "Client", objects: str, query: "Query") -> list[Row]:
    rows: dict[str, Row] = {}
    cursor: list[tuple[str, str]] = []
    while True:
        page, next_page = page_of(client, objects, [*query, ("pageSize", _PAGE_SIZE), *cursor])
        if any(row["id"] in rows for row in page) or (next_page and not page):
            raise malformed(f"GET /object-query/{objects}", "new rows on each page")
        rows |= {row["id"]: row for row in page}
        if not next_page:
            return list(rows.values())
        cursor = [("cursor", next_page)]
