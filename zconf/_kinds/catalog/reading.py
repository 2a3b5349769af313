"""Reading the whole catalog in few calls."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from urllib.parse import quote

from zconf._kinds.catalog.comparing import differences_of
from zconf._kinds.catalog.levels import LEVELS
from zconf._kinds.catalog.live import Catalog, Facts, Known, Node
from zconf._kinds.catalog.spelling import (
    CHARGE,
    CHARGES,
    KEY,
    PLANS,
    PRICING,
    QUERIED,
    SPECIFIC_DAYS,
    TARGETS,
    USUAL_DAYS,
)
from zconf._kinds.catalog.values import CALL, value_of
from zconf._kinds.contract.objects import Declaration
from zconf._kinds.contract.reader import Reader
from zconf._kinds.shapes import custom_fields
from zconf._zuora.client import Client
from zconf._zuora.object_query import find
from zconf._zuora.paging import Row, linked_rows, rows_in, rows_under
from zconf._zuora.replies import ReadError

PATH = "/v1/catalog/products"
NUMBERS = "/numbers-and-skus"
# From the next version on, the list gives a link in place of each product's rate plans.
_WITH_PLANS = {"Zuora-Version": "229.0"}
_CUT_AT = 300  # rate plans, or charges, of one product in the list


def uses_custom_fields(declarations: Sequence[Declaration]) -> bool:
    return any(name.endswith(custom_fields.SUFFIX) for x in declarations for name in x.value)


def read_catalog(reader: Reader, declarations: Sequence[Declaration] | None) -> Catalog:
    client, facts, known = reader.client, Facts(), _known(reader)
    wanted = {each.name.partition("/")[0] for each in declarations or ()}

    def has_all(rows: list[Row]) -> bool:
        names = {LEVELS[0].named("", row["name"]) for row in rows}
        return bool(wanted) and wanted <= names and _has_every_target(rows)

    rows, _ = client.together(
        lambda: _products(client, has_all), lambda: _read_settings(reader, declarations, facts)
    )
    products = [_node(row, 0, facts) for row in rows]
    catalog = Catalog(products, known, facts)
    if _add_queried(client, products, catalog, None if declarations is None else known):
        catalog = Catalog(products, known, facts)
    if reader.scene.stage == "apply":
        catalog.follow_renames(reader.kind(KEY), reader.scene)
        _add_tiers(client, catalog, declarations or ())
    return catalog


def probe(client: Client) -> None:
    body = client.read(PATH, [("pageSize", 1)], headers=_WITH_PLANS)
    for row in rows_under(body, "products", CALL, "id", "name"):
        _node(row | {PLANS: []} if isinstance(row.get(PLANS), str) else row, 0, Facts())


def _known(reader: Reader) -> Known:
    kind, scene = reader.kind(KEY), reader.scene
    declared = scene.declared.get(KEY, {}).values()
    return {name: x.value for x in declared for name in (*kind.former_names(x, scene), x.name)}


def _read_settings(reader: Reader, wanted: Sequence[Declaration] | None, facts: Facts) -> None:
    if wanted is None:
        with suppress(ReadError):
            page = reader.settings[NUMBERS]
            facts.sku_prefix = str((isinstance(page, dict) and page.get("skuPrefix")) or "SKU-")
    elif uses_custom_fields(wanted):
        facts.definitions = custom_fields.CustomFields(reader)


def _products(client: Client, is_enough: Callable[[list[Row]], bool]) -> list[Row]:
    products = linked_rows(client, PATH, "products", is_enough, _WITH_PLANS)

    def plans_of(product: Row) -> list[Row]:
        path = f"/v1/products/{quote(product['id'], safe='')}/product-rate-plans"
        return linked_rows(client, path, PLANS)

    cut = [product for product in products if _may_be_cut(product.get(PLANS))]
    for product, plans in zip(cut, client.each(plans_of, cut), strict=True):
        product[PLANS] = plans
    return products


def _has_every_target(products: list[Row]) -> bool:
    """Or an update of a discount could not send it back."""
    lists = [product.get(PLANS) for product in products]
    if any(map(_may_be_cut, lists)):
        return False
    plans = [plan for each in lists for plan in rows_in(each, CALL, "id")]
    charges = (charge for plan in plans for charge in rows_in(plan.get(CHARGES), CALL))
    targets = (x for charge in charges for x in rows_in(charge.get(TARGETS) or [], CALL))
    return {x.get("appliedProductRatePlanId") for x in targets} <= {plan["id"] for plan in plans}


def _may_be_cut(plans: object) -> bool:
    if not isinstance(plans, list):
        return True
    charges = sum(len(plan.get(CHARGES) or ()) for plan in rows_in(plans, CALL))
    return max(len(plans), charges) >= _CUT_AT


def _node(row: Row, depth: int, facts: Facts) -> Node:
    facts.custom_fields[depth].update(name for name in row if "__" in name)
    inner = rows_in(row.get(LEVELS[depth + 1].key), CALL, "id", "name") if depth < CHARGE else ()
    return Node(row["id"], value_of(row, depth), [_node(x, depth + 1, facts) for x in inner])


def _charges(products: Sequence[Node]) -> Iterator[Node]:
    return (charge for x in products for plan in x.children for charge in plan.children)


def _add_queried(
    client: Client, products: Sequence[Node], catalog: Catalog, known: Known | None
) -> bool:
    """The fields that the catalog's reply lacks: all, or those that matter to what is `known`.

    Says whether it asked for any.
    """
    lacking = {
        charge.id: charge.value
        for charge in _charges(products)
        if known is None
        or charge.value.get("billingDay", USUAL_DAYS[0]) not in USUAL_DAYS
        or not known.get(catalog.by_id[charge.id].name, {}).keys().isdisjoint(QUERIED)
    }
    for row in find(client, "product-rate-plan-charges", "id", lacking):
        value = lacking[row["id"]]
        day = row.get("billCycleType") or value.get("billingDay")
        unused = {field for each, field in SPECIFIC_DAYS.items() if each != day}
        asked = {name: row.get(name) for name in QUERIED if name not in unused}
        own = {name: value[name] for name in ("name", "type", "model")}
        value |= value_of(asked | own | {"billingDay": day}, CHARGE)
    return bool(lacking)


def _add_tiers(client: Client, catalog: Catalog, declarations: Sequence[Declaration]) -> None:
    """The reply has no id for a price, and may hide those of a currency that is switched off."""
    repriced = (
        str(live.id)
        for each in declarations
        if PRICING in each.value and (live := catalog.get(each.name))
        if any(x.path[0] == PRICING for x in differences_of(each.value, live.value, catalog))
    )
    parent = "productRatePlanChargeId"
    for row in find(client, "product-rate-plan-charge-tiers", parent, repriced):
        catalog.facts.tiers.setdefault(row[parent], []).append(row)
