"""The fields that a write may carry, in its own spelling."""

from collections.abc import Mapping

from ..schema import (
    ANY_OBJECT,
    BOOLEAN,
    DATE,
    TEXT,
    Schema,
    array,
    fields_of,
    integer,
    one_of,
    text,
)
from .spelling import MODELS

Fields = Mapping[str, Schema]

_AMOUNT: Schema = {"type": "number", "minimum": -(10**15), "maximum": 10**15}
_QUANTITY: Schema = {**_AMOUNT, "minimum": 0}
_PERCENTAGE: Schema = {"type": "number", "minimum": -100, "maximum": 100}
_LIST: Schema = {"type": ["string", "array"], "items": TEXT}
"""Zuora types these as arrays, and its samples send text with commas."""


def _words(words: str) -> Schema:
    return one_of(*words.split())


def _since(version: int, fields: Fields) -> Fields:
    """Below this X-Zuora-WSDL-Version the fields are unknown."""
    return {name: {**schema, "since": version} for name, schema in fields.items()}


def _rows(name: str, fields: Fields, most: int | None = None) -> Schema:
    return fields_of({name: array(fields_of(fields), most)})


_DESCRIBED = {"Description": text(500), "EffectiveStartDate": DATE, "EffectiveEndDate": DATE}

PRODUCT: Fields = {
    "Name": text(100, 1),
    "SKU": text(50, 1),
    "Category": one_of("Base Products", "Add On Services", "Miscellaneous Products"),
    "AllowFeatureChanges": BOOLEAN,
    **_DESCRIBED,
    **_since(133, {"ProductNumber": text(100, 1)}),
}
PLAN: Fields = {
    "Name": text(255, 1),
    "ProductId": TEXT,
    "ActiveCurrencies": _LIST,
    **_DESCRIBED,
    **_since(116, {"Grade": integer(1)}),
    **_since(130, {"ExternalRatePlanIds": _LIST, "ExternalIdSourceSystem": TEXT}),
    **_since(133, {"ProductRatePlanNumber": text(100, 1)}),
}
PRICE: Fields = {
    "Price": _AMOUNT,
    "PriceFormat": one_of("Flat Fee", "Per Unit"),
    "DiscountAmount": _QUANTITY,
    "DiscountPercentage": _PERCENTAGE,
}
_TIER: Fields = {
    **PRICE,
    "Currency": TEXT,
    "StartingUnit": _QUANTITY,
    "EndingUnit": _QUANTITY,
    "IsOveragePrice": BOOLEAN,
}
_TARGET = {"AppliedProductRatePlanId": TEXT, "AppliedProductRatePlanChargeId": TEXT}
_PERIODS = "Month,Quarter,Annual,Semi-Annual,Week,Subscription Term"
_PERIODS += ",Specific Months,Specific Weeks,Specific Days"
_PRICE_BASES = ("Billing Period", "Month", "Week", "Year", "Specific Months")

CHARGE: Fields = {
    "Name": text(100, 1),
    "Description": text(500),
    "ProductRatePlanId": TEXT,
    "ChargeType": _words("OneTime Recurring Usage"),
    "ChargeModel": one_of(*MODELS),
    "ProductRatePlanChargeTierData": _rows("ProductRatePlanChargeTier", _TIER),
    "TriggerEvent": _words("ContractEffective ServiceActivation CustomerAcceptance"),
    "BillCycleType": _words(
        "DefaultFromCustomer SpecificDayofMonth SubscriptionStartDay ChargeTriggerDay"
        " SpecificDayofWeek TermStartDay TermEndDay"
    ),
    "BillCycleDay": integer(1, 31),
    "WeeklyBillCycleDay": _words("Sunday Monday Tuesday Wednesday Thursday Friday Saturday"),
    "BillingPeriod": one_of(*_PERIODS.split(",")),
    "SpecificBillingPeriod": integer(1),
    "BillingPeriodAlignment": _words(
        "AlignToCharge AlignToSubscriptionStart AlignToTermStart AlignToTermEnd"
    ),
    "BillingTiming": one_of("In Advance", "In Arrears"),
    "EndDateCondition": _words("SubscriptionEnd FixedPeriod"),
    "UpToPeriods": integer(1, 65534),
    "UpToPeriodsType": one_of("Billing Periods", "Days", "Weeks", "Months", "Years"),
    "ListPriceBase": one_of(*(f"Per {base}" for base in _PRICE_BASES)),
    "PriceChangeOption": _words("NoChange SpecificPercentageValue UseLatestProductCatalogPricing"),
    "PriceIncreaseOption": _words("FromTenantPercentageValue SpecificPercentageValue"),
    "PriceIncreasePercentage": _PERCENTAGE,
    "UOM": text(25),
    **dict.fromkeys(("DefaultQuantity", "IncludedUnits", "MinQuantity", "MaxQuantity"), _QUANTITY),
    "NumberOfPeriod": integer(1),
    "SmoothingModel": _words("RollingWindow Rollover"),
    "OverageCalculationOption": _words("EndOfSmoothingPeriod PerBillingPeriod"),
    "OverageUnusedUnitsCreditOption": _words("NoCredit CreditBySpecificRate"),
    "RatingGroup": _words("ByBillingPeriod ByUsageStartDate ByUsageRecord ByUsageUpload ByGroupId"),
    "UsageRecordRatingOption": _words("EndOfBillingPeriod OnDemand"),
    "ApplyDiscountTo": _words(
        "ONETIME RECURRING USAGE ONETIMERECURRING ONETIMEUSAGE RECURRINGUSAGE ONETIMERECURRINGUSAGE"
    ),
    "DiscountLevel": _words("rateplan subscription account"),
    "TaxCode": text(64),
    "TaxMode": _words("TaxExclusive TaxInclusive"),
    **dict.fromkeys(
        ("AccountingCode", "DeferredRevenueAccount", "RecognizedRevenueAccount"), text(100)
    ),
    "RevRecCode": text(70),
    "RevRecTriggerCondition": _words(
        "ContractEffectiveDate ServiceActivationDate CustomerAcceptanceDate"
    ),
    "RevenueRecognitionRuleName": TEXT,
    "Taxable": BOOLEAN,
    "UseDiscountSpecificAccountingCode": BOOLEAN,
    "UseTenantDefaultForPriceChange": BOOLEAN,
    "LegacyRevenueReporting": BOOLEAN,
    "ExcludeItemBillingFromRevenueAccounting": BOOLEAN,
    "ExcludeItemBookingFromRevenueAccounting": BOOLEAN,
    **_since(85, {"DiscountClass": TEXT}),
    **_since(
        85, {"ProductDiscountApplyDetailData": _rows("ProductDiscountApplyDetail", _TARGET, 1000)}
    ),
    **_since(102, {"ChargeModelConfiguration": ANY_OBJECT}),
    **_since(114, {"IsPrepaid": BOOLEAN, "IsRollover": BOOLEAN}),
    **_since(129, {"SpecificListPriceBase": integer(1, 200)}),
    **_since(130, {"IsStackedDiscount": BOOLEAN}),
    **_since(133, {"ProductRatePlanChargeNumber": text(100, 1)}),
    **_since(135, {"ProrationOption": TEXT}),
    **_since(138, {"Formula": TEXT}),
    **_since(141, {"ChargeFunction": TEXT}),
}
FEATURE_LINK: Fields = {"ProductId": TEXT, "FeatureId": TEXT}

NOT_QUERYABLE = frozenset(
    {
        "activeCurrencies",
        "externalRatePlanIds",
        "externalIdSourceSystem",
        "discountClass",
        "priceIncreaseOption",
        "chargeModelConfiguration",
        "financeInformation",
        "formula",
        "productDiscountApplyDetailData",
    }
)
"""Kept under a record's "v1" key, since Object Query lacks them."""
