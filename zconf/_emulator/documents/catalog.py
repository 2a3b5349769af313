"""The product rate plan charges that every local tenant has, under the same ids."""

from collections.abc import Iterable

from ..calls import Call, Route
from ..errors import Category, refuse
from ..exact_json import Document
from ..settings.currencies import decimal_places
from ..store import Store
from .tables import CHARGES, SEEDED_AT

EFFECTIVE_DATES = ("2000-01-01", "2099-12-31")
"""Of the one rate plan that holds all the charges."""

FLAT_FEE, PER_UNIT = "Flat Fee Pricing", "Per Unit Pricing"
DISCOUNT, DELIVERY = "Discount-Fixed Amount", "Delivery Pricing"
_V1_MODELS = {
    FLAT_FEE: "FlatFee",
    PER_UNIT: "PerUnit",
    DISCOUNT: "DiscountFixedAmount",
    DELIVERY: "Delivery",
}

SKUS = tuple(f"SKU-{index:08}" for index in (1, 2, 3))
_CHARGES = {
    1: ("Setup fee", FLAT_FEE, SKUS[0], 100),
    2: ("Late fee", FLAT_FEE, SKUS[1], 25),
    3: ("Training seat", PER_UNIT, SKUS[2], 10),
    4: ("Training discount", DISCOUNT, SKUS[2], 5),
    5: ("Course notes", DELIVERY, SKUS[2], 2),
}


def seed(indexes: Iterable[int], store: Store) -> None:
    for index in indexes:
        name, model, sku, price = _CHARGES[index]
        charge = {
            "id": f"{'c' * 24}{index:08}",
            "productRatePlanChargeNumber": f"PRPC-{index:08}",
            "productRatePlanId": f"{'b' * 24}{1:08}",
            "name": name,
            "chargeType": "Recurring" if model == DELIVERY else "OneTime",
            "chargeModel": model,
            "uOM": "Each" if model == PER_UNIT else None,
            "accountingCode": "Subscription Revenue",
            "isPrepaid": False,
            "taxable": False,
            "createdDate": SEEDED_AT,
            "updatedDate": SEEDED_AT,
            "v1": {"sku": sku, "price": price},
        }
        store.add(CHARGES, charge)


def charge_with_id(call: Call, charge_id: str) -> Document:
    charge = call.store.get(CHARGES, charge_id)
    if charge is None:
        raise refuse(Category.NOT_FOUND, f"No product rate plan charge has the id {charge_id}.")
    return charge


def _get(call: Call, key: str) -> Document:
    charge = call.existing(CHARGES, key, "productRatePlanChargeNumber")
    price = charge["v1"]["price"]
    return {
        **{field: charge[field] for field in ("id", "productRatePlanChargeNumber", "name")},
        "type": charge["chargeType"],
        "model": _V1_MODELS[charge["chargeModel"]],
        "uom": charge["uOM"],
        "taxable": charge["taxable"],
        "pricing": [
            {"currency": currency, "price": price} for currency in decimal_places(call.store)
        ],
    }


ROUTES = (Route("GET", "/v1/product-rate-plan-charges/<key>", _get),)
