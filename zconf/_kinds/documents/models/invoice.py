import re
from decimal import Decimal
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator
from pydantic.json_schema import SkipJsonSchema

from zconf._core.text import folded
from zconf._kinds.contract.fields import Day, Flag, Invalid, Name, Number, Text, as_day
from zconf._kinds.contract.limits import OneOf, Text50, Text100, Text255, at_most, entries, matching
from zconf._kinds.contract.notes import Note
from zconf._kinds.contract.references import Refers
from zconf._kinds.documents.models.common import (
    NAMING_A_CHARGE,
    ChargeNames,
    CustomRates,
    DocumentNumber,
    Extensible,
    Identified,
    NetSuiteFields,
    ServiceLine,
    TaxMode,
    TaxRateType,
)
from zconf._kinds.documents.spelling import is_from_catalog

MOST_ITEMS = 1000
TRANSACTION = "_transaction"  # labels the invoices under one `useSingleTransaction: true`

# Zuora's own sample names the unit Each as "each".
_UNIT = Refers("unitsOfMeasure", spelt=folded, when=lambda item: not is_from_catalog(item))
_Phone = Annotated[Text, at_most(40)]
_Email = Annotated[Text, at_most(80)]


def _moment(text: str) -> str:
    day, *time = re.split(r"[ T](?=[0-9]+:)", text, maxsplit=1)
    return f"{as_day(day)} {time[0] if time else '00:00:00'}"


def _negative(amount: Decimal) -> Decimal:
    if amount >= 0:
        raise Invalid(f"is {amount}", "A discount's amount is negative.")
    return amount


_Moment = Annotated[
    Name,
    AfterValidator(_moment),
    matching(r"\S+ ([01][0-9]|2[0-3])(:[0-5][0-9]){2}", "Write it as YYYY-MM-DD hh:mm:ss."),
]


class TaxItem(Extensible):
    name: Name
    tax_amount: Number
    tax_code: Name
    tax_date: Day
    tax_mode: TaxMode
    tax_rate: Annotated[Number, Note.FRACTION]
    tax_rate_type: TaxRateType
    exempt_amount: Number | None = None
    jurisdiction: Text255 | None = None
    location_code: Annotated[Text, at_most(32)] | None = None
    tax_code_description: Text255 | None = None
    tax_rate_description: Text255 | None = None


class _Line(NetSuiteFields):
    amount: Number
    charge_name: Annotated[Text, at_most(130)] | None = None
    product_rate_plan_charge_number: Name | None = None
    product_rate_plan_charge_id: Name | None = None
    product_rate_plan_charge: ChargeNames | None = None
    description: Annotated[Text, at_most(500)] | None = None
    sku: Text255 | None = None
    unit_price: Number | None = None
    charge_date: _Moment | None = None
    booking_reference: Text100 | None = None
    item_type: Text50 | None = None
    purchase_order_number: Text100 | None = None
    tax_items: Annotated[list[TaxItem], entries(0, 5)] | None = None
    rev_rec_code: Text100 | None = None
    rev_rec_trigger_condition: Name | None = None
    revenue_recognition_rule_name: Text50 | None = None
    accounting_code: Text100 | None = None
    accounts_receivable_accounting_code: Text100 | None = None
    adjustment_liability_accounting_code: Text100 | None = None
    adjustment_revenue_accounting_code: Text100 | None = None
    contract_asset_accounting_code: Text100 | None = None
    contract_liability_accounting_code: Text100 | None = None
    contract_recognized_revenue_accounting_code: Text100 | None = None
    deferred_revenue_accounting_code: Text100 | None = None
    recognized_revenue_accounting_code: Text100 | None = None
    unbilled_receivables_accounting_code: Text100 | None = None

    @model_validator(mode="after")
    def _names_one_charge(self) -> Self:
        self.allow_one_of(*NAMING_A_CHARGE)
        return self


class DiscountItem(_Line):
    amount: Annotated[Number, AfterValidator(_negative)]


class InvoiceItem(_Line, ServiceLine):
    service_start_date: Day
    uom: Annotated[Text255, _UNIT] | None = None
    tax_code: Annotated[Text, at_most(64)] | None = None
    tax_mode: TaxMode | None = None
    rev_rec_start_date: Day | None = None
    discount_items: Annotated[list[DiscountItem], entries(0, 10)] | None = None

    @model_validator(mode="after")
    def _is_for_something(self) -> Self:
        self.charge_name = self.charge_name or None
        self.need_one_of("charge_name", *NAMING_A_CHARGE)
        return self


class Contact(Extensible):
    first_name: Annotated[Name, at_most(100)]
    last_name: Annotated[Name, at_most(100)]
    nickname: Text100 | None = None
    contact_description: Text100 | None = None
    address1: Text255 | None = None
    address2: Text255 | None = None
    city: Text100 | None = None
    county: Text100 | None = None
    state: Text100 | None = None
    zip_code: Annotated[Text, at_most(20)] | None = None
    country: Annotated[Text, at_most(64)] | None = None
    tax_region: Text100 | None = None
    personal_email: _Email | None = None
    work_email: _Email | None = None
    fax: _Phone | None = None
    home_phone: _Phone | None = None
    mobile_phone: _Phone | None = None
    work_phone: _Phone | None = None
    other_phone: _Phone | None = None
    other_phone_type: Name | None = None


class Invoice(Identified, NetSuiteFields):
    """A standalone invoice. It is created once and never changed."""

    invoice_number: DocumentNumber | None = None
    invoice_date: Day
    due_date: Day | None = None
    status: Annotated[Name, OneOf("Draft", "Posted")] | None = None
    auto_pay: Flag = Field(False, description="Let payment runs collect it.")
    comments: Text255 | None = None
    payment_term: Annotated[Name, at_most(100), Refers("paymentTerms")] | None = None
    sequence_set: Annotated[Name, at_most(50), Refers("sequenceSets")] | None = None
    invoice_items: Annotated[list[InvoiceItem], entries(1, MOST_ITEMS)]
    custom_rates: CustomRates | None = None
    template_id: Name | None = None
    communication_profile_id: Name | None = None
    transferred_to_accounting: Name | None = None
    bill_to_contact: Contact | None = None
    bill_to_contact_id: Name | None = None
    sold_to_contact: Contact | None = None
    sold_to_contact_id: Name | None = None
    sold_to_same_as_bill_to: Flag | None = None
    ship_to_contact: Contact | None = None
    ship_to_contact_id: Name | None = None
    ship_to_same_as_bill_to: Flag | None = None
    transaction: SkipJsonSchema[str | None] = Field(None, alias="_transaction")

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        self.need_identity("invoice_number")
        self.need_one_of("account_number", "account_id")
        for role in ("bill_to", "sold_to", "ship_to"):
            self.allow_one_of(f"{role}_contact", f"{role}_contact_id")
        return self
