"""What a plan refuses in the catalog, and what it warns of."""

from collections.abc import Iterator, Sequence

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import listed, quoted, suggestion
from zconf._core.tree import Step
from zconf._kinds.catalog import spelling
from zconf._kinds.catalog.bodies import UNWRITTEN
from zconf._kinds.catalog.defaults import completed
from zconf._kinds.catalog.live import catalog_in
from zconf._kinds.catalog.look_alikes import look_alikes
from zconf._kinds.catalog.pricing import laid_over
from zconf._kinds.catalog.rules import faults_of
from zconf._kinds.catalog.spelling import END, KEY, PLAN, PRICING, START, TARGETS, depth_of
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.nesting import FULL_NAME, parent_of
from zconf._kinds.contract.objects import Declaration, Scene, Value
from zconf._kinds.shapes import custom_fields
from zconf._kinds.shapes.listing import misfit


def after_write(declared: Value, live: Value | None) -> Value:
    value = live | declared if live else completed(declared)
    if PRICING not in declared:
        return value
    return value | {PRICING: laid_over((live or {}).get(PRICING, {}), declared[PRICING])}


def lost_ground(changes: Sequence[Change], scene: Scene) -> Iterator[Diagnostic]:
    """During an apply: a create is never sent without its parent's id and its targets'."""
    for each in (change.declaration for change in changes):
        for name in filter(None, [parent_of(each.name), *each.value.get(TARGETS, ())]):
            if not catalog_in(scene).get(name):
                message = f"The tenant does not show the {each.kind.title(name)}."
                yield each.error((), message, "Run again.")


def _is_dropped(step: Step, wanted: object) -> bool:
    return isinstance(step, int) and wanted is None


def _currencies_of(*charges: Value) -> set[str]:
    return {currency for each in charges for currency in each.get(PRICING, ())}


class Review:
    def __init__(self, scene: Scene) -> None:
        self._scene, self._catalog = scene, catalog_in(scene)
        self._definitions = self._catalog.facts.definitions.after(scene)
        self._declared: dict[str | None, Declaration] = {}  # by the id of the live object
        self._new: dict[str, list[Declaration]] = {}  # by parent
        for each in scene.declared[KEY].values():
            if live := self._catalog.get(each.name):
                self._declared[live.id] = each
            elif each.ref in scene.to_write:
                self._new.setdefault(parent_of(each.name), []).append(each)
        currencies = scene.live["currencies"].objects if "currencies" in scene.live else ()
        self._default = next((x.name for x in currencies if x.value.get("default")), None)

    def of(self, change: Change) -> Iterator[Diagnostic]:
        declaration, live = change.declaration, change.live
        yield from self._undeclared_targets(change)
        refusals = [] if change.withheld else list(self._refusals(change))
        yield from refusals
        if refusals or not change.is_write:
            return
        value = after_write(declaration.value, live and live.value)
        tolerated = set(faults_of(live.value)) if live else set()
        for fault in faults_of(value):
            if fault not in tolerated:
                yield declaration.error(fault.path, f"The {declaration} {fault.cause}.", fault.hint)
        written = {str(each.path[0]) for each in change.diff} if live else set(declaration.value)
        yield from self._dates(declaration, value, written)
        yield from self._custom_fields(declaration, written)
        yield from self._currencies(change, value) if PRICING in written else ()
        yield from self._doubts(declaration, value, written)
        if not live and self._scene.stage == "plan":
            yield from look_alikes(declaration, self._catalog, self._declared, self._new)

    def _refusals(self, change: Change) -> Iterator[Diagnostic]:
        """A field that no update can change is refused under either policy."""
        declaration = change.declaration
        for path, held, wanted in change.diff:
            if path[0] in spelling.FIXED:
                both = " To add one of this name, declare both." * (path[0] == "type")
                yield declaration.error(
                    path,
                    f"The {path[0]} of the {declaration} cannot change from {held} to {wanted}.",
                    f"Declare the tenant's value, or a new charge under another name.{both}",
                )
            elif change.is_write and path[0] == PRICING and _is_dropped(path[-1], wanted):
                yield declaration.error(
                    path[:-1],
                    f"The {declaration} has more tiers in {path[1]} than the files list.",
                    "zconf never drops a tier. List them all, or remove it in Zuora first.",
                )

    def _undeclared_targets(self, change: Change) -> Iterator[Diagnostic]:
        declaration = change.declaration
        if change.live and TARGETS in declaration.value:
            named = self._catalog.names_of(declaration.value[TARGETS])
            if others := [x for x in change.live.value.get(TARGETS, ()) if x not in named]:
                message = f"The {declaration} also applies to {listed(map(quoted, others))}."
                hint = "zconf never drops a target. Declare it too, or remove it in Zuora."
                yield declaration.warning((TARGETS,), message, hint)

    def _outcome(self, name: str) -> Value:
        """What the object will be once this plan is applied."""
        live = self._catalog.get(name)
        declared = self._declared.get(live.id) if live else self._scene.declared[KEY].get(name)
        is_written = declared and declared.ref in self._scene.to_write
        return (live.value if live else {}) | (declared.value if declared and is_written else {})

    def _dates(
        self, declaration: Declaration, value: Value, written: set[str]
    ) -> Iterator[Diagnostic]:
        name, depth = declaration.name, depth_of(declaration.name)
        for field, verb, sign in ((START, "starts", 1), (END, "ends", -1)):
            if field not in written:
                continue
            if depth == PLAN:
                pairs = [(self._outcome(parent_of(name)), value)]
            else:
                pairs = [(value, self._outcome(plan.name)) for plan in self._catalog.inside(name)]
            for product, plan in pairs:
                outer, inner = [product.get(field), plan.get(field)][::sign]
                if outer and inner and inner < outer:
                    yield declaration.error(
                        (field,),
                        f"The {declaration.kind.title(plan[FULL_NAME])} {verb} on {plan[field]}, "
                        f"and its product on {product[field]}.",
                        "A rate plan must lie within its product's dates. Change both at once.",
                    )

    def _custom_fields(self, declaration: Declaration, written: set[str]) -> Iterator[Diagnostic]:
        """Zuora's list leaves out older fields, which its catalog reply shows."""
        depth = depth_of(declaration.name)
        object_type, shown = spelling.OBJECT_TYPES[depth], self._catalog.facts.custom_fields[depth]
        for name in sorted(x for x in written if x.endswith(custom_fields.SUFFIX)):
            schema, value = self._definitions.schema(object_type, name), declaration.value[name]
            if schema and value:
                yield from misfit(declaration, (name,), name, value, schema)
            elif not schema and name not in shown:
                message = f"The tenant has no custom field {quoted(name)} on {object_type}."
                _, hint = self._definitions.doubt(object_type, name) or ("", "")
                is_listed = self._definitions.lacks(object_type, name)
                remedy = suggestion(name, shown, hint if is_listed else custom_fields.REMEDY)
                yield declaration.error((name,), message, remedy)

    def _currencies(self, change: Change, value: Value) -> Iterator[Diagnostic]:
        declaration, own = change.declaration, set(value[PRICING])
        if own and self._default and self._default not in own and not change.live:
            message = f"The {declaration} has no price in {self._default}."
            yield declaration.error((PRICING,), message, "Zuora needs the default currency.")
            return
        plan = parent_of(declaration.name)
        prices = {each.name: _currencies_of(each.value) for each in self._new.get(plan, ())}
        for live in self._catalog.inside(plan):
            prices[live.name] = _currencies_of(live.value, self._outcome(live.name))
        every = set[str]().union(*prices.values())
        added = own - _currencies_of(change.live.value) if change.live else every
        for name in prices if change.live else [declaration.name]:
            if lacking := sorted(added - prices.get(name, own)):
                yield declaration.warning(
                    (PRICING,),
                    f"The {declaration.kind.title(name)} has no price in {listed(lacking, 'or')}, "
                    "though its rate plan will be on sale in that currency.",
                    "Give every charge of a rate plan the same currencies.",
                )

    def _doubts(
        self, declaration: Declaration, value: Value, written: set[str]
    ) -> Iterator[Diagnostic]:
        if "taxCode" in written and not (value.get("taxable") or "taxable" in declaration.value):
            message = f"The {declaration} gets a taxCode, and stays untaxed."
            yield declaration.warning(("taxCode",), message, "Declare taxable, as true or false.")
        if "billingPeriod" in written and value["billingPeriod"] in spelling.UNDOCUMENTED_PERIODS:
            message = f"Zuora does not document how to write {value['billingPeriod']}."
            hint = "zconf sends the likely spelling. If Zuora refuses it, enter the charge there."
            yield declaration.warning(("billingPeriod",), message, hint)
        for name in sorted(x for x in written.intersection(UNWRITTEN) if value[x]):
            message = f"zconf does not write {name}, so the {declaration} is created without."
            yield declaration.warning((name,), message, "Set it in Zuora afterwards.")
