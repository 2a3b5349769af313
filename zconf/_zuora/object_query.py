"""Bulk reads through Object Query."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import cycle
from os.path import commonprefix
from typing import TYPE_CHECKING
from urllib.parse import quote

from zconf._core.batches import batches
from zconf._zuora.paging import PASSES, Row, rows_in, rows_under, unsteady
from zconf._zuora.replies import ReadError, malformed

if TYPE_CHECKING:
    from zconf._zuora.client import Client, Query

VALUES_PER_CALL = 50  # Zuora documents no limit for IN; this is a cautious one
_PAGE_SIZE = 99
# An expanded list is cut at the page size without a word. One below even the default is whole.
WHOLE_BELOW = 10
# Nor does it document any escaping: these are a filter's own syntax, or may be taken for it.
_AWKWARD = re.compile(r"""[,\[\]'"\\]|^null$""", re.IGNORECASE)


def find(
    client: "Client",
    objects: str,
    field: str,
    values: Iterable[str],
    expand: Sequence[str] = (),
    order: str = "ASC",
) -> list[Row]:
    """Every row whose `field` is one of `values`. Zuora's matching ignores case."""
    wanted = sorted(set(values))
    plain = [value for value in wanted if not _AWKWARD.search(value)]
    # The default order is by update time, under which a row can move between pages.
    common = [("sort[]", f"id.{order}"), *(("expand[]", each) for each in expand)]

    def where(condition: str) -> list[Row]:
        return _all_pages(client, objects, [("filter[]", f"{field.lower()}.{condition}"), *common])

    def alone(value: str) -> list[Row]:
        if (objects, field) == ("accounts", "accountNumber"):
            return _account(client, value, partial(_equal, where, field, value))
        return _equal(where, field, value)

    found = client.together(
        *(partial(alone, value) for value in wanted if _AWKWARD.search(value)),
        *(partial(where, f"IN:[{','.join(each)}]") for each in batches(plain, VALUES_PER_CALL)),
    )
    rows = list({row["id"]: row for rows in found for row in rows}.values())
    return rows_in(rows, f"GET /object-query/{objects}", field)


def _equal(where: Callable[[str], list[Row]], field: str, value: str) -> list[Row]:
    # EQ:null asks for the rows that have no value, so that word is sought by its beginning.
    rows = where("SW:nul" if value.lower() == "null" else f"EQ:{value}")
    return [row for row in rows if str(row.get(field, value)).lower() == value.lower()]


def _account(client: "Client", number: str, by_filter: Callable[[], list[Row]]) -> list[Row]:
    """Account numbers are free text. One that a filter misses is asked for by its own path."""
    try:
        if rows := by_filter():
            return rows
    except ReadError as problem:
        if problem.failure.status != 400:
            raise
    path = f"/object-query/accounts/{quote(number, safe='')}"
    try:
        return rows_in([client.read(path)], f"GET {path}", "id")
    except ReadError as problem:
        if problem.failure.is_not_found:
            return []
        raise


def none_begin_alike(client: "Client", objects: str, field: str, values: Iterable[str]) -> bool:
    """True if one call shows that no row begins as all the values do."""
    prefix = commonprefix([*values])  # noqa: RUF071 (these are no paths)
    if not re.fullmatch(r"[A-Za-z0-9_-]+", prefix) or _AWKWARD.search(prefix):
        return False
    query = [("filter[]", f"{field.lower()}.SW:{prefix}"), ("pageSize", "1")]
    try:
        return page_of(client, objects, query) == ([], None)
    except ReadError as problem:
        if problem.failure.status != 400:
            raise
        return False


class Hunt:
    """A search on whose absences the caller would act."""

    def __init__(
        self, field: str, unanswered: Callable[[list[Row]], set[str]], expand: Sequence[str] = ()
    ) -> None:
        """`unanswered` gives the values still worth asking for, given the rows so far."""
        self.field = field
        self.asked = unanswered([])
        self._unanswered = unanswered
        self._expand = expand
        self._rows: dict[str, Row] = {}
        self._previous: list[Row] | None = None
        self.glance: Callable[[], bool] = bool  # if true, it counts as a round that found nothing

    @property
    def rows(self) -> list[Row]:
        return list(self._rows.values())

    def ask(self, client: "Client", objects: str, order: str) -> bool:
        """True if the answer is the same as the last time."""
        found = find(client, objects, self.field, self.asked, self._expand, order)
        if self._previous is None and self.glance():
            self._previous = []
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
    rows = rows_under(body, "data", f"GET {path}", "id")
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
