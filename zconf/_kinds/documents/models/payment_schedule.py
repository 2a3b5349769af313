from decimal import Decimal
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from zconf._kinds.contract.fields import Day, Flag, Invalid, Model, Name, Number, Text, Whole
from zconf._kinds.contract.limits import OneOf, Text255, at_most, between, entries, matching
from zconf._kinds.contract.notes import Note
from zconf._kinds.documents.models.common import (
    Currency,
    Extensible,
    Identified,
    Key,
    Part,
    UsableNumber,
)
from zconf._kinds.documents.spelling import Links

_MOST_PAYMENTS = 999


def _positive(amount: Decimal) -> Decimal:
    if amount <= 0:
        raise Invalid(f"is {amount}", "A payment's amount is above zero.")
    return amount


_Amount = Annotated[Number, AfterValidator(_positive)]
_ScheduleNumber = Annotated[
    UsableNumber,
    matching(
        "[A-Za-z][A-Za-z0-9]*(-[A-Za-z0-9]+)?",
        "Use letters and digits, a letter first, and at most one hyphen, never last.",
    ),
]


class BillingDocument(Part):
    type: Annotated[Name, OneOf("Invoice", "DebitMemo")]
    number: Name | None = None
    key: Key | None = None
    id: Name | None = None

    @model_validator(mode="after")
    def _names_one(self) -> Self:
        self.need_one_of("number", "key", "id")
        self.allow_one_of("number", "key", "id")
        return self


_Linked = Annotated[BillingDocument, Links()]


class PaymentOption(Model):
    type: Name | None = None
    detail: dict[str, Text] | None = None


class _Payment(Extensible):
    billing_document: _Linked | None = None
    description: Text255 | None = None
    run_hour: Annotated[Whole, between(0, 23), Note.PER_ITEM] | None = None
    payment_method_id: Annotated[Name, Note.PER_ITEM] | None = None
    payment_gateway_id: Annotated[Name, Note.PER_ITEM] | None = None
    payment_gateway_number: Annotated[Name, at_most(40)] | None = None
    payment_option: Annotated[list[PaymentOption], Note.DISTINCT] | None = None


class ScheduleItem(_Payment):
    scheduled_date: Day
    amount: Annotated[_Amount, Note.PER_ITEM]
    currency: Annotated[Currency, Note.PER_ITEM] | None = None


class PaymentSchedule(_Payment, Identified):
    """It collects money by itself: at a period, or with `items` on dates of their own."""

    payment_schedule_number: _ScheduleNumber | None = None
    billing_documents: Annotated[list[_Linked], Note.DISTINCT] | None = None
    start_date: Day | None = None
    period: Annotated[Name, OneOf("Monthly", "Weekly", "BiWeekly")] | None = None
    occurrences: Annotated[Whole, between(1, _MOST_PAYMENTS)] | None = None
    amount: _Amount | None = Field(None, description="Of each payment.")
    total_amount: _Amount | None = None
    items: Annotated[list[ScheduleItem], entries(1, _MOST_PAYMENTS)] | None = None
    prepayment: Flag | None = None
    standalone: Flag | None = Field(None, description="Only where Standalone Payment is enabled.")

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        self.need_identity("payment_schedule_number")
        self.need_one_of("account_number", "account_id")
        self.allow_one_of("billing_document", "billing_documents")
        if self.items:
            self._take_document_of(self.items)
        else:
            for field in ("start_date", "period", "occurrences"):
                self.need_one_of(field, hint="Add it, or list the payments under items.")
            self.need_one_of("amount", "total_amount")
            self.allow_one_of("amount", "total_amount")
        if self.standalone and (self.billing_document or self.billing_documents):
            raise Invalid("is standalone, yet has a billing document", "Set standalone: false.")
        return self

    def _take_document_of(self, items: list[ScheduleItem]) -> None:
        """The API version that zconf pins names the document on the schedule alone."""
        named = [item.billing_document for item in items]
        if not any(named):
            return
        own = self.billing_document or named[0]
        if self.billing_documents or any(each != own for each in named):
            hint = "Name the documents on the schedule itself, under billingDocuments."
            raise Invalid("names different billing documents on its items", hint)
        self.billing_document = own
        for item in items:
            item.billing_document = None
