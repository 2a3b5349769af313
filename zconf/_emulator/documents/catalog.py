"""The product rate plan charges that every local tenant has, under the same ids."""

from ..calls import Call, Route
from ..errors import Category, refuse
from ..exact_json import Document
from ..store import Store
from .money import DECIMAL_PLACES
from .tables import CHARGES, SEEDED_AT

EFFECTIVE_DATES = ("2000-01-01", "2099-12-31")
"""Of the one rate plan that holds all the charges."""

_CHARGES = (("Setup fee", None, 100), ("Late fee", None, 25), ("Training seat", "Each", 10))
SKUS = tuple(f"SKU-{index:08}" for index, _ in enumerate(_CHARGES, 1))


def seed(store: Store) -> None:
    for index, (name, unit, price) in enumerate(_CHARGES, 1):
        charge = {
            "id": f"{'c' * 24}{index:08}",
            "productRatePlanChargeNumber": f"PRPC-{index:08}",
            "productRatePlanId": f"{'b' * 24}{1:08}",
            "name": name,
            "chargeType": "OneTime",
            "chargeModel": "Per Unit Pricing" if unit else "Flat Fee Pricing",
            "uOM": unit,
            "accountingCode": "Subscription Revenue",
            "isPrepaid": False,
            "taxable": False,
            "createdDate": SEEDED_AT,
            "updatedDate": SEEDED_AT,
            "v1": {"sku": SKUS[index - 1], "price": price},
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
        "model": "PerUnit" if charge["uOM"] else "FlatFee",
        "uom": charge["uOM"],
        "taxable": charge["taxable"],
        "pricing": [{"currency": currency, "price": price} for currency in DECIMAL_PLACES],
    }


ROUTES = (Route("GET", "/v1/product-rate-plan-charges/<key>", _get),)
