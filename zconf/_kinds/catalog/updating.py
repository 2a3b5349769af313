"""The calls that update products, rate plans and charges. Each carries only what changes."""

from collections.abc import Iterator, Sequence
from urllib.parse import quote

from zconf._kinds.catalog.actions import HEADERS, STRICTLY, actions
from zconf._kinds.catalog.bodies import plain_fields, target_data, tier_data
from zconf._kinds.catalog.live import Catalog, catalog_in
from zconf._kinds.catalog.pricing import columns, hidden_rows, laid_over
from zconf._kinds.catalog.spelling import (
    CODES_IN_CHARGE,
    DATES,
    END,
    FINANCE,
    KEY,
    PLAN,
    PRICING,
    PRODUCT,
    START,
    TARGETS,
    depth_of,
)
from zconf._kinds.catalog.values import amount
from zconf._kinds.contract.changes import Change, Difference, Request
from zconf._kinds.contract.nesting import parent_of
from zconf._kinds.contract.objects import LiveObject, Scene, Value
from zconf._zuora.paging import Row

_ONE_ROW = ("price", "priceFormat", "discountPercentage", "discountAmount")
# Zuora wants these together, whichever of them changes.
_TOGETHER = (
    ("taxable", "taxCode", "taxMode"),
    ("billingDay", "billCycleDay", "weeklyBillCycleDay"),
    ("billingPeriod", "specificBillingPeriod"),
    ("endDateCondition", "upToPeriods", "upToPeriodsType"),
)


def update_requests(changes: Sequence[Change], scene: Scene) -> Iterator[Request]:
    """An object's own calls first. Its fields go last, in an action that it shares."""
    bodies: dict[int, list[tuple[str, Row]]] = {}
    for change in changes:
        assert change.live
        name, catalog = change.declaration.name, catalog_in(scene)
        rows = _price_rows(change, change.live, catalog)
        calls = [
            *_date_calls(change, change.live, scene),
            *(
                _put(f"object/product-rate-plan-charge-tier/{x}{STRICTLY}", rows[x], name)
                for x in rows
            ),
            *_finance_calls(change, change.live),
        ]
        body = _body(change, change.live, catalog, has_tiers=not rows)
        for call in calls:
            yield call._replace(is_last=call is calls[-1] and not body)
        if body or not calls:
            bodies.setdefault(depth_of(name), []).append((name, {"Id": change.live.id, **body}))
    for depth, own in sorted(bodies.items()):
        yield from actions("update", depth, own)


def _put(path: str, body: Row, name: str) -> Request:
    return Request(f"/v1/{path}", body, [name], headers=HEADERS)


def _body(change: Change, live: LiveObject, catalog: Catalog, *, has_tiers: bool) -> Row:
    declared, names = change.declaration.value, {str(each.path[0]) for each in change.diff}
    value = live.value | declared
    names -= {FINANCE} if _has_late_codes(change) else set()
    names |= {x for group in _TOGETHER if names.intersection(group) for x in group if x in value}
    fields = plain_fields(value, sorted(names), catalog)
    body = {name: each for name, each in fields.items() if each != ""}
    if cleared := sorted(fields.keys() - body.keys()):
        body["fieldsToNull"] = cleared
    if PRICING in names and has_tiers:
        pricing = laid_over(live.value.get(PRICING, {}), declared[PRICING])
        for currency, held in live.value.get(PRICING, {}).items():
            if more := held.get("tiers", [])[len(pricing[currency].get("tiers", ())) :]:
                pricing[currency]["tiers"] += more  # gained since the plan was made
        queried = catalog.facts.tiers.get(str(live.id), ())
        body |= tier_data(value["model"], pricing, hidden_rows(value["model"], queried, pricing))
    if body or TARGETS in names:  # those that an update leaves out may be lost
        targets = [*live.value.get(TARGETS, ()), *declared.get(TARGETS, ())]
        body |= target_data(filter(catalog.get, targets), catalog)
    return body


def _price_rows(change: Change, live: LiveObject, catalog: Catalog) -> dict[str, Row]:
    """By the id of each row that changes. Empty unless that is all, and each has one row."""
    rows: dict[str, Row] = {}
    for found in (each for each in change.diff if each.path[0] == PRICING):
        field = str(found.path[-1])
        ids = _row_ids(found, live, catalog) if field in _ONE_ROW else ()
        if len(ids) != 1:
            return {}
        rows.setdefault(quote(ids[0], safe=""), {}).update(columns({field: found.declared}))
    return rows


def _row_ids(found: Difference, live: LiveObject, catalog: Catalog) -> list[str]:
    _, currency, *inner = found.path
    rows = [x for x in catalog.facts.tiers.get(str(live.id), ()) if x.get("currency") == currency]
    if inner[0] == "tiers":
        tier = live.value[PRICING][currency]["tiers"][inner[1]]
        bounds = ("startingUnit", "endingUnit")
        rows = [row for row in rows if all(amount(row.get(x)) == tier.get(x) for x in bounds)]
    return [row["id"] for row in rows]


def _has_late_codes(change: Change) -> bool:
    return any(x.path[0] == FINANCE and x.path[1] not in CODES_IN_CHARGE for x in change.diff)


def _finance_calls(change: Change, live: LiveObject) -> Iterator[Request]:
    if _has_late_codes(change):
        codes = live.value.get(FINANCE, {}) | change.declaration.value[FINANCE]
        path = f"product-rate-plan-charges/{quote(str(live.id), safe='')}/finance-information"
        yield _put(path, codes, change.declaration.name)


def _date_calls(change: Change, live: LiveObject, scene: Scene) -> Iterator[Request]:
    """A rate plan must lie within its product at every moment, so it gives way first."""
    name, held = change.declaration.name, live.value
    wanted = held | change.declaration.value
    if depth_of(name) != PRODUCT or _covers(wanted, held):
        return
    catalog, plans = catalog_in(scene), []
    for each in scene.declared[KEY].values():
        is_due = parent_of(each.name) == name and each.ref in scene.to_write
        if is_due and (plan := catalog.get(each.name)) and not _covers(wanted, plan.value):
            dates = plain_fields(plan.value | each.value, DATES, catalog)
            plans.append((name, {"Id": plan.id, **dates}))
    if plans and not _covers(held, wanted):
        both = {START: min(held[START], wanted[START]), END: max(held[END], wanted[END])}
        body = {"Id": live.id, **plain_fields(wanted | both, DATES, catalog)}
        yield from actions("update", PRODUCT, [(name, body)])
    yield from actions("update", PLAN, plans)


def _covers(outer: Value, inner: Value) -> bool:
    starts_first = outer.get(START, "") <= inner.get(START, "")
    return bool(starts_first and outer.get(END, "") >= inner.get(END, ""))
