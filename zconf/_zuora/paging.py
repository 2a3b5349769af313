"""Reading lists that give no total, and no next-page link that can be followed."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from zconf._core.diagnostics import ZconfError, refusal
from zconf._zuora.replies import malformed

if TYPE_CHECKING:
    from zconf._zuora.client import Client

Row = dict[str, Any]

PAGE_SIZE = 40
PASSES = 6
_MOST_PAGES = 5_000


def rows_in(value: Any, call: str, *required: str) -> list[Row]:
    """`value` as a list of objects that each have text under the `required` keys."""
    if isinstance(value, list) and all(
        isinstance(row, dict) and all(isinstance(row.get(key), str) for key in required)
        for row in value
    ):
        return value
    raise malformed(call, f"a list of objects with {', '.join(required) or 'fields'}")


def rows_under(body: Any, key: str, call: str, *required: str) -> list[Row]:
    return rows_in(body.get(key) if isinstance(body, dict) else None, call, *required)


def unsteady(call: str, cause: str) -> ZconfError:
    return refusal(
        f"{call} gave no steady list: {cause}.",
        "zconf does not plan from a list that may be incomplete. Run again once nothing else is "
        "changing these objects.",
    )


class _Unsteady(Exception):
    """The pages do not add up to one list."""


class PagedList(NamedTuple):
    client: "Client"
    path: str
    array: str

    def read(self, expected: int, is_enough: Callable[[list[Row]], bool]) -> list[Row]:
        """Every row; `expected` is a guess at how many.

        One pass can lose a row without a trace: a deletion shifts it onto a page already
        read. So unless `is_enough` finds all that the caller needs, two passes in a row must
        agree. They use different page sizes, so that they would not lose the same row.
        `is_enough` sees every complete pass, the last one included.
        """
        previous: set[str] | None = None
        cause = "it kept changing"
        for attempt in range(PASSES):
            if attempt > 1:
                self.client.clock.sleep(self.client.clock.backoff(attempt - 2))
            try:
                rows = self._pass(PAGE_SIZE - attempt % 2, expected, looks_past_end=attempt > 0)
            except _Unsteady as problem:
                previous, cause = None, str(problem)
                continue
            ids = {row["id"] for row in rows}
            if is_enough(rows) or ids == previous:
                return rows
            previous, expected = ids, len(rows)
        raise unsteady(f"GET {self.path}", cause)

    def _pass(self, size: int, expected: int, *, looks_past_end: bool) -> list[Row]:
        rows: dict[str, Row] = {}
        fetched, end = 0, None
        while end is None or (looks_past_end and fetched == end and len(rows) % size):
            # The first page goes alone: on a new tenant it is the only one.
            guess = expected // size + 1 - fetched
            wave = 1 if end or not fetched else guess if guess > 0 else 1 - guess
            numbers = range(fetched + 1, fetched + 1 + min(wave, self.client.access.concurrency))
            for page in self.client.each(lambda number: self._page(number, size), numbers):
                fetched += 1
                new = {row["id"]: row for row in page if row["id"] not in rows}
                if end is None:
                    if len(new) < len(page):
                        raise _Unsteady(f"page {fetched} repeats rows")
                    rows |= new
                    end = fetched if len(page) < size else None
                elif new:
                    raise _Unsteady(f"page {end} was cut short")
            if fetched > _MOST_PAGES:
                raise malformed(f"GET {self.path}", f"at most {_MOST_PAGES:,} pages")
        return list(rows.values())

    def _page(self, number: int, size: int) -> list[Row]:
        body = self.client.read(self.path, [("pageSize", size), ("page", number)])
        page = body.get(self.array) if isinstance(body, dict) else None
        if page is None and number > 1 and isinstance(body, dict):
            return []  # past the end, the array may be missing
        return rows_in(page, f"GET {self.path}", "id", "name")


def counted_rows(client: "Client", path: str, first: int, limit: int) -> list[Row]:
    """A list that takes `start`, the number of a row. Zuora's `next` only says that there is more.

    Rows can shift between pages, so a list of several is read until two passes agree.
    """
    call, previous = f"GET {path}", None
    for _ in range(PASSES):
        rows: dict[str, Row] = {}
        start, pages, has_more = first, 0, True
        while has_more:
            body = client.read(path, [("start", start), ("limit", limit)])
            page = rows_under(body, "data", call, "id")
            if page and all(row["id"] in rows for row in page):
                raise unsteady(call, f"the page from row {start} only repeats rows")
            rows |= {row["id"]: row for row in page}
            start, pages, has_more = start + len(page), pages + 1, bool(page and body.get("next"))
        if pages == 1 or set(rows) == previous:
            return list(rows.values())
        previous = set(rows)
    raise unsteady(call, "it kept changing")


def linked_rows(
    client: "Client",
    path: str,
    array: str,
    is_enough: Callable[[list[Row]], bool] = lambda _: False,
    headers: Mapping[str, str] | None = None,
) -> list[Row]:
    """A list of named objects whose `nextPage` only says that there is more.

    A write shifts rows between pages, so a list of several is read until two passes agree.
    """
    call, previous = f"GET {path}", None
    for attempt in range(PASSES):
        rows: dict[str, Row] = {}
        pages, count, has_more = 0, 0, True
        while has_more:
            query = [("pageSize", PAGE_SIZE - attempt % 2), ("page", pages + 1)]
            body = client.read(path, query, headers=headers)
            page = rows_under(body, array, call, "id", "name")
            rows |= {row["id"]: row for row in page}
            pages, count = pages + 1, count + len(page)
            has_more = bool(page and body.get("nextPage")) and count == len(rows)
        found = list(rows.values())
        if count == len(rows) and (pages == 1 or set(rows) == previous or is_enough(found)):
            return found
        previous = set(rows) if count == len(rows) else None
    raise unsteady(call, "it kept changing")
