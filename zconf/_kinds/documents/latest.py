"""The documents that changed last, for when no filter can name the one that is sought."""

from collections.abc import Iterable, Sequence

from zconf._core.batches import batches
from zconf._kinds.contract.objects import Declaration
from zconf._kinds.documents.live import Directory
from zconf._kinds.documents.spelling import Spelling
from zconf._zuora.client import Client
from zconf._zuora.object_query import VALUES_PER_CALL, page_of
from zconf._zuora.paging import PASSES, Row, unsteady

_PAGES, _PAGE_SIZE = 10, 99  # a tenant may have millions


def latest(client: Client, spelling: Spelling, *filters: str) -> list[Row]:
    """Twice, since a reply can be cut short. Only the counts must agree: a tenant may be busy."""
    rows: dict[str, Row] = {}
    previous = None
    for _ in range(PASSES):
        found = _one_pass(client, spelling, filters)
        rows |= {row["id"]: row for row in found}
        if len(found) == previous:
            return list(rows.values())
        previous = len(found)
    raise unsteady(f"GET /object-query/{spelling.objects}", "it kept changing")


def _one_pass(client: Client, spelling: Spelling, filters: Iterable[str]) -> list[Row]:
    """Unless told otherwise, Zuora sorts by the time of the last change, newest first."""
    query = [("filter[]", each) for each in (*filters, *spelling.creatable)]
    query.append(("pageSize", str(_PAGE_SIZE)))
    rows: list[Row] = []
    cursor: list[tuple[str, str]] = []
    for _ in range(_PAGES):
        page, next_page = page_of(client, spelling.objects, [*query, *cursor])
        rows += page
        if not next_page:
            break
        cursor = [("cursor", next_page)]
    return rows


def latest_near(
    client: Client, spelling: Spelling, declarations: Iterable[Declaration], accounts: Directory
) -> list[Row]:
    """On the accounts of these, and within their dates."""
    dates: dict[str, list[str]] = {}  # by account
    for each in declarations:
        if account := accounts.named_by(each.value):
            dates.setdefault(account["id"], []).append(each.value.get(spelling.date, ""))
    field = spelling.queried_date.lower()

    def on_accounts(some: Sequence[str]) -> list[Row]:
        days = [day for account in some for day in dates[account]]
        is_bounded = spelling.filters_by_date and all(days)
        period = [f"{field}.GE:{min(days)}", f"{field}.LE:{max(days)}"] if is_bounded else []
        return latest(client, spelling, f"accountid.IN:[{','.join(some)}]", *period)

    pages = client.each(on_accounts, batches(sorted(dates), VALUES_PER_CALL))
    return [row for rows in pages for row in rows]
