"""The catalog's v1 reads."""

from ..calls import Call
from ..exact_json import Document
from ..search import Order, search
from . import tables
from .views import Views


def products(call: Call) -> Document:
    offset, size = call.page(default_size=10)
    hits = search(
        call.store, tables.PRODUCTS, (), size + 1, order=Order("_revision"), offset=offset
    )
    views = Views(call)
    shown = [views.product(hit.record) for hit in hits[:size]]
    return {"products": shown, **_next_page(call, offset, size, len(hits)), "success": True}


def plans(call: Call, key: str) -> Document:
    offset, size = call.page()
    owner = call.existing(tables.PRODUCTS, key, "sKU")
    found = tables.plans_of(call.store, owner, offset, size + 1)
    views = Views(call)
    shown = [views.plan_with_charges(each) for each in found[:size]]
    more = _next_page(call, offset, size, len(found))
    return {"productRatePlans": shown, **more, "success": True}


def product(call: Call, key: str) -> Document:
    return Views(call).product(call.existing(tables.PRODUCTS, key, "sKU")) | {"success": True}


def plan(call: Call, key: str) -> Document:
    found = call.existing(tables.PLANS, key, "productRatePlanNumber")
    return Views(call).plan(found) | {"success": True}


def charge(call: Call, key: str) -> Document:
    return Views(call).charge(call.existing(tables.CHARGES, key, "productRatePlanChargeNumber"))


def _next_page(call: Call, offset: int, size: int, found: int) -> Document:
    if found <= size:
        return {}
    return {"nextPage": f"{call.path}?page={offset // size + 2}&pageSize={size}"}
