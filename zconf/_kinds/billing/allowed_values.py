"""What the product catalog may use."""

from zconf._core.text import words
from zconf._kinds.shapes.value_list import ValueList

_ENDINGS = {1: "st", 2: "nd", 3: "rd", 21: "st", 22: "nd", 23: "rd"}
_DAYS = [f"{day}{_ENDINGS.get(day, 'th')}" for day in range(1, 31)]

KINDS = (
    ValueList(
        key="billingPeriods",
        noun="billing period",
        path="/billing-periods",
        envelope="billingPeriods",
        known=words("""
            Annual Eighteen_Months Five_Years Month Quarter Semi_Annual Specific_Months
            Specific_Weeks Subscription_Term Three_Years Two_Years Week
        """),
    ),
    ValueList(
        key="billingCycleTypes",
        noun="billing cycle type",
        path="/billing-cycle-types",
        envelope="billingCycleTypes",
        known=words("""
            ChargeTriggerDay DefaultFromCustomer SpecificDayofMonth SpecificDayofWeek
            SubscriptionStartDay
        """),
    ),
    ValueList(
        key="billingPeriodStarts",
        noun="billing period start",
        path="/billing-period-starts",
        envelope="billingPeriodStartDays",
        known=("AutoSet", *_DAYS, "EndOfMonth"),
    ),
    ValueList(
        key="billingListPriceBases",
        noun="list price base",
        path="/billing-list-price-bases",
        envelope="listPriceBase",
        known=words("Per_Billing_Period Per_Month Per_Validity_Period Per_Week"),
    ),
    ValueList(
        key="chargeModels",
        noun="charge model",
        path="/charge-models",
        envelope="chargeModels",
        known=words("""
            CustomChargeModel Delivery DiscountFixedAmount DiscountPercentage FlatFee
            HighWaterMarkTieredPricing HighWaterMarkVolumePricing MultiAttributePricing Overage
            PerUnit PreratedPerUnit PreratedPricing Tiered TieredWithOverage Volume
        """),
    ),
    ValueList(
        key="chargeTypes",
        noun="charge type",
        path="/charge-types",
        envelope="chargeTypes",
        known=words("OneTime Recurring Usage"),
    ),
)
