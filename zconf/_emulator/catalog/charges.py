"""The rules for charges."""

from ..exact_json import Document
from . import prices, references, tables
from .change import Change, invalid, named, require

_TIERS, _TARGETS = "productRatePlanChargeTierData", "productDiscountApplyDetailData"
_REQUIRED = ("name", "productRatePlanId", "chargeType", "chargeModel")
_REQUIRED_TO_CREATE = ("triggerEvent", "billCycleType", "useDiscountSpecificAccountingCode", _TIERS)
_PERIODIC = (
    *("billCycleType", "billCycleDay", "weeklyBillCycleDay", "billingTiming", "listPriceBase"),
    *("billingPeriod", "billingPeriodAlignment", "specificBillingPeriod"),
)
_OVERAGES = (tables.OVERAGE, tables.TIERED_WITH_OVERAGE)

_NEEDS: tuple[tuple[str, tuple[object, ...], tuple[str, ...]], ...] = (
    ("chargeType", ("Recurring", "Usage"), ("billingPeriod", "billCycleType")),
    ("chargeModel", (tables.PER_UNIT, tables.OVERAGE, *tables.WITH_RANGES), ("uOM",)),
    ("chargeModel", (tables.OVERAGE,), ("includedUnits",)),
    ("chargeModel", tables.DISCOUNTS, ("discountLevel",)),
    ("taxable", (True,), ("taxCode", "taxMode")),
    ("billCycleType", ("SpecificDayofMonth",), ("billCycleDay",)),
    ("billCycleType", ("SpecificDayofWeek",), ("weeklyBillCycleDay",)),
    (
        "billingPeriod",
        ("Specific Months", "Specific Weeks", "Specific Days"),
        ("specificBillingPeriod",),
    ),
    ("endDateCondition", ("FixedPeriod",), ("upToPeriods",)),
    ("listPriceBase", ("Per Specific Months",), ("specificListPriceBase",)),
)
"""A field, the values of it that ask for more, and what they ask for."""


def charge(change: Change) -> None:
    after = change.after
    require(after, *_REQUIRED, *(() if change.before else _REQUIRED_TO_CREATE))
    change.keep("productRatePlanId", "chargeType")
    if after.get("_subscribed"):
        change.keep("chargeModel", "billingTiming", reason=" once a subscription uses the charge")
    plan = named(change.call, tables.PLANS, after["productRatePlanId"], "ProductRatePlanId")
    if change.alters("chargeModel"):
        _check_model(after)
    if after["chargeType"] == "OneTime":
        after.update(dict.fromkeys(_PERIODIC), endDateCondition="OneTime")
    if not change.before:
        _fill_defaults(change)
    for field, values, needed in _NEEDS:
        if after.get(field) in values and change.alters(field, *needed):
            require(after, *needed, reason=f" when {field} is {after[field]}")
    references.check(change)
    change.natural_key("productRatePlanChargeNumber")
    if _TARGETS in change.given or _TIERS in change.given:
        after[_TARGETS] = _targets(change)
    if _TIERS in change.given:
        rows = (after.pop(_TIERS) or {}).get("productRatePlanChargeTier", ())
        prices.replace(change, rows, plan)


def _check_model(charge: Document) -> None:
    model, usage = charge["chargeModel"], charge["chargeType"] == "Usage"
    require(charge, _TIERS, reason=" with a new model")
    if model in _OVERAGES and not usage:
        raise invalid(f"{model} is for usage charges only.")
    if model == tables.PER_UNIT and not usage:
        require(charge, "defaultQuantity", reason=f" for {model}")


def _fill_defaults(change: Change) -> None:
    after = change.after
    type, model = after["chargeType"], after["chargeModel"]
    change.default(taxable=False, isPrepaid=False, endDateCondition="SubscriptionEnd")
    if after["endDateCondition"] == "FixedPeriod":
        change.default(upToPeriodsType="Billing Periods")
    if type != "OneTime":
        change.default(billingPeriodAlignment="AlignToCharge")
    if model in tables.DISCOUNTS:
        change.default(applyDiscountTo="ONETIMERECURRINGUSAGE", isStackedDiscount=False)
        return
    if type != "OneTime":
        change.default(priceChangeOption="NoChange", useTenantDefaultForPriceChange=True)
    if type == "Recurring":
        change.default(billingTiming="In Advance", listPriceBase="Per Billing Period")
    if type == "Usage":
        change.default(ratingGroup="ByBillingPeriod", usageRecordRatingOption="EndOfBillingPeriod")
        after["defaultQuantity"] = None
    elif model in tables.WITH_RANGES:
        change.default(defaultQuantity=0)


def _targets(change: Change) -> list[Document]:
    """Those of the request. So an update of a discount's tiers loses any that it leaves out."""
    if _TARGETS not in change.given:
        return []
    charge, level = change.after, change.after.get("discountLevel")
    if level == "account":
        raise invalid("A discount at level account takes no 'ProductDiscountApplyDetailData'.")
    targets = []
    for row in (change.given[_TARGETS] or {}).get("productDiscountApplyDetail", ()):
        if charge["chargeModel"] not in tables.DISCOUNTS:
            raise invalid("Only a discount takes 'ProductDiscountApplyDetailData'.")
        require(row, "appliedProductRatePlanId", reason=" in each target")
        plan_id, id = row["appliedProductRatePlanId"], row.get("appliedProductRatePlanChargeId")
        named(change.call, tables.PLANS, plan_id, "AppliedProductRatePlanId")
        if level == "rateplan" and plan_id != charge["productRatePlanId"]:
            raise invalid("A discount at level rateplan applies only within its own plan.")
        if id:
            target = named(change.call, tables.CHARGES, id, "AppliedProductRatePlanChargeId")
            if target["productRatePlanId"] != plan_id:
                raise invalid(f"The charge '{id}' is not in the plan '{plan_id}'.")
        targets.append({**row, "appliedProductRatePlanChargeId": id or None})
    return targets
