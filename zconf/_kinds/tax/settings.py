"""Tax companies and tax date options."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import Field

from zconf._kinds.contract.fields import Model, Name, Text
from zconf._kinds.contract.limits import OneOf
from zconf._kinds.contract.objects import Declaration
from zconf._kinds.contract.reader import Reader
from zconf._kinds.contract.references import Refers
from zconf._kinds.shapes.collection import Collection
from zconf._zuora.paging import Row

Engine = Annotated[Name, Refers("taxEngines", id_field="taxEngineId")]
_DATES = OneOf("DocumentDate", "ServicePeriodStartDate", "ServicePeriodEndDate")


class TaxCompany(Model):
    """The seller, as a tax engine knows it."""

    tax_engine: Engine
    company_code: Name
    company_id: Text | None = Field(None, description="The vendor's own. It is never promoted.")
    country: Text | None = None
    state: Text | None = None
    county: Text | None = None
    city: Text | None = None
    address1: Text | None = None
    address2: Text | None = None
    postal_code: Text | None = None
    tax_region: Text | None = None


class TaxDateOption(Model):
    """The date that decides the rate, for one country."""

    country_code: Name
    tax_date_option: Annotated[Name, _DATES] | None = None


class DateOptions(Collection):
    def rows(self, reader: Reader, declarations: Sequence[Declaration] | None) -> list[Row]:
        """Zuora documents no row, so only one that can be addressed and named counts."""
        return [x for x in super().rows(reader, declarations) if x.get("id") and self.identify(x)]


KINDS = (
    Collection(
        key="taxCompanies",
        noun="tax company",
        plural="tax companies",
        path="/tax-companies",
        model=TaxCompany,
        identity=("taxEngine", "companyCode"),
        envelope="taxCompanies",
        unlisted=("postalCode",),
        clearable=("state", "county", "city", "address1", "address2", "postalCode", "taxRegion"),
        per_environment=("companyId",),
    ),
    DateOptions(
        key="taxDateOptions",
        noun="tax date option",
        path="/tax-date-options",
        model=TaxDateOption,
        identity=("countryCode",),
        envelope="taxDateSettings",
        if_listed=("POST",),
    ),
)
