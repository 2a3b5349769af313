"""From the fields of a value to those of a write."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from zconf._kinds.catalog import spelling
from zconf._kinds.catalog.live import Catalog
from zconf._kinds.catalog.pricing import included_units, tier_rows
from zconf._kinds.catalog.spelling import FINANCE, OBJECT_TYPES, PLAN, PRICING, TARGETS, depth_of
from zconf._kinds.contract.fields import Invalid
from zconf._kinds.contract.nesting import FULL_NAME, parent_of
from zconf._kinds.contract.objects import Value
from zconf._kinds.shapes.listing import typed
from zconf._zuora.paging import Row

UNWRITTEN = (spelling.FEATURES, "unusedIncludedUnitPrice", *spelling.ADD_ON_FIELDS)
_NOT_PLAIN = {FULL_NAME, FINANCE, PRICING, TARGETS, *UNWRITTEN}


def written_name(field: str) -> str:
    if "__" in field:
        return field
    return spelling.WRITTEN_NAMES.get(field) or field[0].upper() + field[1:]


def _written_value(field: str, value: Any) -> Any:
    if isinstance(value, list):
        return ",".join(value)
    usual = value.replace("_", " ") if field in spelling.SPACED else value
    return spelling.WRITTEN_VALUES.get(field, {}).get(value, usual)


def plain_fields(value: Value, names: Iterable[str], catalog: Catalog) -> Row:
    """Those of `names` that need no more than Zuora's other spelling."""
    object_type, body = OBJECT_TYPES[depth_of(value[FULL_NAME])], Row()
    for name in names:
        if name == FINANCE:
            codes = spelling.CODES_IN_CHARGE.items()
            body |= {field: value[name][code] for code, field in codes if code in value[name]}
        elif name not in _NOT_PLAIN:
            written = _written_value(name, value[name])
            with suppress(Invalid):  # the review has refused it
                if written and (schema := catalog.facts.definitions.schema(object_type, name)):
                    written = typed(written, schema)
            body[written_name(name)] = written
    return {name: each for name, each in body.items() if each is not None}


def tier_data(model: str, pricing: Value, more: Iterable[Row] = ()) -> Row:
    rows = [*tier_rows(model, pricing), *more]
    body: Row = {"ProductRatePlanChargeTierData": {"ProductRatePlanChargeTier": rows}}
    if model == "Overage":
        body["IncludedUnits"] = max(included_units(pricing), default=0)
    return body


def target_data(targets: Iterable[str], catalog: Catalog) -> Row:
    """Nothing at all if there are none: an account's discount refuses even an empty list."""
    details = []
    for name in sorted(catalog.names_of(targets)):
        is_plan = depth_of(name) == PLAN
        detail = {"AppliedProductRatePlanId": catalog.id_of(name if is_plan else parent_of(name))}
        charge = {} if is_plan else {"AppliedProductRatePlanChargeId": catalog.id_of(name)}
        details.append(detail | charge)
    return (
        {"ProductDiscountApplyDetailData": {"ProductDiscountApplyDetail": details}}
        if details
        else {}
    )
