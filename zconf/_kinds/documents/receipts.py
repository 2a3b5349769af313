"""What Zuora says of the documents that it was sent: in its reply, and when asked through v1."""

from collections.abc import Iterator
from typing import Any
from urllib.parse import quote

from zconf._core.text import listed, quoted
from zconf._kinds.contract.changes import Receipt, Request
from zconf._kinds.documents.spelling import Spelling
from zconf._kinds.shapes.custom_fields import SUFFIX
from zconf._zuora.client import Client
from zconf._zuora.paging import PAGE_SIZE, Row, rows_in
from zconf._zuora.replies import Failure, ReadError, Reply, malformed


def receipt_of(
    spelling: Spelling, array: str, request: Request, reply: Reply, client: Client
) -> Receipt:
    """A reply of `success: true` can hold failed entries, and promises no order."""
    entries = reply.body.get(array) if isinstance(reply.body, dict) else None
    sent: dict[str, Row] = dict(zip(request.names, request.body[array], strict=True))
    numbered = {name for name, body in sent.items() if spelling.number in body}
    accepted: dict[str, str | None] = {}
    refused: dict[str, Failure] = {}
    strangers: list[Row] = []
    unplaced: list[Failure] = []
    for entry in entries if isinstance(entries, list) else ():
        if not isinstance(entry, dict):
            continue
        if failure := client.failure_in(200, entry, reply.request_id):
            index = entry.get("objectIndex")
            if type(index) is int and 0 <= index < len(request.names):
                refused[request.names[index]] = failure
            else:
                unplaced.append(failure)
        elif name := _name_of(spelling, entry, sent):
            accepted[name] = _id(entry)
        else:
            strangers.append(entry)

    # A schedule's entry has no key in it, so its place is the only clue. Read-back decides.
    rest = [name for name in request.names if name not in accepted and name not in refused]
    if not strangers and len(unplaced) == len(rest):
        refused.update(zip(rest, unplaced, strict=True))
    if strangers:
        ids = [_id(each) for each in strangers] if len(strangers) == len(rest) else []
        accepted |= dict.fromkeys(rest) | dict(zip(rest, ids, strict=False))
    renumbered = [name for name in rest if name in numbered]
    given = [quoted(each[spelling.number]) for each in strangers if each.get(spelling.number)]
    if not renumbered or len(given) <= len(rest) - len(renumbered):
        return Receipt(accepted, refused)
    alarm = (
        f"Zuora did not keep the number of the {spelling.noun} {quoted(renumbered[0])}: it "
        f"answered with {listed(given[:3])}. Posting may change that again, so use a key: first "
        f"add [zconf:{renumbered[0]}] to that {spelling.noun}'s {spelling.note} in Zuora, then "
        f"replace {spelling.number} with key: {renumbered[0]}."
    )
    if len(renumbered) > 1:
        alarm += f" Do the same for {listed(map(quoted, renumbered[1:]))}."
    return Receipt(accepted, refused, alarm)


def _id(entry: Row) -> str | None:
    return entry["id"] if isinstance(entry.get("id"), str) else None


def _name_of(spelling: Spelling, entry: Row, sent: dict[str, Row]) -> str | None:
    """A key counts only where it was sent, and before a number, which Zuora may have issued."""
    for name in spelling.keys_in(entry, None):
        if name in spelling.keys_in(sent.get(name, {}), None):
            return name
    for name in (str(value) for field, value in entry.items() if field.endswith(SUFFIX)):
        body = sent.get(name, {})
        fields = [x for x, value in body.items() if x.endswith(SUFFIX) and str(value) == name]
        is_by_field = spelling.number not in body and not spelling.keys_in(body, None)
        if is_by_field and fields and all(str(entry.get(field)) == name for field in fields):
            return name
    number = str(entry.get(spelling.number))
    return number if spelling.number in sent.get(number, {}) else None


def fetch_one(client: Client, spelling: Spelling, number_or_id: str) -> Row | None:
    path = f"/v1/{spelling.objects}/{quote(number_or_id, safe='')}"
    try:
        return rows_in([client.read(path)], f"GET {path}", "id", spelling.number)[0]
    except ReadError as problem:
        if problem.failure.proves_absence:
            return None
        raise


def memos_of(client: Client, invoice_id: str) -> Iterator[Row]:
    seen: set[str] = set()
    while True:
        query: list[tuple[str, Any]] = [("referredInvoiceId", invoice_id), ("pageSize", PAGE_SIZE)]
        body = client.read("/v1/debit-memos", [*query, ("page", len(seen) // PAGE_SIZE + 1)])
        page = body.get("debitmemos", [] if seen else None) if isinstance(body, dict) else None
        rows = rows_in(page, "GET /v1/debit-memos", "id", "number")
        ids = {row["id"] for row in rows}
        if ids & seen or len(ids) < len(rows):
            raise malformed("GET /v1/debit-memos", "new rows on each page")
        yield from rows
        seen |= ids
        if len(rows) < PAGE_SIZE:
            return
