"""How Zuora spells each kind of document in its APIs, and where zconf keeps a key."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from zconf._core.text import quoted
from zconf._core.tree import Step
from zconf._kinds.contract.objects import Value
from zconf._kinds.contract.references import Holder, Ref, Refers

MARKER = re.compile(r"\[zconf:([^\[\]]+)\]")  # an unclosed one before it must not swallow it
LONGEST_NOTE = 255
CHARGE_NUMBER, CHARGE_ID = "productRatePlanChargeNumber", "productRatePlanChargeId"
CHARGE_NAMES = "productRatePlanCharge"  # PRODUCT/PLAN/CHARGE
CATALOG = "products"


@dataclass(frozen=True)
class Spelling:
    key: str
    noun: str
    type: str  # in custom fields, and in a schedule's reference
    objects: str  # in paths
    number: str  # in requests and v1 replies
    note: str  # the text that can hold a marker
    date: str
    # The rest are Object Query's.
    queried_number: str
    queried_note: str
    queried_date: str
    item_objects: str
    item_parent: str
    expanded_items: str | None = None  # where a row can bring its items along
    expands: tuple[str, ...] = ("account",)
    filters_by_date: bool = True
    creatable: tuple[str, ...] = ()  # filters that leave out what zconf cannot have made

    def keys_in(self, row: Mapping[str, Any], key_field: str | None) -> list[str]:
        """Every place counts, so that nothing written in one can hide the key in another."""
        markers = MARKER.findall(str(row.get(self.queried_note) or row.get(self.note) or ""))
        keys = (str(each).strip() for each in (row.get(key_field or "") or "", *markers))
        return [key for key in keys if key]

    def with_key_stored(self, value: Value, key_field: str | None) -> Value:
        stored = {name: each for name, each in value.items() if name != "key"}
        if "key" in value and key_field:
            stored[key_field] = value["key"]
        elif "key" in value:
            stored[self.note] = f"{value.get(self.note, '')} [zconf:{value['key']}]".lstrip()
        return stored


INVOICES = Spelling(
    key="invoices",
    noun="invoice",
    type="Invoice",
    objects="invoices",
    number="invoiceNumber",
    note="comments",
    date="invoiceDate",
    queried_number="invoiceNumber",
    queried_note="comments",
    queried_date="invoiceDate",
    item_objects="invoice-items",
    item_parent="invoiceId",
    expanded_items="invoiceItems",
    creatable=("sourcetype.EQ:Standalone",),
)
MEMOS = Spelling(
    key="debitMemos",
    noun="debit memo",
    type="DebitMemo",
    objects="debit-memos",
    number="number",
    note="comment",
    date="effectiveDate",
    queried_number="memoNumber",
    queried_note="comments",
    queried_date="memoDate",
    item_objects="debit-memo-items",
    item_parent="debitMemoId",
    expanded_items="debitMemoItems",
)
SCHEDULES = Spelling(
    key="paymentSchedules",
    noun="payment schedule",
    type="PaymentSchedule",
    objects="payment-schedules",
    number="paymentScheduleNumber",
    note="description",
    date="startDate",
    queried_number="number",
    queried_note="description",
    queried_date="startDate",
    item_objects="payment-schedule-items",
    item_parent="paymentScheduleId",
    expands=(),
    filters_by_date=False,
)

Path = tuple[Step, ...]


class Link(NamedTuple):
    """One document's reference to another."""

    to: Spelling
    by: Literal["number", "key", "id"]
    text: str

    def __str__(self) -> str:
        how = "" if self.by == "number" else f"with the {self.by} "
        return f"{self.to.noun} {how}{quoted(self.text)}"

    @property
    def ref(self) -> Ref:
        return Ref(self.to.key, self.text)


@dataclass(frozen=True)
class Links(Refers):
    """A field that names an invoice `by` its text, or holds a document's type and name."""

    kind: str = INVOICES.key
    by: Literal["number", "key", "id"] = "number"
    is_checked: bool = False

    def link(self, held: Any) -> Link:
        if isinstance(held, str):
            return Link(INVOICES, self.by, held)
        by = next(name for name in held if name != "type")
        return Link(INVOICES if held["type"] == INVOICES.type else MEMOS, by, held[by])

    def target(self, held: Any, holder: Holder) -> Ref:
        return self.link(held).ref


def is_from_catalog(item: Holder) -> bool:
    return CHARGE_NUMBER in item or CHARGE_ID in item or CHARGE_NAMES in item


def parts_of(value: Value, path: Path = ()) -> list[tuple[Path, Value]]:
    """A document and every object inside it."""
    parts = [(path, value)]
    for name, inner in value.items():
        if type(inner) is str:  # as most are
            continue
        if isinstance(inner, dict):
            parts += parts_of(inner, (*path, name))
        elif isinstance(inner, list):
            for index, each in enumerate(inner):
                parts += parts_of(each, (*path, name, index))
    return parts
