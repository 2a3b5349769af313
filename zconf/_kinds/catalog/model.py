"""What files may say of a product and of a rate plan."""

import re
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, WithJsonSchema, model_validator

from zconf._core.text import quoted
from zconf._core.tree import exact
from zconf._kinds.catalog.spelling import CONNECTOR_SUFFIXES, KEY
from zconf._kinds.contract.fields import (
    Day,
    Flag,
    Invalid,
    Model,
    Name,
    Number,
    Text,
    as_text,
    editor_schema,
)
from zconf._kinds.contract.limits import OneOf, at_most, require_in_order
from zconf._kinds.contract.nesting import FULL_NAME, Inside
from zconf._kinds.shapes.custom_fields import SUFFIX
from zconf._kinds.shapes.extensible import ending_in, open_to


def _exact(value: Any) -> str:
    """Catalogs hold names with outer spaces and any typography, and each is a name of its own."""
    text = as_text(exact(value))
    if not text.strip():
        raise Invalid("has no value", "Give it one.")
    return text


def _not_generated(sku: str) -> str:
    if re.fullmatch("SKU-[0-9]{8}", sku):
        hint = "It means another product in each tenant. Remove it, or choose a SKU of your own."
        raise Invalid(f"{quoted(sku)} is one that Zuora generates", hint)
    return sku


ExactName = Annotated[str, BeforeValidator(_exact), WithJsonSchema(editor_schema("string"))]
_FullName = Annotated[str, Inside(KEY, id_field="id", when=lambda value: "/" in value[FULL_NAME])]
_Category = Annotated[Name, OneOf("Base Products", "Add On Services", "Miscellaneous Products")]


class CatalogObject(Model):
    model_config = open_to(SUFFIX, *CONNECTOR_SUFFIXES)
    __pydantic_extra__: dict[Annotated[str, ending_in(SUFFIX, *CONNECTOR_SUFFIXES)], Text | None]

    name: Annotated[ExactName, at_most(100)]
    full_name: _FullName | None = Field(None, alias="_name")
    description: Annotated[Text, at_most(500)] | None = None


class Dated(CatalogObject):
    effective_start_date: Day | None = None
    effective_end_date: Day | None = None

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        require_in_order(self.effective_start_date, self.effective_end_date, "Check the dates.")
        return self


class ProductFeature(Model):
    code: Name


class Product(Dated):
    sku: Annotated[Name, at_most(50), AfterValidator(_not_generated)] | None = None
    category: _Category | None = None
    allow_feature_changes: Flag | None = None
    product_features: list[ProductFeature] | None = None


class RatePlan(Dated):
    name: Annotated[ExactName, at_most(255)]
    grade: Number | None = None
    external_id_source_system: Name | None = None
    externally_managed_plan_ids: list[Name] | None = None
