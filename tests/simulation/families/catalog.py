"""Products, with their rate plans and charges. Zuora lets a plan hold one charge twice."""

from collections import Counter
from copy import deepcopy

from tests.simulation.intent import Intent
from tests.support.catalog import TARGETS, charge, discount, plan, prices, product, tiers

WEIGHT = 3
_CURRENCIES = ["USD", "EUR", "GBP", "CAD", "CHF", "AUD"]
_CHARGES, _TIERS = "product-rate-plan-charges", "product-rate-plan-charge-tiers"


class Product(Intent):
    def __init__(self, tenant, value):
        super().__init__("products", "products", value)
        self._tenant = tenant

    @property
    def plans(self):
        return self.value["productRatePlans"]

    @property
    def charges(self):
        return [each for own in self.plans for each in own["productRatePlanCharges"]]

    def is_written_at(self, path):
        return path.startswith(("/v1/action/", "/v1/object/product"))

    def is_copy(self, row):
        return _stem(row["name"]) == _stem(self.name)

    def is_met_by(self, row):
        """Every plan and charge has a name that no other has."""
        if row["name"] != self.name:
            return False
        plans = self._tenant.names("product-rate-plans")
        held = {each["name"]: each for each in self._tenant.objects(_CHARGES)}
        amounts = _amounts(self._tenant, is_active=True)

        def is_met(declared):
            own = held.get(declared["name"])
            return own and all(
                amounts.get((own["id"], each["currency"], number))
                == tier.get("price", tier.get("discountPercentage"))
                for each in declared["pricing"]
                for number, tier in enumerate(each.get("tiers", [each]), 1)
            )

        return all(each["name"] in plans for each in self.plans) and all(map(is_met, self.charges))


def _stem(name):
    """What no rename changes."""
    return name.partition("-")[0]


def _amounts(tenant, is_active=False):
    return {
        (each["productRatePlanChargeId"], each["currency"], each["tier"]): (
            each.get("discountPercentage") or each.get("price")
        )
        for each in tenant.objects(_TIERS)
        if each["active"] or not is_active
    }


def _charge(world, currencies):
    if world.random.random() < 0.3:
        pricing = prices("tiers", **{each: tiers((10, 4), (None, 3)) for each in currencies})
        return charge(f"C{world.serial()}", model="Tiered", uom="Each", pricing=pricing)
    return charge(f"C{world.serial()}", pricing=prices(**dict.fromkeys(currencies, 10)))


def _plan(world, name):
    random, own = world.random, f"R{world.serial()}"
    currencies = _CURRENCIES[: random.choice([1, 2, 2, 6])]
    charges = [_charge(world, currencies) for _ in range(random.randint(0, 3))]
    if charges and random.random() < 0.3:
        percents = prices("discountPercentage", **dict.fromkeys(currencies, 5))
        target = f"{name}/{own}/{charges[0]['name']}"
        charges.append(discount(f"D{world.serial()}", target, pricing=percents))
    return plan(own, *charges)


def _new(world):
    name = f"P{world.serial()}"
    plans = [_plan(world, name) for _ in range(world.random.randint(1, 3))]
    return Product(world.tenant, product(name, *plans))


def declare(world):
    world.seen_prices = {}
    for _ in range(world.random.randint(1, 2)):
        yield _new(world)


def add_a_product(world):
    world.add(_new(world))


def add_a_rate_plan(world):
    own = world.pick(Product)
    own.plans.append(_plan(world, own.name))


def add_a_charge(world):
    charges = world.random.choice(world.pick(Product).plans)["productRatePlanCharges"]
    currencies = [each["currency"] for each in charges[0]["pricing"]] if charges else ["USD"]
    charges.append(_charge(world, currencies))


def _priced(world):
    charges = [each for each in world.pick(Product).charges if TARGETS not in each]
    return world.random.choice(charges)["pricing"] if charges else None


def raise_a_price(world):
    if pricing := _priced(world):
        entry = world.random.choice(pricing)
        world.random.choice(entry.get("tiers", [entry]))["price"] += 1
    return bool(pricing)


def add_a_tier(world):
    if steps := world.random.choice(_priced(world) or [{}]).get("tiers"):
        steps[-1]["endingUnit"] = 10 * len(steps)
        steps.append({"price": 2})
    return bool(steps)


def add_a_currency(world):
    pricing = _priced(world)
    if is_new := bool(pricing) and all(each["currency"] != "JPY" for each in pricing):
        pricing.append(deepcopy(pricing[0]) | {"currency": "JPY"})
    return is_new


def rename_in_the_catalog(world):
    own = world.pick(Product)
    charges = [each for each in own.charges if TARGETS not in each]
    value = world.random.choice([own.value, *own.plans, *charges])
    old, new = value["name"], f"{_stem(value['name'])}-{world.serial()}"
    world.old_plan = None  # it would create the old name again
    value |= {"name": new, "renamedFrom": [*value.get("renamedFrom", ()), old]}
    for each in (each for each in own.charges if TARGETS in each):
        (target,) = each[TARGETS]
        each[TARGETS] = ["/".join(new if part == old else part for part in target.split("/"))]


def check(world, _command):
    tenant = world.tenant
    charges = tenant.objects(_CHARGES)
    names = Counter(_stem(x["name"]) for x in (*tenant.objects("product-rate-plans"), *charges))
    yield from (f"duplicate: {x}" for x, count in names.items() if count > 1 and x != "Standard")
    for each in charges:
        is_ours = each["name"][0] == "D" and each["name"][1:].isdigit()
        if is_ours and not each["v1"].get("productDiscountApplyDetailData"):
            yield f"a discount without its targets: {each['name']}"
    before, world.seen_prices = world.seen_prices, _amounts(tenant)
    for key, amount in before.items():
        if key not in world.seen_prices:
            yield f"lost: the price in {key}"
        elif world.seen_prices[key] != amount and not world.is_upsert:
            yield f"changed: the price in {key}"


EDITS = [
    add_a_product,
    add_a_rate_plan,
    add_a_charge,
    raise_a_price,
    add_a_tier,
    add_a_currency,
    rename_in_the_catalog,
]
