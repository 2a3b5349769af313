"""What files may say of a charge."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from zconf._core.text import listed, words
from zconf._kinds.catalog import spelling
from zconf._kinds.catalog.model import CatalogObject, ExactName
from zconf._kinds.catalog.spelling import AMOUNTS, KEY, MODELS
from zconf._kinds.contract.fields import Flag, Invalid, Model, Name, Number, Text, Whole
from zconf._kinds.contract.limits import OneOf, at_least, at_most, between, entries, matching
from zconf._kinds.contract.references import Refers


def _of(choices: str) -> OneOf:
    return OneOf(*words(choices))


_Currency = Annotated[Name, matching("[A-Z]{3}", "Use a three-letter code in capitals, like EUR.")]
_Code = Annotated[Name, at_most(100), Refers("chartOfAccounts", part="name")]
_Period = Annotated[
    Name,
    OneOf(*spelling.PERIODS, *spelling.UNDOCUMENTED_PERIODS),
    # The tenant's list of periods has no word for this one.
    Refers("billingPeriods", when=lambda charge: charge["billingPeriod"] != "Specific_Days"),
]
_Alignment = _of("AlignToCharge AlignToSubscriptionStart AlignToTermStart AlignToTermEnd")
_BillingDay = OneOf(*spelling.USUAL_DAYS, *spelling.SPECIFIC_DAYS)
_Weekday = _of("Monday Tuesday Wednesday Thursday Friday Saturday Sunday")
_Trigger = _of("ContractEffective ServiceActivation CustomerAcceptance")
_PriceBase = _of(
    "Per_Billing_Period Per_Month Per_Week Per_Year Per_Specific_Months Per_Validity_Period"
)
_PriceChange = _of("NoChange SpecificPercentageValue UseLatestProductCatalogPricing")
_RatingGroup = _of("ByBillingPeriod ByUsageStartDate ByUsageRecord ByUsageUpload ByGroupId")
_Discounted = _of(
    "ONETIME RECURRING USAGE ONETIMERECURRING ONETIMEUSAGE RECURRINGUSAGE ONETIMERECURRINGUSAGE"
)
_Targets = Annotated[list[Annotated[ExactName, Refers(KEY, id_field="id")]], entries(0, 1000)]


class PriceTier(Model):
    tier: Whole | None = Field(None, exclude=True)  # its place in the list says the same
    starting_unit: Number | None = None
    ending_unit: Number | None = Field(None, description="The last tier may have none.")
    price: Number
    price_format: Annotated[Name, _of("PerUnit FlatFee")] | None = None


class CurrencyPrice(Model):
    currency: Annotated[_Currency, Refers("currencies")]
    price: Number | None = None
    tiers: list[PriceTier] | None = None
    included_units: Number | None = None
    overage_price: Number | None = None
    discount_percentage: Number | None = None
    discount_amount: Number | None = None


class FinanceInformation(Model):
    accounts_receivable_accounting_code: _Code | None = None
    deferred_revenue_accounting_code: _Code | None = None
    recognized_revenue_accounting_code: _Code | None = None
    adjustment_liability_accounting_code: _Code | None = None
    adjustment_revenue_accounting_code: _Code | None = None
    contract_asset_accounting_code: _Code | None = None
    contract_liability_accounting_code: _Code | None = None
    contract_recognized_revenue_accounting_code: _Code | None = None
    unbilled_receivables_accounting_code: _Code | None = None


class Charge(CatalogObject):
    type: Annotated[Name, OneOf(*spelling.CHARGE_TYPES), Refers("chargeTypes")]
    model: Annotated[Name, OneOf(*MODELS, *spelling.UNWRITTEN_MODELS), Refers("chargeModels")]
    uom: Annotated[Name, Refers("unitsOfMeasure")] | None = None
    default_quantity: Number | None = None
    min_quantity: Number | None = None
    max_quantity: Number | None = None

    trigger_event: Annotated[Name, _Trigger] | None = None
    billing_period: _Period | None = None
    specific_billing_period: Annotated[Whole, at_least(1)] | None = None
    billing_period_alignment: Annotated[Name, _Alignment] | None = None
    billing_timing: Annotated[Name, _of("IN_ADVANCE IN_ARREARS")] | None = None
    billing_day: Annotated[Name, _BillingDay] | None = None
    bill_cycle_day: Annotated[Whole, between(1, 31)] | None = None
    weekly_bill_cycle_day: Annotated[Name, _Weekday] | None = None
    end_date_condition: Annotated[Name, _of("Subscription_End Fixed_Period One_Time")] | None = None
    up_to_periods: Annotated[Whole, between(1, 65534)] | None = None
    up_to_periods_type: Annotated[Name, OneOf(*spelling.SPANS)] | None = None
    list_price_base: Annotated[Name, _PriceBase] | None = None
    specific_list_price_base: Annotated[Whole, between(1, 120)] | None = None
    proration_option: Name | None = None
    price_change_option: Annotated[Name, _PriceChange] | None = None
    price_increase_percentage: Number | None = None
    use_tenant_default_for_price_change: Flag | None = None

    rating_group: Annotated[Name, _RatingGroup] | None = None
    usage_record_rating_option: Annotated[Name, _of("EndOfBillingPeriod OnDemand")] | None = None
    smoothing_model: Annotated[Name, _of("RollingWindow Rollover")] | None = None
    number_of_periods: Whole | None = None
    overage_calculation_option: Name | None = None
    overage_unused_units_credit_option: Name | None = None
    unused_included_unit_price: Number | None = None

    discount_level: Annotated[Name, _of("rateplan subscription account")] | None = None
    apply_discount_to: Annotated[Name, _Discounted] | None = None
    discount_class: Annotated[Name, Refers("discountSettings")] | None = None
    is_stacked_discount: Flag | None = None
    apply_to_billing_period_partially: Flag | None = None
    use_discount_specific_accounting_code: Flag | None = None
    product_discount_apply_details: _Targets | None = Field(
        None, description="What a discount applies to: each PRODUCT/PLAN or PRODUCT/PLAN/CHARGE."
    )

    taxable: Flag | None = None
    tax_code: Annotated[Name, at_most(64), Refers("taxCodes")] | None = None
    tax_mode: Annotated[Name, _of("TaxExclusive TaxInclusive")] | None = None
    revenue_recognition_rule_name: Annotated[Name, Refers("revenueRecognitionRules")] | None = None
    rev_rec_code: Annotated[Name, Refers("revenueRecognitionCodes")] | None = None
    rev_rec_trigger_condition: Name | None = None
    exclude_item_billing_from_revenue_accounting: Flag | None = None
    exclude_item_booking_from_revenue_accounting: Flag | None = None
    accounting_code: _Code | None = None
    finance_information: FinanceInformation | None = None

    # Of Zuora's add-on features.
    charge_function: Name | None = None
    charge_model_configurations: dict[str, Text] | None = None
    commitment_type: Name | None = None
    credit_option: Name | None = None
    delivery_schedule: dict[str, Text] | None = None
    drawdown_rate: Number | None = None
    drawdown_uom: Name | None = None
    formula: Text | None = None
    is_prepaid: Flag | None = None
    is_rollover: Flag | None = None
    prepaid_operation_type: Name | None = None
    prepaid_quantity: Number | None = None
    prepaid_total_quantity: Number | None = None
    prepaid_uom: Name | None = None
    rollover_apply: Name | None = None
    rollover_periods: Whole | None = None
    validity_period_type: Name | None = None

    pricing: dict[str, CurrencyPrice | None] | None = None  # by currency; files hold a list

    @model_validator(mode="after")
    def _priced_as_its_model_is(self) -> Self:
        own = MODELS[self.model].amounts if self.model in MODELS else AMOUNTS
        pricing, hint = self.pricing or {}, f"Give each currency its {listed(own)}."
        for currency, entry in list(pricing.items()):
            if entry is None:
                del pricing[currency]
                continue
            if "includedUnits" not in own and not entry.included_units:
                entry.included_units = None  # Zuora's replies have a zero here
            given = entry.model_dump(by_alias=True, exclude_unset=True, exclude={"currency"})
            amounts = [name for name, each in given.items() if each not in (None, [])]
            if stray := [name for name in amounts if name not in own]:
                raise Invalid(f"is {self.model}, but has {stray[0]} in {currency}", hint)
            if not amounts and given.keys().isdisjoint(own):
                raise Invalid(f"has no amount in {currency}", hint)
            if not amounts:
                del pricing[currency]  # set to null, and so left unmanaged
        return self
