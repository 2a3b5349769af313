"""The catalog's three spellings: that of writes, of Object Query (the records), and of v1 reads."""

from collections.abc import Mapping
from typing import Any

from ..exact_json import Document
from . import tables

MODELS = {
    tables.FLAT_FEE: "FlatFee",
    tables.PER_UNIT: "PerUnit",
    tables.TIERED: "Tiered",
    tables.VOLUME: "Volume",
    tables.OVERAGE: "Overage",
    tables.TIERED_WITH_OVERAGE: "TieredWithOverage",
    tables.FIXED_DISCOUNT: "DiscountFixedAmount",
    tables.PERCENTAGE_DISCOUNT: "DiscountPercentage",
}

READ_NAMES = {
    "sKU": "sku",
    "uOM": "uom",
    "chargeType": "type",
    "chargeModel": "model",
    "billCycleType": "billingDay",
    "numberOfPeriod": "numberOfPeriods",
    "externalRatePlanIds": "externallyManagedPlanIds",
}
_RECORD_NAMES = {read: name for name, read in READ_NAMES.items()}
_READ_VALUES: Mapping[str, Mapping[str, str]] = {
    "chargeModel": {**MODELS, tables.DELIVERY: "Delivery"},
    "billingPeriod": {"Semi-Annual": "Semi_Annual"},
    "billingTiming": {"In Advance": "IN_ADVANCE", "In Arrears": "IN_ARREARS"},
    "endDateCondition": {
        "SubscriptionEnd": "Subscription_End",
        "FixedPeriod": "Fixed_Period",
        "OneTime": "One_Time",
    },
    "priceFormat": {"Flat Fee": "FlatFee", "Per Unit": "PerUnit"},
}
_UNDERSCORED = ("billingPeriod", "listPriceBase", "upToPeriodsType")


def record_name(written: str) -> str:
    """Object Query lowers the first letter, even of `SKU`. Custom fields keep theirs."""
    return written if written.endswith("__c") else written[:1].lower() + written[1:]


def written_name(field: str) -> str:
    return field[:1].upper() + field[1:]


def read_value(field: str, value: Any) -> Any:
    if field in _READ_VALUES:
        value = _READ_VALUES[field].get(value, value)
    return value.replace(" ", "_") if value and field in _UNDERSCORED else value


def as_read(values: Document, fields: tuple[str, ...]) -> Document:
    return {READ_NAMES.get(name, name): read_value(name, values.get(name)) for name in fields}


def as_record(read: Document) -> Document:
    record = {}
    for name, value in read.items():
        field = _RECORD_NAMES.get(name, name)
        known = (own for own, shown in _READ_VALUES.get(field, {}).items() if shown == value)
        spaced = value.replace("_", " ") if value and field in _UNDERSCORED else value
        record[field] = next(known, spaced)
    return record
