"""The calls that create products, rate plans and charges."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from zconf._kinds.catalog.actions import actions
from zconf._kinds.catalog.bodies import plain_fields, target_data, tier_data
from zconf._kinds.catalog.currencies import at_creation
from zconf._kinds.catalog.defaults import completed
from zconf._kinds.catalog.live import catalog_in
from zconf._kinds.catalog.pricing import laid_over
from zconf._kinds.catalog.spelling import (
    CHARGE,
    DATES,
    OBJECT_TYPES,
    PLAN,
    PRICING,
    TARGETS,
    depth_of,
)
from zconf._kinds.contract.changes import Request
from zconf._kinds.contract.nesting import parent_of
from zconf._kinds.contract.objects import Declaration, Scene
from zconf._zuora.paging import Row


def create_requests(declarations: Sequence[Declaration], scene: Scene) -> Iterator[Request]:
    currencies = at_creation(scene)
    for depth, group in groupby(declarations, key=lambda each: depth_of(each.name)):
        bodies = ((x.name, _body(x, currencies.get(x.name, ()), scene)) for x in group)
        yield from actions("create", depth, bodies)


def _body(declaration: Declaration, currencies: Sequence[str], scene: Scene) -> Row:
    catalog, depth = catalog_in(scene), depth_of(declaration.name)
    value = completed(declaration.value)
    if depth == PLAN and (product := catalog.get(parent_of(declaration.name))):
        value = {name: product.value[name] for name in DATES if name in product.value} | value
    body = plain_fields(value, value, catalog)
    if depth:
        body[f"{OBJECT_TYPES[depth - 1]}Id"] = catalog.id_of(parent_of(declaration.name))
    if currencies:
        body["ActiveCurrencies"] = ",".join(currencies)
    if depth == CHARGE:
        body |= tier_data(value["model"], laid_over({}, value[PRICING]))
        body |= target_data(value.get(TARGETS, ()), catalog)
    return {name: each for name, each in body.items() if each != ""}
