"""The objects that can be queried, and what each can be expanded with."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..behaviour import INVOICE_SETTLEMENT
from ..catalog import tables as catalog
from ..documents import tables
from ..exact_json import Document
from ..settings.custom_fields import custom_fields
from ..store import Store, Table

Expansion = Callable[[Store, Document, int], Any]
"""A record's related record, or up to so many of them."""


@dataclass(frozen=True)
class Queryable:
    table: Table
    type: str
    number: str | None = None
    expansions: Mapping[str, Expansion] = field(default_factory=dict)
    feature: str | None = None
    needs_filter: bool = False

    @property
    def sortable(self) -> set[str]:
        return {name.lower() for name in ("id", *self.table.keys)}

    def filterable(self, store: Store) -> set[str]:
        return self.sortable | {name.lower() for name in custom_fields(store, self.type)}


def _parent(table: Table, field: str) -> Expansion:
    return lambda store, record, _most: store.get(table, record[field])


def _children(table: Table, field: str) -> Expansion:
    return lambda store, record, most: store.find(table, field, record["id"], limit=most)


def _embedded(field: str) -> dict[str, Expansion]:
    return {field: lambda _store, record, most: record[field][:most]}


_ACCOUNT = {"account": _parent(tables.ACCOUNTS, "accountId")}

OBJECTS = (
    Queryable(
        tables.ACCOUNTS,
        "Account",
        "accountNumber",
        {
            "invoices": _children(tables.INVOICES, "accountId"),
            "debitMemos": _children(tables.MEMOS, "accountId"),
        },
    ),
    Queryable(
        catalog.PRODUCTS,
        "Product",
        "productNumber",
        {"productRatePlans": _children(catalog.PLANS, "productId")},
    ),
    Queryable(
        catalog.PLANS,
        "ProductRatePlan",
        "productRatePlanNumber",
        {
            "product": _parent(catalog.PRODUCTS, "productId"),
            "productRatePlanCharges": _children(catalog.CHARGES, "productRatePlanId"),
        },
    ),
    Queryable(
        catalog.CHARGES,
        "ProductRatePlanCharge",
        "productRatePlanChargeNumber",
        {
            "productRatePlan": _parent(catalog.PLANS, "productRatePlanId"),
            "productRatePlanChargeTiers": _children(catalog.TIERS, "productRatePlanChargeId"),
        },
    ),
    Queryable(
        catalog.TIERS,
        "ProductRatePlanChargeTier",
        expansions={"productRatePlanCharge": _parent(catalog.CHARGES, "productRatePlanChargeId")},
    ),
    Queryable(
        tables.INVOICES,
        "Invoice",
        "invoiceNumber",
        {**_ACCOUNT, "invoiceItems": _children(tables.INVOICE_ITEMS, "invoiceId")},
    ),
    Queryable(
        tables.INVOICE_ITEMS,
        "InvoiceItem",
        expansions={"invoice": _parent(tables.INVOICES, "invoiceId"), **_embedded("taxationItems")},
        needs_filter=True,
    ),
    Queryable(
        tables.MEMOS,
        "DebitMemo",
        "memoNumber",
        {**_ACCOUNT, "debitMemoItems": _children(tables.MEMO_ITEMS, "debitMemoId")},
        INVOICE_SETTLEMENT,
    ),
    Queryable(
        tables.MEMO_ITEMS,
        "DebitMemoItem",
        expansions=_embedded("debitTaxationItems"),
        feature=INVOICE_SETTLEMENT,
    ),
    Queryable(tables.SCHEDULES, "PaymentSchedule", "number", feature=INVOICE_SETTLEMENT),
    Queryable(tables.SCHEDULE_ITEMS, "PaymentScheduleItem", feature=INVOICE_SETTLEMENT),
)
