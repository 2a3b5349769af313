"""A file that is Zuora's request body for one document, with no list around it."""

from collections.abc import Container
from typing import Any

from zconf._core.tree import Map, Origin, Seq
from zconf._kinds.documents.spelling import INVOICES, MEMOS, SCHEDULES, Spelling

# Fields, of a body or of its `items`, that only one kind of document has.
_TELLTALES = {
    INVOICES: {"invoiceItems", "invoiceDate"},
    MEMOS: {"charges", "effectiveDate", "invoiceId", "invoiceKey", "skuName"},
    SCHEDULES: {"paymentScheduleNumber", "occurrences", "startDate", "scheduledDate"},
}


def enlist(document: Origin, spelling: Spelling, kinds: Container[str]) -> None:
    """Beside a kind's key such fields are a slip of indentation, and are left to be reported."""
    top = document.node
    items = top["items"] if isinstance(top.get("items"), Seq) else ()
    fields = {name for part in (top, *items) if isinstance(part, Map) for name in part}
    if fields & _TELLTALES[spelling] and not any(x in kinds or x == "memos" for x in top):
        document.enlist([x for x in top if x != "$schema" and not x.startswith("x-")], spelling.key)


def schema_of(one_object: dict[str, Any]) -> dict[str, Any]:
    """A file's `items` may be a memo's or a schedule's."""
    either = [{"$ref": f"#/$defs/{title}"} for title in ("MemoItem", "ScheduleItem")]
    return {**one_object["properties"], "items": {"type": "array", "items": {"anyOf": either}}}
