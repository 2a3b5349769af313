"""Bulk reads through Object Query."""

import re
from collections.abc import Callable, Iterable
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


def find_surely(
    client: "Client",
    objects: str,
    field: str,
    unanswered: Callable[[list[Row]], set[str]],
    expand: str | None = None,
) -> list[Row]:
    """Like `find`, for a caller that would act on an absence.

    `unanswered` gives the values still worth asking for, given the rows so far. A reply can be
    cut short without a trace, so they are asked for until two passes, in opposite orders, agree.
    """
    rows: dict[str, Row] = {}
    previous: list[Row] | None = None
    asked, setbacks = unanswered([]), 0
    for order in cycle(("ASC", "DESC")):
        found = find(client, objects, field, asked, expand, order)
        rows |= {row["id"]: row for row in found}
        lowered = {value.lower() for value in asked}
        before = {row["id"] for row in previous or () if row[field].lower() in lowered}
        remaining = unanswered(list(rows.values()))
        if not remaining or (previous is not None and before == {row["id"] for row in found}):
            break
        setbacks += remaining == asked
        if setbacks == PASSES:
            raise unsteady(f"GET /object-query/{objects}", "it kept changing")
        previous, asked = found, remaining
    return list(rows.values())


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
