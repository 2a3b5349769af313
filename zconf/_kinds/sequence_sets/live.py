"""Sequence sets as a tenant holds them."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from zconf._kinds.objects import Declaration, LiveObject, Snapshot, Value
from zconf._kinds.sequence_sets.numbering import DOCUMENT_TYPES, Counter, counters_in
from zconf._zuora.replies import malformed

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
        return _highest(self.counters, {})

    @property
    def has_memos(self) -> bool:
        """Whether the tenant has Invoice Settlement."""
        default = self.get(DEFAULT)
        return bool(default and ("creditMemo" in default.value or "debitMemo" in default.value))

    def floors(self, to_write: Iterable[Declaration]) -> dict[str, int]:
        """The start number to send for each prefix, so that no call can set one back."""
        declared = (counter for each in to_write for counter in counters_in(each.name, each.value))
        return _highest(declared, dict(self.highest))


def _highest(counters: Iterable[Counter], numbers: dict[str, int]) -> dict[str, int]:
    for counter in counters:
        numbers[counter.prefix] = max(counter.start, numbers.get(counter.prefix, 0))
    return numbers
