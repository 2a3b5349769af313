"""Billing's smaller settings: batches, discount classes, and the files of documents."""

from ..behaviour import INVOICE_SETTLEMENT
from ..calls import Call
from ..errors import invalid_setting
from ..exact_json import Document
from ..schema import BOOLEAN, TEXT, array, closed, text
from .collection import Collection
from .named import in_use
from .page import Page, check_distinct, choice, switches


def _discount_class(call: Call, before: Document | None, after: Document | None) -> None:
    used = before and call.store.note(in_use(DISCOUNT_CLASSES, before["name"]))
    if used and not (after and after["active"]):
        raise invalid_setting("A discount class in use cannot be deactivated or deleted.")
    if after and "priority" not in after:
        classes = call.store.scan(DISCOUNT_CLASSES.table)
        after["priority"] = max((each["priority"] for each in classes), default=0) + 1


DISCOUNT_CLASSES = Collection(
    key="DiscountSettings",
    list_key="AllDiscountSettings",
    path="/discount-settings",
    description="Discount classes, in the order that they apply",
    fields={
        "name": text(255, 1),
        "active": {**BOOLEAN, "default": True},
        "priority": {"type": "integer"},
    },
    fixed=("name",),
    envelope="discounts",
    rule=_discount_class,
)

_ALIAS = {"batch": {**TEXT, "pattern": "^Batch([1-9]|[1-4][0-9]|50)$"}, "displayName": text(50, 1)}

SETTINGS = (
    DISCOUNT_CLASSES,
    Page(
        key="BatchAliases",
        path="/batch-aliases",
        description="Display names of the batches that accounts are billed in",
        fields={
            "aliases": (
                array(closed(_ALIAS, *_ALIAS, title="BatchAlias")),
                [dict.fromkeys(_ALIAS, f"Batch{number}") for number in range(1, 8)],
            )
        },
        rule=lambda _call, _before, page: check_distinct(page["aliases"], "batch"),
    ),
    Page(
        key="ApplicationRules",
        path="/application-rules",
        description="How payments and credit memos are spread over items",
        feature=INVOICE_SETTLEMENT,
        fields={
            "applyItemAllocationRule": choice("ApplyProrationRule", "ApplyFirstInFirstOut"),
            "unapplyItemAllocationRule": choice("UnapplyFirstInFirstOut"),
        },
    ),
    Page(
        key="DocumentFilenamePatterns",
        path="/document-filename-patterns",
        description="Names of the files of billing documents",
        fields={
            "invoice": (TEXT, "<Invoice.InvoiceNumber>"),
            "creditMemo": (TEXT, "<CreditMemo.MemoNumber>"),
            "debitMemo": (TEXT, "<DebitMemo.MemoNumber>"),
        },
    ),
    Page(
        key="DocumentGenerationSetting",
        path="/document-generation-setting",
        description="Whether files are made for billing documents",
        fields=switches(True, "enabled"),
        read_only=switches(True, "success"),
    ),
)
