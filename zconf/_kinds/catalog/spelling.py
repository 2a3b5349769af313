"""How Zuora spells the catalog. Files follow its replies, and its writes differ from both."""

from typing import NamedTuple

from zconf._core.text import words

KEY = "products"
PLANS, CHARGES = "productRatePlans", "productRatePlanCharges"
PRICING, TARGETS, FINANCE = "pricing", "productDiscountApplyDetails", "financeInformation"
START, END = DATES = ("effectiveStartDate", "effectiveEndDate")
PRODUCT, PLAN, CHARGE = range(3)  # depths
OBJECT_TYPES = ("Product", "ProductRatePlan", "ProductRatePlanCharge")
CHARGE_TYPES = ("OneTime", "Recurring", "Usage")


def depth_of(name: str) -> int:
    return name.count("/")


class ChargeModel(NamedTuple):
    written: str
    amounts: tuple[str, ...]  # what it has for each currency
    has_unit: bool = False


MODELS = {
    "FlatFee": ChargeModel("Flat Fee Pricing", ("price",)),
    "PerUnit": ChargeModel("Per Unit Pricing", ("price",), True),
    "Tiered": ChargeModel("Tiered Pricing", ("tiers",), True),
    "Volume": ChargeModel("Volume Pricing", ("tiers",), True),
    "Overage": ChargeModel("Overage Pricing", ("includedUnits", "overagePrice"), True),
    "TieredWithOverage": ChargeModel(
        "Tiered with Overage Pricing", ("tiers", "overagePrice"), True
    ),
    "DiscountPercentage": ChargeModel("Discount-Percentage", ("discountPercentage",)),
    "DiscountFixedAmount": ChargeModel("Discount-Fixed Amount", ("discountAmount",)),
}
DISCOUNTS = ("DiscountPercentage", "DiscountFixedAmount")
UNWRITTEN_MODELS = words("""
    Calculated CustomChargeModel Delivery HighWaterMarkTieredPricing HighWaterMarkVolumePricing
    HighWatermarkTieredPricing HighWatermarkVolumePricing MultiAttributePricing PreratedPerUnit
    PreratedPricing
""")
AMOUNTS = words("price tiers includedUnits overagePrice discountPercentage discountAmount")
PERIODS = words("""
    Month Quarter Semi_Annual Annual Week Subscription_Term Specific_Months Specific_Weeks
    Specific_Days
""")
SPANS = ("Billing_Periods", "Days", "Weeks", "Months", "Years")
UNDOCUMENTED_PERIODS = ("Eighteen_Months", "Two_Years", "Three_Years", "Five_Years")  # to write
USUAL_DAYS = words("""
    DefaultFromCustomer SubscriptionStartDay ChargeTriggerDay TermStartDay TermEndDay
""")
SPECIFIC_DAYS = {"SpecificDayofMonth": "billCycleDay", "SpecificDayofWeek": "weeklyBillCycleDay"}

FIXED = ("type", "model", "billingTiming")
FEATURES = "productFeatures"
# Of charges that need one of Zuora's add-on features. They are compared, and never written.
ADD_ON_FIELDS = words("""
    chargeFunction chargeModelConfigurations commitmentType creditOption deliverySchedule
    drawdownRate drawdownUom formula isPrepaid isRollover prepaidOperationType prepaidQuantity
    prepaidTotalQuantity prepaidUom rolloverApply rolloverPeriods validityPeriodType
""")
# Only Object Query gives these.
QUERIED = ("billCycleDay", "weeklyBillCycleDay", "accountingCode", "minQuantity", "maxQuantity")
# Any other accounting code takes a call of its own.
CODES_IN_CHARGE = {
    "deferredRevenueAccountingCode": "DeferredRevenueAccount",
    "recognizedRevenueAccountingCode": "RecognizedRevenueAccount",
}
CONNECTOR_SUFFIXES = ("__NS", "__h")  # of fields that another system fills

# Any other field only gains a capital, and keeps its values.
WRITTEN_NAMES = {
    "sku": "SKU",
    "uom": "UOM",
    "type": "ChargeType",
    "model": "ChargeModel",
    "billingDay": "BillCycleType",
    "numberOfPeriods": "NumberOfPeriod",
    "externallyManagedPlanIds": "ExternalRatePlanIds",
}
SPACED = ("billingPeriod", "upToPeriodsType", "listPriceBase")  # a space for each underscore
WRITTEN_VALUES: dict[str, dict[str, str | None]] = {  # None: it is left out
    "model": {name: model.written for name, model in MODELS.items()},
    "billingPeriod": {"Semi_Annual": "Semi-Annual"},
    "billingTiming": {"IN_ADVANCE": "In Advance", "IN_ARREARS": "In Arrears"},
    "endDateCondition": {
        "Subscription_End": "SubscriptionEnd",
        "Fixed_Period": "FixedPeriod",
        "One_Time": None,
    },
    "priceFormat": {"FlatFee": "Flat Fee", "PerUnit": "Per Unit"},
}
