"""Tax codes. One list holds them all, and each type of engine has its own path for writes."""

from collections.abc import Iterator, Sequence
from typing import Annotated, cast

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import quoted
from zconf._kinds.contract.changes import Change, Difference
from zconf._kinds.contract.fields import Flag, Model, Name, Text
from zconf._kinds.contract.objects import Declaration, LiveObject, Scene, Snapshot, Value
from zconf._kinds.contract.reader import Reader
from zconf._kinds.contract.references import Refers
from zconf._kinds.shapes.collection import Collection, LiveCollection
from zconf._kinds.tax.settings import Engine

PERIODS = "taxRatePeriods"
ZUORA_TAX = "Z_Tax"
_PATHS = {
    ZUORA_TAX: "ztax",
    "Avalara": "avalara",
    "ConnectTaxEngine": "connector",
    "GlobalTaxHub": "global-tax-hub",
}
_Company = Annotated[Name, Refers("taxCompanies", "{taxEngine}/{}", id_field="taxCompanyId")]


class TaxCode(Model):
    """What a charge names to be taxed."""

    name: Name
    tax_engine: Engine
    tax_company: _Company | None = None
    external_tax_code: Name | None = None
    description: Text | None = None
    active: Flag | None = None


class LiveCodes(LiveCollection):
    engines: Snapshot


def engine_type(code: Value, snapshot: Snapshot) -> str | None:
    engine = cast(LiveCodes, snapshot).engines.get(code.get("taxEngine", ""))
    return engine.value["type"] if engine else None


def _periods_with_rates(name: str, scene: Scene) -> list[Declaration]:
    periods = scene.declared.get(PERIODS, {}).values()
    return [x for x in periods if x.value.get("taxCode") == name and x.value.get("taxRates")]


def awaits_rates(name: str, scene: Scene) -> bool:
    """Zuora keeps a code inactive until it has rates, so whoever writes those activates it."""
    periods = _periods_with_rates(name, scene)
    if scene.stage == "apply":
        return any(each.ref in scene.to_write for each in periods)
    held = scene.live.get(PERIODS)
    return held is not None and any(not held.get(each.name) for each in periods)


class TaxCodes(Collection):
    snapshot_type = LiveCodes

    def read(self, reader: Reader, declarations: Sequence[Declaration] | None) -> LiveCodes:
        codes = cast(LiveCodes, super().read(reader, declarations))
        codes.engines = reader.snapshot("taxEngines")
        return codes

    def write_path(self, value: Value, snapshot: Snapshot) -> str:
        return f"{self.path}/{_PATHS.get(engine_type(value, snapshot) or '')}"

    def compare(self, declared: Value, live: LiveObject, scene: Scene) -> list[Difference]:
        found = super().compare(declared, live, scene)
        pending = Difference(("active",), False, True)
        if pending in found and awaits_rates(declared["name"], scene):
            found.remove(pending)
        return found

    def is_inactive(self, value: Value, scene: Scene) -> bool:
        declared = scene.declared.get(self.key, {}).get(value["name"])
        may_start = not declared or declared.value.get("active") is not False
        will_start = may_start and awaits_rates(value["name"], scene)
        return super().is_inactive(value, scene) and not will_start


def _rules(change: Change, scene: Scene) -> Iterator[Diagnostic]:
    declaration, code = change.declaration, change.declaration.value
    type = engine_type(code, scene.live[declaration.kind.key])
    engine = f"The tax engine {quoted(code['taxEngine'])}"
    if type and type not in _PATHS:
        message = f"{engine} is of the type {type}, whose codes zconf cannot write."
        yield declaration.error(("taxEngine",), message, "Manage this code in Zuora.")
    elif type not in (None, ZUORA_TAX) and not change.live and "taxCompany" not in code:
        message = f"{engine} needs a company for each of its codes."
        yield declaration.error((), message, "Add taxCompany, with the company's code.")
    is_switched_on = code.get("active") and not (change.live and change.live.value.get("active"))
    if type == ZUORA_TAX and is_switched_on and not awaits_rates(declaration.name, scene):
        yield declaration.warning(
            ("active",),
            f"Zuora keeps the {declaration} inactive unless it has rates.",
            f"If it has none, declare them under {PERIODS}, and apply both together.",
        )


KIND = TaxCodes(
    key="taxCodes",
    noun="tax code",
    path="/tax-codes",
    model=TaxCode,
    envelope="taxCodes",
    on_create={"active": True},
    can_rename=True,
    fixed=("taxEngine",),
    clearable=("description",),
    rules=_rules,
)
