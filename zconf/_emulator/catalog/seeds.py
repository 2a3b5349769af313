"""The products that every local tenant has, under the same ids."""

from collections.abc import Callable, Iterable
from functools import partial

from ..exact_json import Document
from ..records import SEEDED_AT
from ..store import Store, derived_id
from . import tables
from .tables import CHARGES, DELIVERY, FIXED_DISCOUNT, FLAT_FEE, PER_UNIT, PLANS, PRODUCTS, TIERS

_STAMPS = dict.fromkeys(("createdDate", "updatedDate"), SEEDED_AT)
_CURRENCIES = ("USD", "EUR", "JPY", "GBP", "AUD", "CAD", "CHF", "KWD")
_PRODUCTS = {1: "Setup", 2: "Late payment", 3: "Training"}
_CHARGES = {
    1: ("Setup fee", FLAT_FEE, 1, 100),
    2: ("Late fee", FLAT_FEE, 2, 25),
    3: ("Training seat", PER_UNIT, 3, 10),
    4: ("Training discount", FIXED_DISCOUNT, 3, 5),
    5: ("Course notes", DELIVERY, 3, 2),
}


def _id(letter: str, index: int) -> str:
    return f"{letter * 24}{index:08}"


def _charges(indexes: Iterable[int], store: Store) -> None:
    for index in indexes:
        name, model, product, price = _CHARGES[index]
        charge = {
            "id": _id("c", index),
            "productRatePlanChargeNumber": f"PRPC-{index:08}",
            "name": name,
            "chargeType": "Recurring" if model == DELIVERY else "OneTime",
            "chargeModel": model,
            "uOM": "Each" if model == PER_UNIT else None,
            "accountingCode": "Subscription Revenue",
            "isPrepaid": False,
            "taxable": False,
            **_STAMPS,
            "v1": {"sku": f"SKU-{product:08}", "price": price},
        }
        store.add(CHARGES, charge)


def _products(store: Store) -> None:
    """Builds around the charges, which an older database holds without plans or tiers."""
    for index, name in _PRODUCTS.items():
        product: Document = {"id": _id("d", index), "name": name, "sKU": f"SKU-{index:08}"}
        product |= {"productNumber": f"PC-{index:08}", "allowFeatureChanges": False, "v1": {}}
        tables.save(store, PRODUCTS, product | tables.ALWAYS | _STAMPS, new=True)
        plan: Document = {"id": _id("b", index), "name": "Standard", "productId": product["id"]}
        plan["productRatePlanNumber"] = f"PRP-{index:08}"
        plan["v1"] = {"activeCurrencies": _CURRENCIES}
        tables.save(store, PLANS, plan | tables.ALWAYS | _STAMPS, new=True)
    for index, (_, model, product_index, price) in _CHARGES.items():
        charge = tables.parent(store, CHARGES, _id("c", index))
        charge["productRatePlanId"] = _id("b", product_index)
        store.update(CHARGES, charge | _terms(model))
        amount = "discountAmount" if model == FIXED_DISCOUNT else "price"
        for currency in _CURRENCIES:
            tier = {"id": derived_id(charge["id"], currency), "currency": currency, amount: price}
            tier |= {"productRatePlanChargeId": charge["id"], "tier": 1, "active": True}
            store.add(TIERS, tier | _STAMPS)
    for field in ("sKU", "productNumber", "productRatePlanNumber"):
        store.set_note(f"counter:{field}", len(_PRODUCTS))
    store.set_note("counter:productRatePlanChargeNumber", len(_CHARGES))


def _terms(model: str) -> Document:
    terms: dict[str, Document] = {
        PER_UNIT: {"defaultQuantity": 1},
        FIXED_DISCOUNT: {"discountLevel": "rateplan", "applyDiscountTo": "ONETIMERECURRINGUSAGE"},
        DELIVERY: {
            "billCycleType": "DefaultFromCustomer",
            "billingPeriod": "Month",
            "endDateCondition": "SubscriptionEnd",
        },
    }
    usual = {"triggerEvent": "ContractEffective", "endDateCondition": "OneTime"}
    return usual | terms.get(model, {})


SEEDS: dict[str, Callable[[Store], None]] = {
    "product-rate-plan-charges": partial(_charges, (1, 2, 3)),
    "charges-of-other-models": partial(_charges, (4, 5)),
    "products": _products,
}
