"""How the catalog nests."""

from zconf._kinds.catalog.charge_model import Charge
from zconf._kinds.catalog.model import Product, RatePlan
from zconf._kinds.catalog.spelling import CHARGE_TYPES, CHARGES, DATES, KEY, PLANS, PRICING
from zconf._kinds.contract.nesting import Level

LEVELS = (
    Level(KEY, "product", Product),
    Level(PLANS, "rate plan", RatePlan, inherited=DATES),
    Level(CHARGES, "charge", Charge, "type", CHARGE_TYPES, keyed={PRICING: "currency"}),
)
