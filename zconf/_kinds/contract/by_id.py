"""Following a create by the id in its reply, which holds even if Zuora respells the name."""

from collections.abc import Callable, Sequence
from typing import Any
from urllib.parse import quote

from zconf._zuora.client import Client
from zconf._zuora.paging import Row
from zconf._zuora.replies import ReadError


def rows_by_name(
    names: Sequence[str], body: Any, identify: Callable[[Row], str | None]
) -> dict[str, Row]:
    """The created objects in a reply, which is one object or holds a list. Some have none."""
    if isinstance(body, dict):
        lists = (each for each in body.values() if isinstance(each, list))
        body = [body] if "id" in body else next(lists, None)
    listed = body if isinstance(body, list) else ()
    rows = [row for row in listed if isinstance(row, dict) and isinstance(row.get("id"), str)]
    named = {name: row for row in rows if (name := identify(row)) and name in names}
    # For those that are spelt otherwise, their place is the only clue.
    other_names = [name for name in names if name not in named]
    other_rows = [row for row in rows if identify(row) not in named]
    if len(other_names) == len(other_rows):
        named.update(zip(other_names, other_rows, strict=True))
    return named


def fetch_row(client: Client, path: str, known_id: str) -> Row | None:
    """Only a second opinion beside the listing, so any refusal counts as "not there"."""
    try:
        row = client.read(f"{path}/{quote(known_id, safe='')}")
    except ReadError as problem:
        if problem.failure.is_transient:
            raise
        return None
    return row if isinstance(row, dict) and row.get("id") == known_id else None
