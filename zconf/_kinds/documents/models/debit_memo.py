from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from zconf._core.text import folded, words
from zconf._kinds.contract.fields import Day, Flag, Invalid, Model, Name, Number, Text
from zconf._kinds.contract.limits import Text100, Text255, entries
from zconf._kinds.contract.notes import Note
from zconf._kinds.contract.references import Refers
from zconf._kinds.documents.models.common import (
    NAMING_A_CHARGE,
    ChargeNames,
    CustomRates,
    DocumentNumber,
    Extensible,
    Identified,
    Key,
    NetSuiteFields,
    ServiceLine,
    TaxMode,
    TaxRateType,
)
from zconf._kinds.documents.spelling import Links

_INVOICE = ("invoice_number", "invoice_key", "invoice_id")
_ONLY_FROM_INVOICE = _INVOICE + words(
    "tax_auto_calculation bill_to_contact_id sold_to_contact_id sold_to_same_as_bill_to"
)
_ONLY_STANDALONE = words("number account_number account_id currency custom_rates due_date")


class FinanceInformation(Model):
    deferred_revenue_accounting_code: Text100 | None = None
    recognized_revenue_accounting_code: Text100 | None = None
    revenue_recognition_rule_name: Text100 | None = None


class TaxFinanceInformation(Model):
    sales_tax_payable_accounting_code: Text100 | None = None


class MemoTaxItem(Extensible):
    amount: Number | None = None
    finance_information: TaxFinanceInformation | None = None
    jurisdiction: Text | None = None
    location_code: Text | None = None
    source_tax_item_id: Name | None = None
    tax_code: Text | None = None
    tax_code_description: Text | None = None
    tax_date: Day | None = None
    tax_exempt_amount: Number | None = None
    tax_name: Text | None = None
    tax_rate: Annotated[Number, Note.FRACTION] | None = None
    tax_rate_description: Text | None = None
    tax_rate_type: TaxRateType | None = None


class _Line(ServiceLine):
    description: Text255 | None = None
    comment: Text255 | None = Field(None, description="A former name of description.")
    finance_information: FinanceInformation | None = None


class MemoItem(_Line):
    former_names: ClassVar = {"comment": "description"}

    amount: Number
    sku_name: Name = Field(description="The SKU or the charge name of one item of the invoice.")
    invoice_item_id: Name | None = None
    unit_of_measure: Annotated[Text, Refers("unitsOfMeasure", spelt=folded)] | None = None
    tax_mode: TaxMode | None = None
    tax_items: list[MemoTaxItem] | None = None
    contribute_to_commitment: Flag | None = None


class MemoCharge(_Line):
    former_names: ClassVar = {
        "comment": "description",
        "charge_id": "product_rate_plan_charge_id",
        "memo_item_amount": "amount",
    }

    product_rate_plan_charge_number: Name | None = None
    product_rate_plan_charge_id: Name | None = None
    product_rate_plan_charge: ChargeNames | None = None
    charge_id: Name | None = Field(None, description="A former name of productRatePlanChargeId.")
    amount: Number | None = Field(None, description="Left out, the catalog's price applies.")
    memo_item_amount: Number | None = Field(None, description="A former name of amount.")

    @model_validator(mode="after")
    def _names_one_charge(self) -> Self:
        self.need_one_of(*NAMING_A_CHARGE)
        self.allow_one_of(*NAMING_A_CHARGE)
        return self


class DebitMemo(Identified, NetSuiteFields):
    """With `items`, a memo on an invoice; with `charges`, a standalone one from the catalog."""

    number: DocumentNumber | None = None
    invoice_number: Annotated[Name, Links(by="number")] | None = None
    invoice_key: Annotated[Key, Links(by="key")] | None = None
    invoice_id: Annotated[Name, Links(by="id")] | None = None
    effective_date: Day | None = None
    due_date: Day | None = None
    auto_post: Flag | None = None
    auto_pay: Flag = Field(False, description="Let payment runs collect it.")
    comment: Text255 | None = None
    reason_code: Annotated[Name, Refers("reasonCodes", "DebitMemo/{}")] | None = None
    items: Annotated[list[MemoItem], entries(1, 1000)] | None = None
    charges: Annotated[list[MemoCharge], entries(1, 1000)] | None = None
    custom_rates: CustomRates | None = None
    tax_auto_calculation: Flag | None = None
    bill_to_contact_id: Name | None = None
    sold_to_contact_id: Name | None = None
    sold_to_same_as_bill_to: Flag | None = None

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        sources = "A memo on an invoice has items; a standalone memo has charges."
        self.need_one_of("items", "charges", hint=sources)
        self.allow_one_of("items", "charges", hint=sources)
        if stray := self.given(*(_ONLY_STANDALONE if self.items else _ONLY_FROM_INVOICE)):
            source = "on an invoice" if self.items else "from charges"
            hint = "Give it a key instead." if stray[0] == "number" else f"Remove it. {sources}"
            raise Invalid(f"has {stray[0]}, which Zuora does not take for a memo {source}", hint)
        if self.items:
            self.need_one_of("key", hint="Add one: a memo on an invoice can declare no number.")
            self.need_one_of(*_INVOICE)
            self.allow_one_of(*_INVOICE)
        else:
            self.need_identity("number")
            self.need_one_of("account_number", "account_id")
        return self
