"""What an invoice or a memo takes from the catalog."""

from decimal import Decimal
from typing import NamedTuple

from ..errors import Category, refuse
from ..exact_json import Document
from ..store import Store
from . import tables


class Offer(NamedTuple):
    product: Document
    plan: Document
    charge: Document


def offer(store: Store, charge_id: str) -> Offer:
    charge = store.get(tables.CHARGES, charge_id)
    if charge is None:
        raise refuse(Category.NOT_FOUND, f"No product rate plan charge has the id {charge_id}.")
    plan = tables.parent(store, tables.PLANS, charge["productRatePlanId"])
    return Offer(tables.parent(store, tables.PRODUCTS, plan["productId"]), plan, charge)


def list_price(store: Store, charge: Document, currency: str, quantity: Decimal | int) -> Decimal:
    if charge["chargeModel"] in (tables.FLAT_FEE, tables.PER_UNIT, tables.DELIVERY):
        units = quantity if charge["chargeModel"] == tables.PER_UNIT else 1
        for tier in tables.tiers_of(store, charge):
            if tier["active"] and tier["currency"] == currency:
                return Decimal(tier["price"] * units)
    message = f"The charge '{charge['name']}' has no single price in {currency}: give an amount."
    raise refuse(Category.MISSING_FIELD, message)
