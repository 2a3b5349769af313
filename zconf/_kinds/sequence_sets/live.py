"""Sequence sets as a tenant holds them."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

from zconf._kinds.contract.objects import Declaration, LiveObject, Snapshot, Value
from zconf._kinds.sequence_sets.numbering import DOCUMENT_TYPES, Counter, counters_in, parts_in
from zconf._zuora.client import Client
from zconf._zuora.paging import PagedList, Row, rows_in
from zconf._zuora.replies import ReadError, malformed

PATH = "/v1/sequence-sets"
DEFAULT = "DEFAULT"


def live_set(row: dict[str, Any]) -> LiveObject:
    value: Value = {"name": row["name"].strip()}
    if row.get("sequenceSetNumber"):
        value["sequenceSetNumber"] = row["sequenceSetNumber"]
    for document_type in DOCUMENT_TYPES:
        part = row.get(document_type)
        if part is None or (isinstance(part, dict) and not part.get("prefix")):
            continue
        prefix, start = (
            map(part.get, ("prefix", "startNumber")) if isinstance(part, dict) else (0, 0)
        )
        if isinstance(start, str) and start.isascii() and start.isdigit() and len(start) < 30:
            start = int(start)
        if not isinstance(prefix, str) or type(start) is not int:
            raise malformed(f"GET {PATH}", f"a prefix and a startNumber under {document_type}")
        value[document_type] = {"prefix": prefix, "startNumber": start}
    if "invoice" not in value:
        raise malformed(f"GET {PATH}", "an invoice prefix in every set")
    return LiveObject(value["name"], row["id"], value)


class LiveSets(Snapshot):
    @cached_property
    def counters(self) -> list[Counter]:
        return [each for live in self.objects for each in counters_in(live.name, live.value)]

    @cached_property
    def highest(self) -> dict[str, int]:
        """The number that the tenant holds for each prefix."""
        return _highest(self.objects, {})

    @cached_property
    def has_memos(self) -> bool:
        """Whether the tenant has Invoice Settlement."""
        # No field marks the default set, so once it is renamed it could be any of them.
        candidates = self.by_name.get(DEFAULT, self.objects)
        return any("creditMemo" in each.value or "debitMemo" in each.value for each in candidates)

    def floors(self, to_write: Iterable[Declaration]) -> dict[str, int]:
        """The start number to send for each prefix, so that no call can set one back."""
        return _highest(to_write, dict(self.highest))


def read_sets(client: Client, expected: int, is_enough: Callable[[LiveSets], bool]) -> LiveSets:
    sets = LiveSets(())

    def take(rows: list[Row]) -> bool:
        nonlocal sets
        sets = LiveSets(map(live_set, rows))
        return DEFAULT in sets.by_name and is_enough(sets)

    PagedList(client, PATH, "sequenceSets").read(expected, take)
    if DEFAULT not in sets.by_name:
        _require_default_renamed(client, sets)
    return sets


def _require_default_renamed(client: Client, sets: LiveSets) -> None:
    """The default set cannot be deleted. A list without it has failed, unless it was renamed."""
    if not sets.objects:
        raise malformed(f"GET {PATH}", "at least the default set, which every tenant has")
    try:
        body = client.read(PATH, [("name", DEFAULT)])
    except ReadError as problem:
        if problem.failure.proves_absence:
            return
        raise
    rows = body.get("sequenceSets", []) if isinstance(body, dict) else None
    listed = {each.id for each in sets.objects}
    if any(row["id"] not in listed for row in rows_in(rows, f"GET {PATH}", "id")):
        raise malformed(f"GET {PATH}", f"the {DEFAULT} set, which this tenant has")


def _highest(sets: Iterable[Declaration | LiveObject], numbers: dict[str, int]) -> dict[str, int]:
    for each in sets:
        for _, part in parts_in(each.value):
            numbers[part["prefix"]] = max(part["startNumber"], numbers.get(part["prefix"], 0))
    return numbers
