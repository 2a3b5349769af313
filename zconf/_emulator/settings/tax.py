"""Tax engines, companies and codes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

from ..calls import Call
from ..errors import invalid_setting, setting_not_found
from ..exact_json import Document
from ..schema import ANY_OBJECT, BOOLEAN, TEXT, Schema, array, closed, one_of, text
from ..store import Table, derived_id
from .collection import Collection
from .setting import Operation, Setting

ZUORA_TAX = "Z_Tax"
PERIODS = Table("tax-rate-periods", ("taxCodeId",))
RATES = Table("tax-rates", ("taxRatePeriodId",))


def open_object(fields: Mapping[str, Schema], *required: str, title: str) -> Schema:
    return {**closed(fields, *required, title=title), "additionalProperties": True}


@dataclass(frozen=True, kw_only=True)
class TaxCollection(Collection):
    """Schemas are open, so a misspelt field is dropped in silence. Replies add `success`."""

    unlisted: tuple[str, ...] = ()
    """Fields that are kept although no schema has them."""

    def _schema(self, fields: Mapping[str, Schema], *required: str) -> Schema:
        return open_object(fields, *required, title=self.key)

    def _list_schema(self, one: Schema) -> Schema:
        return open_object({str(self.envelope): array(one)}, title=f"{self.key}List")

    def _list(self, call: Call) -> Document:
        return {**super()._list(call), "success": True}

    def _reply(self, call: Call, document: Document) -> Document:
        return {**document, "success": True}

    def _check(self, call: Call, before: Document | None, after: Document) -> None:
        known = {"id", *self.fields, *self.extra_fields(call.behaviour)}
        for name in set(after) - known - (set(self.unlisted) & set(call.body)):
            del after[name]
        super()._check(call, before, after)


def _engines(call: Call) -> Iterator[Document]:
    for name, kind in {"Zuora Tax": ZUORA_TAX, **call.behaviour.tax_engines}.items():
        account = {"username": "avalara-user", "accountNumber": "1100000001", "isTest": True}
        id = derived_id(call.store.tenant_id, "TaxEngine", name)
        yield {"id": id, "name": name, "taxEngineType": kind} | (
            account if kind == "Avalara" else {}
        )


def _engine_type(call: Call, id: str) -> str:
    for engine in _engines(call):
        if engine["id"] == id:
            return str(engine["taxEngineType"])
    raise invalid_setting(f"There is no tax engine with the id '{id}'.")


ENGINES = Setting(
    key="AllTaxEngines",
    path="/tax-engines",
    description="Tax engines",
    more=(
        Operation(
            "GET",
            "",
            lambda call: {"taxEngines": list(_engines(call)), "success": True},
            # Zuora's listing names the wrong envelope.
            response=open_object({"taxCompanies": array(ANY_OBJECT)}, title="TaxEngines"),
        ),
    ),
)


def _company(call: Call, before: Document | None, company: Document | None) -> None:
    if company:
        _engine_type(call, company["taxEngineId"])
    elif before and any(
        code.get("taxCompanyId") == before["id"] for code in call.store.scan(TAX_CODES.table)
    ):
        raise invalid_setting("A tax company that has tax codes cannot be deleted.")


_ADDRESS = ("country", "state", "county", "city", "address1", "address2", "taxRegion")
COMPANIES = TaxCollection(
    key="TaxCompany",
    list_key="TaxCompanies",
    path="/tax-companies",
    description="The seller's companies, as a tax engine knows them",
    fields=dict.fromkeys(("taxEngineId", "companyCode", "companyId", *_ADDRESS), TEXT),
    unlisted=("postalCode",),
    required=("taxEngineId", "companyCode"),
    identity=("companyCode", "taxEngineId"),
    fixed=("taxEngineId",),
    envelope="taxCompanies",
    rule=_company,
)

_CODE = {"name": text(255, 1), "active": BOOLEAN, "taxEngineId": TEXT}
_DESCRIBED: dict[str, Schema] = {"description": {"type": ["string", "null"]}}
_COMPANY = {"taxCompanyId": TEXT}
_BY_ENGINE_TYPE = {
    ZUORA_TAX: ("ztax", "ZuoraTaxCode", _DESCRIBED),
    "Avalara": ("avalara", "AvalaraTaxCode", {**_DESCRIBED, **_COMPANY, "externalTaxCode": TEXT}),
    "ConnectTaxEngine": ("connector", "ConnectorTaxCode", {**_DESCRIBED, **_COMPANY}),
    "GlobalTaxHub": ("global-tax-hub", "GlobalTaxHubTaxCode", _COMPANY),
}


def _code(engine_type: str, call: Call, before: Document | None, code: Document | None) -> None:
    either = code or before or {}
    if _engine_type(call, either["taxEngineId"]) != engine_type:
        if before:
            raise setting_not_found(before["id"])
        raise invalid_setting(f"This path takes only the codes of {engine_type} engines.")
    periods = call.store.find(PERIODS, "taxCodeId", either["id"])
    if code is None:
        if periods:
            raise invalid_setting("A tax code that has rate periods cannot be deleted.")
    elif engine_type == ZUORA_TAX:
        code["active"] &= any(call.store.has(RATES, "taxRatePeriodId", x["id"]) for x in periods)
    else:
        company = call.store.get(COMPANIES.table, code.get("taxCompanyId", ""))
        if not company or company["taxEngineId"] != code["taxEngineId"]:
            raise invalid_setting("'taxCompanyId' must be the id of a company of the same engine.")


class _Codes(TaxCollection):
    """One list for all engines, and a path for the codes of each type of engine."""

    def operations(self) -> tuple[Operation, ...]:
        operations = [super().operations()[0]]
        for engine_type, (segment, key, fields) in _BY_ENGINE_TYPE.items():
            own = {**_CODE, **fields}
            rule = partial(_code, engine_type)
            codes = replace(self, key=key, fields=own, post=own, rule=rule)
            operations += [
                replace(
                    each,
                    suffix=f"/{segment}{each.suffix}",
                    key=key if each.suffix else f"Create{key}",
                )
                for each in TaxCollection.operations(codes)[1:]
            ]
        return tuple(operations)


TAX_CODES = _Codes(
    key="TaxCode",
    list_key="AllTaxCode",
    path="/tax-codes",
    description="Tax codes",
    fields={**_CODE, **_DESCRIBED},
    required=("name", "taxEngineId"),
    initial={"active": False},
    fixed=("taxEngineId",),
    envelope="taxCodes",
)


class _DateOptions(TaxCollection):
    def operations(self) -> tuple[Operation, ...]:
        wanted = (("GET", ""), ("PUT", "/<id>"))
        return tuple(x for x in super().operations() if (x.method, x.suffix) in wanted)


_DATE_OPTION = {
    "countryCode": TEXT,
    "taxDateOption": one_of("DocumentDate", "ServicePeriodStartDate", "ServicePeriodEndDate"),
}
DATE_OPTIONS = _DateOptions(
    key="TaxDateOption",
    list_key="AllTaxDateOptions",
    path="/tax-date-options",
    description="Which date decides the tax rate, by country",
    fields=_DATE_OPTION,
    put=_DATE_OPTION,
    initial={"taxDateOption": "DocumentDate"},
    identity=("countryCode",),
    envelope="taxDateSettings",
    seeds=[{"countryCode": code} for code in ("US", "FR", "DE")],
)

SETTINGS = (ENGINES, COMPANIES, TAX_CODES, DATE_OPTIONS)
