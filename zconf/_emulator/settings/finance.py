"""Aging buckets, general ledger segments, and the accounting codes used by default."""

from dataclasses import replace
from itertools import pairwise

from ..calls import Call
from ..errors import invalid_setting
from ..exact_json import Document
from ..schema import ANY_OBJECT, BOOLEAN, TEXT, Schema, array, closed, text
from ..store import Store, derived_id
from .collection import Collection
from .custom_fields import custom_fields
from .named import CHART_OF_ACCOUNTS
from .page import Page, check_distinct, choice
from .revenue import RULES
from .setting import OFF_BY_DEFAULT

_INTEGER: Schema = {"type": "integer"}
_FROM, _TO = "fromDaysPastDue", "toDaysPastDue"


def _buckets(_call: Call, _before: Document, page: Document) -> None:
    for bucket, following in pairwise(page["buckets"]):
        if _TO not in bucket or following.get(_FROM) != bucket[_TO] + 1:
            raise invalid_setting(f"'{following['name']}' must start where the last bucket ends.")
    for bucket in page["buckets"]:
        if _FROM in bucket and _TO in bucket and bucket[_TO] < bucket[_FROM]:
            raise invalid_setting(f"'{bucket['name']}' ends before it starts.")


_BUCKET = closed({"name": text(100, 1), _FROM: _INTEGER, _TO: _INTEGER}, "name", title="Bucket")
AGING_BUCKETS = Page(
    key="AgingBuckets",
    path="/aging-buckets",
    description="Ranges of days past due that balances are reported in",
    fields={
        "includeNegativeInvoice": (BOOLEAN, True),
        "buckets": (
            array(_BUCKET, 20),
            [
                {"name": "Current", _TO: 0},
                *({"name": f"{n} to {n + 29} days", _FROM: n, _TO: n + 29} for n in (1, 31, 61)),
                {"name": "Over 90 days", _FROM: 91},
            ],
        ),
    },
    rule=_buckets,
)

_SEGMENT_LISTS = ("defaultSegments", "specificTransactionTypesSegments")


def _entries(rule: Document) -> list[Document]:
    return [entry for name in _SEGMENT_LISTS for entry in rule[name]]


def _segments(call: Call, before: Document, page: Document) -> None:
    rows = page["segments"]
    check_distinct(rows, "segmentName", "systemId", "labelIndex")
    free = iter(sorted(set(range(1, len(rows) + 1)) - {row.get("labelIndex") for row in rows}))
    for row in rows:
        row["labelIndex"] = row["labelIndex"] if "labelIndex" in row else next(free)
        object_type, field = row["object"], row["field"]
        is_new = row not in before["segments"]
        legacy = call.behaviour.legacy_custom_fields.get(object_type, ())
        known = {*custom_fields(call.store, object_type), *legacy}
        if is_new and field.endswith("__c") and field not in known:
            raise invalid_setting(f"{object_type} has no custom field '{field}'.")
    active = [rule for rule in call.store.scan(SEGMENTATION_RULES.table) if rule["active"]]
    used = {entry["segmentName"] for rule in active for entry in _entries(rule)}
    for row in before["segments"]:
        if row["segmentName"] in used and row not in rows:
            raise invalid_setting(f"The active rule uses '{row['segmentName']}', so it must stay.")


_SEGMENT = {
    "segmentName": text(100, 1),
    "systemId": text(100, 1),
    "object": TEXT,
    "field": TEXT,
    "labelIndex": _INTEGER,
}
SEGMENTS = Page(
    key="GLSegments",
    path="/gl-segments",
    description="Fields that journal entries can be segmented by",
    fields={
        "segments": (
            array(closed(_SEGMENT, "segmentName", "object", "field", title="GLSegment"), 15),
            [dict(zip(_SEGMENT, ("Product", "product", "Product", "Name", 1), strict=True))],
        ),
        "discountSegmentValue": choice(
            "AlwaysUseOwnSegment", "AlwaysUseAppliedSegment", "UseSegmentBaseOnChargeFlag"
        ),
        "invoiceOwnerSegmentValue": choice("useInvoiceOwner", "useSubscriptionOwner"),
        "revenueOwnerSegmentValue": choice("useSubscriptionOwner", "useInvoiceOwner"),
        "segmentDelimiterValue": (TEXT, None),
        "defaultBlankSegmentValue": (TEXT, None),
    },
    rule=_segments,
)


def _segment_ids(store: Store) -> dict[str, str]:
    """Only the rules show them."""
    names = [row["segmentName"] for row in SEGMENTS.values(store)["segments"]]
    return {name: derived_id(store.tenant_id, SEGMENTS.key, name) for name in names}


def _segmentation_rule(call: Call, _before: Document | None, rule: Document | None) -> None:
    if rule is None:
        return
    ids = _segment_ids(call.store)
    for entry in _entries(rule):
        name = str(entry.get("segmentName"))
        if name not in ids or entry.setdefault("segmentId", ids[name]) != ids[name]:
            raise invalid_setting(f"There is no segment '{name}', or it has another id.")
    SEGMENTATION_RULES.take_from_others(call.store, rule, "active")


SEGMENTATION_RULES = Collection(
    key="FinanceSegmentationRule",
    list_key="AllFinanceSegmentationRules",
    path="/finance-segmentation-rules",
    description="Which segments journal runs use",
    fields={
        "name": text(100, 1),
        "description": TEXT,
        "active": OFF_BY_DEFAULT,
        **dict.fromkeys(_SEGMENT_LISTS, array(ANY_OBJECT)),
    },
    initial={name: [] for name in _SEGMENT_LISTS},
    most=50,
    rule=_segmentation_rule,
)


def _default_codes(call: Call, before: Document, page: Document) -> None:
    for field, name in page.items():
        named = RULES if field == "revenueRecognitionRuleName" else CHART_OF_ACCOUNTS
        changed = field in DEFAULT_CODES.fields and name and name != before.get(field)
        if changed and not call.store.find(named.table, "name", name):
            raise invalid_setting(f"'{field}' names '{name}', which does not exist.")


_FIRST_CODES = {
    "accountsReceivable": "Accounts Receivable",
    "deferredRevenue": "Deferred Revenue",
    "recognizedRevenue": "Subscription Revenue",
    "salesTaxPayable": "Sales Tax Payable",
    **dict.fromkeys(("adjustmentLiability", "adjustmentRevenue", "unbilledReceivables")),
    **dict.fromkeys(("contractAsset", "contractLiability", "contractRecognizedRevenue")),
}
DEFAULT_CODES = Page(
    key="DefaultAccountingCodes",
    path="/default-accounting-codes",
    description="Accounting codes for charges that name none",
    fields={
        **{f"{role}AccountingCode": (TEXT, name) for role, name in _FIRST_CODES.items()},
        "revenueRecognitionRuleName": (TEXT, RULES.seeds[0]["name"]),
    },
    rule=_default_codes,
)
STANDALONE_ORDERS = replace(
    DEFAULT_CODES,
    key="StandaloneOrders",
    path="/finance/standalone-orders",
    description="Accounting codes for the charges of standalone orders",
)

SETTINGS = (AGING_BUCKETS, SEGMENTS, SEGMENTATION_RULES, DEFAULT_CODES, STANDALONE_ORDERS)
