"""The lists of values that a tenant allows. A PUT switches off each value that it lacks."""

from ..schema import array, one_of
from ..store import Store
from .page import Page


def _list(key: str, path: str, envelope: str, description: str, on: str, off: str = "") -> Page:
    values = array(one_of(*sorted({*on.split(), *off.split()})))
    fields = {envelope: (values, on.split())}
    return Page(key=key, path=path, description=description, fields=fields)


_DAYS = "1st 2nd 3rd 21st 22nd 23rd " + " ".join(f"{n}th" for n in (*range(4, 21), *range(24, 31)))

SETTINGS = (
    _list(
        *("BillingPeriod", "/billing-periods", "billingPeriods"),
        description="Billing periods that charges may have",
        on="Quarter Month Annual Semi_Annual Specific_Months",
        off="Eighteen_Months Two_Years Three_Years Five_Years Subscription_Term Week"
        " Specific_Weeks",
    ),
    _list(
        *("BillingCycleType", "/billing-cycle-types", "billingCycleTypes"),
        description="How a charge's billing day may be chosen",
        on="SpecificDayofMonth DefaultFromCustomer SubscriptionStartDay",
        off="SpecificDayofWeek ChargeTriggerDay",
    ),
    _list(
        *("BillingPeriodStart", "/billing-period-starts", "billingPeriodStartDays"),
        description="Days on which a billing period may start",
        on="15th AutoSet 1st EndOfMonth",
        off=_DAYS,
    ),
    _list(
        *("BillingListPriceBase", "/billing-list-price-bases", "listPriceBase"),
        description="Periods that a list price may be quoted for",
        on="Per_Billing_Period Per_Month Per_Billing_Period",  # Twice, as a real tenant had it.
        off="Per_Week Per_Validity_Period",
    ),
    _list(
        *("ChargeModels", "/charge-models", "chargeModels"),
        description="Charge models that the catalog may use",
        on="PerUnit FlatFee Volume Tiered Overage TieredWithOverage DiscountPercentage"
        " DiscountFixedAmount Delivery",
        off="CustomChargeModel HighWaterMarkTieredPricing HighWaterMarkVolumePricing"
        " MultiAttributePricing PreratedPerUnit PreratedPricing",
    ),
    _list(
        *("ChargeType", "/charge-types", "chargeTypes"),
        description="Charge types that the catalog may use",
        on="Recurring OneTime Usage",
    ),
    _list(
        *("PaymentMethods", "/payment-methods", "paymentMethodTypes"),
        description="Types of payment method that are accepted",
        on="CreditCard ACH Check Cash WireTransfer Other",
        off="CreditCardReferenceTransaction DebitCard PayPal BankTransfer",
    ),
)


def enabled(store: Store, path: str) -> list[str]:
    page = next(each for each in SETTINGS if each.path == path)
    (values,) = page.values(store).values()
    return list(values)
