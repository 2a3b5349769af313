"""What the three kinds of document have in common."""

import re
from typing import Annotated, ClassVar, Self

from pydantic import AfterValidator, Field, model_validator

from zconf._core.text import listed, quoted
from zconf._kinds.contract.fields import (
    Day,
    Flag,
    Invalid,
    Model,
    Name,
    Number,
    Text,
)
from zconf._kinds.contract.limits import (
    OneOf,
    Text255,
    at_most,
    entries,
    made_of,
    matching,
    require_in_order,
)
from zconf._kinds.contract.notes import Note
from zconf._kinds.contract.references import Refers
from zconf._kinds.documents.spelling import CATALOG, CHARGE_ID
from zconf._kinds.shapes.custom_fields import SUFFIX
from zconf._kinds.shapes.extensible import ending_in, open_to

_RESERVED = ("PREVIEW-", "TMP-INV-", "TMP-CM-", "TMP-DM-")


def _usable_number(number: str) -> str:
    if re.fullmatch("[0-9a-fA-F]{32}", number):
        raise Invalid("is 32 hexadecimal digits", "Zuora would take it for an id. Choose another.")
    if number.lower() == "null":
        raise Invalid(f"is {quoted(number)}", "Zuora would take it for no value. Choose another.")
    if number.startswith(_RESERVED):
        hint = f"Start it with none of {listed(_RESERVED)}."
        raise Invalid(f"{quoted(number)} has a reserved prefix", hint)
    return number


Currency = Annotated[Name, matching("[A-Z]{3}", "Use a three-letter code in capitals, like EUR.")]
TaxMode = Annotated[Name, OneOf("TaxExclusive", "TaxInclusive")]
TaxRateType = Annotated[Name, OneOf("Percentage", "FlatFee")]
ChargeNames = Annotated[
    Name,
    matching("[^/]+/[^/]+/[^/]+", "Write PRODUCT/PLAN/CHARGE, and %2F for a slash inside a name."),
    Refers(CATALOG, id_field=CHARGE_ID),
]
NAMING_A_CHARGE = (
    "product_rate_plan_charge_number",
    "product_rate_plan_charge_id",
    "product_rate_plan_charge",
)
Key = Annotated[
    Name, made_of(r"\w .:/#@+-", "Use letters, digits, spaces and - _ . : / # @ +"), at_most(100)
]
UsableNumber = Annotated[Name, at_most(32), AfterValidator(_usable_number)]
DocumentNumber = Annotated[UsableNumber, made_of("A-Za-z0-9_-", "Use letters, digits, - and _.")]


class Part(Model):
    """An object of a request, with rules that span its fields."""

    former_names: ClassVar[dict[str, str]] = {}  # from before the API version that zconf pins

    def given(self, *names: str) -> list[str]:
        given = [name for name in names if getattr(self, name) is not None]
        return [type(self).model_fields[name].alias or name for name in given]

    def need_one_of(self, *names: str, hint: str = "Add one.") -> None:
        if not self.given(*names):
            fields = type(self).model_fields
            raise Invalid(f"has no {listed((str(fields[x].alias) for x in names), 'or')}", hint)

    def allow_one_of(self, *names: str, hint: str = "Keep one.") -> None:
        if len(given := self.given(*names)) > 1:
            raise Invalid(f"has both {given[0]} and {given[1]}", hint)

    @model_validator(mode="after")
    def _under_current_names(self) -> Self:
        for former, current in self.former_names.items():
            self.allow_one_of(former, current, hint="They are two names of one field. Keep one.")
            if self.given(former):
                setattr(self, current, getattr(self, former))
                setattr(self, former, None)
        return self


class Extensible(Part):
    """Takes the tenant's custom fields too."""

    model_config = open_to(SUFFIX)
    __pydantic_extra__: dict[Annotated[str, ending_in(SUFFIX)], Text | None]


class Identified(Extensible):
    key: Key | None = Field(None, description="Identifies a document that declares no number.")
    account_number: Name | None = None
    account_id: Name | None = None
    currency: Currency | None = None

    def need_identity(self, number: str) -> None:
        self.need_one_of(number, "key", hint="zconf finds a document again by one of them.")
        self.allow_one_of(number, "key", hint="A key is for a document with no number. Keep one.")


class NetSuiteFields(Extensible):
    integration_id: Text255 | None = Field(None, alias="IntegrationId__NS")
    integration_status: Text255 | None = Field(None, alias="IntegrationStatus__NS")
    sync_date: Text255 | None = Field(None, alias="SyncDate__NS")


class ServiceLine(Extensible):
    quantity: Number | None = None
    service_start_date: Day | None = None
    service_end_date: Day | None = None
    exclude_item_billing_from_revenue_accounting: Flag | None = None

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        require_in_order(self.service_start_date, self.service_end_date, "Check the service dates.")
        return self


class CustomRate(Model):
    currency: Currency
    custom_fx_rate: Number
    rate_date: Day | None = None


CustomRates = Annotated[list[CustomRate], entries(0, 2), Note.DISTINCT]
