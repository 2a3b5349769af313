"""Records as the catalog's v1 reads show them."""

from ..calls import Call
from ..exact_json import Document
from ..settings.custom_fields import custom_fields
from . import tables
from .spelling import as_read

_INLINE_UNTIL_VERSION = 229
_MOST_INLINE = 300

_DESCRIBED = "id name description effectiveStartDate effectiveEndDate"
PRODUCT = tuple(f"{_DESCRIBED} sKU productNumber category allowFeatureChanges".split())
PLAN = tuple(f"{_DESCRIBED} productRatePlanNumber grade externalRatePlanIds".split())
_CHARGE = """
    id productRatePlanChargeNumber name chargeType chargeModel uOM description defaultQuantity
    includedUnits applyDiscountTo discountLevel discountClass isStackedDiscount endDateCondition
    upToPeriods upToPeriodsType billCycleType listPriceBase specificListPriceBase billingTiming
    billingPeriod billingPeriodAlignment specificBillingPeriod smoothingModel numberOfPeriod
    overageCalculationOption overageUnusedUnitsCreditOption unusedIncludedUnitPrice
    usageRecordRatingOption ratingGroup priceChangeOption priceIncreasePercentage
    useTenantDefaultForPriceChange taxable taxCode taxMode triggerEvent revRecCode
    revRecTriggerCondition revenueRecognitionRuleName useDiscountSpecificAccountingCode
    excludeItemBillingFromRevenueAccounting excludeItemBookingFromRevenueAccounting isPrepaid
    isRollover prorationOption formula chargeFunction
"""
CHARGE = tuple(_CHARGE.split())
_TIER = ("tier", "startingUnit", "endingUnit", "price", "priceFormat")
_USUAL_CODES = {
    f"{code}AccountingCode{suffix}": None
    for code in ("accountsReceivable", "deferredRevenue", "recognizedRevenue")
    for suffix in ("", "Type")
}


class Views:
    def __init__(self, call: Call) -> None:
        self._store = call.store
        self._inline = call.version <= _INLINE_UNTIL_VERSION
        self._today = call.today
        self._unset = {
            type: dict.fromkeys(custom_fields(call.store, type))
            for type in ("Product", "ProductRatePlan", "ProductRatePlanCharge")
        }

    def product(self, product: Document) -> Document:
        links = self._store.find(tables.FEATURE_LINKS, "productId", product["id"])
        url = f"/v1/rateplan/{product['id']}/productRatePlan"
        return self._fields("Product", product, PRODUCT) | {
            "productFeatures": [self._feature(link) for link in links],
            "productRatePlans": self._capped_plans(product) if self._inline else url,
        }

    def plan(self, plan: Document) -> Document:
        status = "Active"
        if self._today < (plan.get("effectiveStartDate") or ""):
            status = "NotStarted"
        elif self._today > (plan.get("effectiveEndDate") or "9999"):
            status = "Expired"
        shown = self._fields("ProductRatePlan", plan, PLAN)
        ids = shown["externallyManagedPlanIds"] or []
        return shown | {"status": status, "externallyManagedPlanIds": ids}

    def plan_with_charges(self, plan: Document, most: int = -1) -> Document:
        charges = tables.charges_of(self._store, plan, most)
        return self.plan(plan) | {"productRatePlanCharges": [self.charge(each) for each in charges]}

    def charge(self, charge: Document) -> Document:
        by_currency: dict[str, list[Document]] = {}
        for tier in tables.tiers_of(self._store, charge):
            if tier["active"]:
                by_currency.setdefault(tier["currency"], []).append(tier)
        pricing = [_price(charge, tiers) for tiers in by_currency.values()]
        return self._fields("ProductRatePlanCharge", charge, CHARGE) | {
            "pricing": pricing,
            "pricingSummary": [_summary(price) for price in pricing],
            "productDiscountApplyDetails": charge["v1"].get("productDiscountApplyDetailData") or [],
            "financeInformation": _USUAL_CODES | charge["v1"].get("financeInformation", {}),
        }

    def _capped_plans(self, product: Document) -> list[Document]:
        """Nothing in the reply says that a cap was reached."""
        plans, room = [], _MOST_INLINE
        for plan in tables.plans_of(self._store, product, limit=_MOST_INLINE):
            plans.append(self.plan_with_charges(plan, room))
            room -= len(plans[-1]["productRatePlanCharges"])
        return plans

    def _fields(self, type: str, record: Document, fields: tuple[str, ...]) -> Document:
        shown = as_read(record["v1"] | record, fields)
        extensions = {name: value for name, value in record.items() if "__" in name}
        planted: Document = record["v1"].get("planted", {})
        shown["description"] = shown["description"] or ""
        return shown | self._unset[type] | extensions | planted

    def _feature(self, link: Document) -> Document:
        feature = tables.parent(self._store, tables.FEATURES, link["featureId"])
        shown = as_read(feature, ("name", "status", "description"))
        return {"id": link["id"], "code": feature["featureCode"], **shown}


def _price(charge: Document, tiers: list[Document]) -> Document:
    ranges = [tier for tier in tiers if tier.get("overagePrice") is None]
    overage = [tier["overagePrice"] for tier in tiers if tier.get("overagePrice") is not None]
    ranged = charge["chargeModel"] in tables.WITH_RANGES or len(ranges) > 1
    single = ranges[0] if ranges and not ranged else {}
    return {
        "currency": tiers[0]["currency"],
        **as_read(single, ("price", "discountPercentage", "discountAmount")),
        "tiers": [as_read(tier, _TIER) for tier in ranges] if ranged else None,
        "includedUnits": charge.get("includedUnits") or 0,
        "overagePrice": overage[0] if overage else None,
    }


def _summary(price: Document) -> str:
    if price["discountPercentage"] is not None:
        return f"{price['discountPercentage']}% discount"
    amounts = [price[name] for name in ("price", "discountAmount", "overagePrice")]
    amounts[:0] = [tier["price"] for tier in price["tiers"] or ()]
    return "; ".join(f"{price['currency']}{each}" for each in amounts if each is not None)
