"""Products, with their rate plans and charges. Zuora lets a plan hold one charge twice."""

from collections import Counter

from tests.simulation.intent import Intent
from tests.support.catalog import TARGETS, charge, discount, plan, prices, product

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
        return row["name"] == self.name

    def is_met_by(self, row):
        """Every plan and charge has a name that no other has."""
        plans = self._tenant.names("product-rate-plans")
        held = {each["name"]: each for each in self._tenant.objects(_CHARGES)}
        amounts = _amounts(self._tenant, is_active=True)

        def is_met(declared):
            own = held.get(declared["name"])
            return own and all(
                amounts.get((own["id"], each["currency"]))
                == each.get("price", each.get("discountPercentage"))
                for each in declared["pricing"]
            )

        return all(each["name"] in plans for each in self.plans) and all(map(is_met, self.charges))


def _amounts(tenant, is_active=False):
    return {
        (each["productRatePlanChargeId"], each["currency"]): each.get("discountPercentage")
        or each.get("price")
        for each in tenant.objects(_TIERS)
        if each["active"] or not is_active
    }


def _charge(world, currencies):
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
        world.random.choice(pricing)["price"] += 1
    return bool(pricing)


def add_a_currency(world):
    pricing = _priced(world)
    if is_new := bool(pricing) and all(each["currency"] != "JPY" for each in pricing):
        pricing += prices(JPY=1000)
    return is_new


def check(world, _command):
    tenant = world.tenant
    charges = tenant.objects(_CHARGES)
    names = Counter(each["name"] for each in (*tenant.objects("product-rate-plans"), *charges))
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


EDITS = [add_a_product, add_a_rate_plan, add_a_charge, raise_a_price, add_a_currency]
