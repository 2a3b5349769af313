"""Where the catalog is kept.

A record has Object Query's names and values. What only v1 shows is under its "v1" key, and a key
that starts with an underscore is the emulator's own.
"""

from ..exact_json import Document
from ..store import Store, Table, queried_table

_DATES = "effectiveEndDate effectiveStartDate"
PRODUCTS = queried_table("products", f"_revision category {_DATES} name productNumber sKU")
PLANS = queried_table(
    "product-rate-plans", f"_identity {_DATES} name productId productRatePlanNumber"
)
CHARGES = queried_table(
    "product-rate-plan-charges",
    "billCycleDay chargeModel chargeType isPrepaid productRatePlanChargeNumber productRatePlanId",
)
TIERS = queried_table(
    "product-rate-plan-charge-tiers", "productChargeDefinitionId productRatePlanChargeId"
)
FEATURES = Table("features", ("featureCode",))
FEATURE_LINKS = Table("product-features", ("productId",))

FLAT_FEE, PER_UNIT = "Flat Fee Pricing", "Per Unit Pricing"
TIERED, VOLUME = "Tiered Pricing", "Volume Pricing"
OVERAGE, TIERED_WITH_OVERAGE = "Overage Pricing", "Tiered with Overage Pricing"
FIXED_DISCOUNT, PERCENTAGE_DISCOUNT = "Discount-Fixed Amount", "Discount-Percentage"
DELIVERY = "Delivery Pricing"
DISCOUNTS = (FIXED_DISCOUNT, PERCENTAGE_DISCOUNT)
WITH_RANGES = (TIERED, VOLUME, TIERED_WITH_OVERAGE)

ALWAYS = {"effectiveStartDate": "2000-01-01", "effectiveEndDate": "2099-12-31"}


def plan_identity(plan: Document) -> str:
    return f"{plan['productId']}/{plan['name']}"


def save(store: Store, table: Table, record: Document, *, new: bool) -> None:
    if table is PRODUCTS:  # Timestamps are too coarse to tell which was updated last.
        record["_revision"] = f"{store.count_up('product revision'):012}"
    if table is PLANS:
        record["_identity"] = plan_identity(record)
    (store.add if new else store.update)(table, record)


def parent(store: Store, table: Table, id: str) -> Document:
    """What a stored record names. It is older than that record, so no read lag hides it."""
    record = store.get(table, id)
    assert record is not None
    return record


def plans_of(store: Store, product: Document, offset: int = 0, limit: int = -1) -> list[Document]:
    return store.find(PLANS, "productId", product["id"], offset=offset, limit=limit)


def charges_of(store: Store, plan: Document, limit: int = -1) -> list[Document]:
    return store.find(CHARGES, "productRatePlanId", plan["id"], limit=limit)


def tiers_of(store: Store, charge: Document) -> list[Document]:
    return store.find(TIERS, "productRatePlanChargeId", charge["id"])
