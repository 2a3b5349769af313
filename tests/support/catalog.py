"""Catalog declarations to vary, and a tenant's catalog as Zuora's reply shows it."""

import json
from decimal import Decimal

DATES = {"effectiveStartDate": "2027-01-01", "effectiveEndDate": "2099-12-31"}
TARGETS = "productDiscountApplyDetails"


def prices(amount="price", **by_currency):
    return [{"currency": currency, amount: each} for currency, each in by_currency.items()]


def charge(name="Fee", **fields):
    usual = {"type": "Recurring", "model": "FlatFee", "billingPeriod": "Month"}
    value = {"name": name, **usual, "pricing": prices(USD=14, EUR=Decimal("12.50")), **fields}
    return {key: each for key, each in value.items() if each is not None}


def discount(name="Launch", *targets, percent=10, **fields):
    pricing = prices("discountPercentage", USD=percent, EUR=percent)
    fields = {"pricing": pricing, TARGETS: list(targets) or None, **fields}
    return charge(name, model="DiscountPercentage", **fields)


def tiers(*steps):
    """Each step is where a tier ends, or None, and its price."""
    ended = ({"endingUnit": end, "price": price} for end, price in steps)
    return [{key: each for key, each in tier.items() if each is not None} for tier in ended]


def plan(name="Monthly", *charges, **fields):
    return {"name": name, **fields, "productRatePlanCharges": list(charges)}


def product(name="Storage", *plans, **fields):
    return {"name": name, **DATES, **fields, "productRatePlans": list(plans)}


def storage(*charges):
    return {"products": [product("Storage", plan("Monthly", *(charges or [charge()])))]}


def shown(tenant, name="Storage"):
    """One product, with its plans and their charges by name."""
    own = tenant.named(name, "products")
    reply = tenant.by_hand("GET", f"/v1/products/{own['id']}/product-rate-plans?pageSize=40")
    plans = json.loads(json.dumps(reply), parse_float=Decimal)["productRatePlans"]
    return {x["name"]: x | {y["name"]: y for y in x["productRatePlanCharges"]} for x in plans}


def amounts(held, amount="price"):
    return {each["currency"]: each[amount] for each in held["pricing"]}
