"""Changing a catalog that is on sale: the plan as a price list, and nothing lost."""

from decimal import Decimal

import pytest

from tests.support.catalog import (
    TARGETS,
    amounts,
    charge,
    discount,
    plan,
    prices,
    product,
    shown,
    storage,
    tiers,
)

pytestmark = pytest.mark.usefixtures("upsert")


def tiered(**by_currency):
    return charge(model="Tiered", uom="Each", pricing=prices("tiers", **by_currency))


def steps(tenant):
    held = amounts(shown(tenant)["Monthly"]["Fee"], "tiers")
    return {key: [(x["endingUnit"], x["price"]) for x in each] for key, each in held.items()}


def test_a_changed_price_is_one_line_and_one_row(project, tenant, apply):
    apply(storage())
    project.write(storage(charge(pricing=prices(EUR="13.75"))))
    said = project.run("plan").out
    assert [x.split() for x in said.splitlines() if "EUR" in x] == [
        ["price", "EUR", "12.50", "->", "13.75", "+10.0%"]
    ]
    tenant.calls.clear()
    project.apply()
    assert [(x.method, x.body) for x in tenant.writes] == [("PUT", {"Price": Decimal("13.75")})]
    assert amounts(shown(tenant)["Monthly"]["Fee"]) == {"EUR": Decimal("13.75"), "USD": 14}


def test_under_create_only_a_changed_price_is_drift(project, tenant, apply):
    apply(storage())
    project.connect(tenant)
    project.write(storage(charge(pricing=prices(USD=7))))
    assert "USD 14 in the tenant, 7 in the files  -50.0%" in project.run("plan").out
    assert project.apply(code=3).outcomes == {"Storage/Monthly/Fee": "drift"}


@pytest.mark.parametrize(
    ("fields", "reaches"),
    [
        ({"pricing": prices(USD=15)}, False),
        ({"pricing": prices(USD=15), "priceChangeOption": "UseLatestProductCatalogPricing"}, True),
        ({"financeInformation": {"recognizedRevenueAccountingCode": "Deferred Revenue"}}, True),
        ({"description": "Each month"}, False),
    ],
)
def test_the_plan_says_when_an_edit_reaches_running_subscriptions(project, apply, fields, reaches):
    apply(storage())
    project.write(storage(charge(**fields)))
    assert ("Reaches running subscriptions" in project.run("plan").out) == reaches
    apply(storage(charge(**fields)))


@pytest.mark.parametrize(
    "fields",
    [{"type": "Usage"}, {"model": "PerUnit", "uom": "Each"}, {"billingTiming": "IN_ARREARS"}],
)
@pytest.mark.parametrize("policy", ["create-only", "upsert"])
def test_a_plan_refuses_what_is_fixed(project, tenant, apply, fields, policy):
    apply(storage())
    project.connect(tenant, policy=policy)
    project.write(storage(charge(**fields)))
    assert f"The {next(iter(fields))} of the charge" in project.errors("plan")


def test_a_second_charge_of_one_name_needs_the_first_declared(project, tenant, apply):
    apply(storage())
    both = storage(charge(), charge(type="OneTime", billingPeriod=None))
    assert apply(both).outcomes == {"Storage/Monthly/Fee (OneTime)": "created"}
    project.write(storage(charge(type="OneTime", billingPeriod=None)))
    project.assert_in_sync()
    project.write(storage(charge(type="Usage", uom="Each")))
    assert "To have both, declare both" in project.errors("plan")


def test_new_tiers_and_currencies_leave_the_others_as_they_are(project, tenant, apply):
    two = tiers((10, 4), (None, 3))
    apply(storage(tiered(USD=two, EUR=two)))
    apply(storage(tiered(USD=tiers((10, 4), (50, 3), (None, 2)), GBP=two)))
    apply(storage(tiered(GBP=tiers((10, 5), (None, 1)))))
    assert steps(tenant) == {
        "USD": [(10, 4), (50, 3), (None, 2)],
        "EUR": [(10, 4), (None, 3)],
        "GBP": [(10, 5), (None, 1)],
    }
    project.write(storage(tiered(USD=two)))
    assert "zconf never drops a tier" in project.errors("plan")


def test_prices_in_a_currency_that_is_switched_off_survive(tenant, apply):
    two = tiers((10, 4), (None, 3))
    apply(storage(tiered(USD=two, EUR=two)))
    path = f"/v1/object/product-rate-plan/{shown(tenant)['Monthly']['id']}"
    tenant.by_hand("PUT", path, {"ActiveCurrencies": "USD"})
    apply(storage(tiered(USD=tiers((20, 4), (None, 3)))))
    assert list(steps(tenant)) == ["USD"]
    tenant.by_hand("PUT", path, {"ActiveCurrencies": "USD,EUR"})
    assert steps(tenant)["EUR"] == [(10, 4), (None, 3)]


def test_no_update_drops_a_discounts_target(project, tenant, apply):
    def with_discount(*targets, **fields):
        return storage(charge("A"), charge("B"), discount("Half", *targets, **fields))

    apply(with_discount("Storage/Monthly/A"))
    apply(with_discount(pricing=prices("discountPercentage", GBP=5)))
    apply(with_discount("Storage/Monthly/B"))
    held = shown(tenant)["Monthly"]
    ids = {each["appliedProductRatePlanChargeId"] for each in held["Half"][TARGETS]}
    assert ids == {held["A"]["id"], held["B"]["id"]}
    assert amounts(held["Half"], "discountPercentage") == {"USD": 10, "EUR": 10, "GBP": 5}
    assert 'also applies to "Storage/Monthly/A"' in project.run("plan").err


@pytest.mark.parametrize(
    ("start", "end"),
    [("2020-01-01", "2150-01-01"), ("2030-01-01", "2040-01-01"), ("2001-01-01", "2002-01-01")],
)
def test_rate_plans_move_with_their_product(tenant, apply, start, end):
    apply(storage())
    dates = {"effectiveStartDate": start, "effectiveEndDate": end}
    apply({"products": [product("Storage", plan(), **dates)]})
    assert shown(tenant)["Monthly"].items() >= dates.items()


def test_a_rate_plan_cannot_outlast_its_product(project, apply):
    apply(storage())
    project.write({"products": [product("Storage", effectiveEndDate="2040-01-01")]})
    assert '"Storage/Monthly" ends on 2099-12-31, and its product on 2040' in project.errors("plan")


def test_text_is_cleared_and_every_level_is_renamed(project, tenant, apply):
    apply(storage(charge(description="Old")))
    before = shown(tenant)["Monthly"]["Fee"]["id"]
    renamed = charge("Rent", renamedFrom="Fee", description="", pricing=prices(USD=1))
    monthly = plan("By month", renamed, charge("New"), renamedFrom="Monthly")
    apply({"products": [product("Disk", monthly, renamedFrom="Storage")]})
    held = shown(tenant, "Disk")["By month"]["Rent"]
    assert (held["id"], held["description"] or None, amounts(held)["USD"]) == (before, None, 1)


def test_a_saved_price_change_is_refused_once_the_price_has_moved(project, tenant, apply):
    apply(storage())
    for name, price in (("a", "15.50"), ("b", 16)):
        project.write(storage(charge(pricing=prices(USD=price))))
        project.run("plan", "--out", f"{name}.plan.json")
    project.run("apply", "--plan", "a.plan.json")
    assert "pricing.USD.price is 15.50" in project.errors("apply", "--plan", "b.plan.json")


def test_a_charge_that_needs_an_add_on_is_compared_and_never_written(project, tenant):
    held = charge(isPrepaid=True, prepaidQuantity=10)
    tenant.emulator.plant("products", storage(held)["products"][0])
    project.write(storage(held))
    project.assert_in_sync()
    project.write(storage(charge(pricing=prices(USD=1)), charge("Post", model="Delivery")))
    assert set(project.apply(code=3).outcomes.values()) == {"drift"}
    assert not tenant.writes


def test_undo_puts_a_price_back_and_names_what_stays(project, tenant, apply):
    apply(storage())
    report = apply(storage(charge(pricing=prices(USD=20, EUR=18), description="Up"), charge("New")))
    (project.root / "report.json").write_text(report.out)
    said = project.run("undo", "dev", "--report", "report.json", "--auto-approve", code=None)
    assert amounts(shown(tenant)["Monthly"]["Fee"]) == {"USD": 14, "EUR": Decimal("12.5")}
    assert "Storage/Monthly/New" in said.out


def test_undo_takes_a_new_product_off_sale(project, tenant, apply):
    (project.root / "report.json").write_text(apply(storage()).out)
    for _ in range(2):
        project.run("undo", "dev", "--report", "report.json", "--auto-approve", code=None)
        ends = {
            x["effectiveEndDate"]
            for x in (tenant.named("Storage", "products"), shown(tenant)["Monthly"])
        }
        assert ends == {"2027-01-15"}


def test_a_renamed_product_gains_a_charge_and_a_discount_on_an_old_one(tenant, apply):
    apply(storage())
    monthly = plan("Monthly", charge(), discount("Half", "Disk/Monthly/Fee"))
    apply({"products": [product("Disk", monthly, renamedFrom="Storage")]})
    held = shown(tenant, "Disk")["Monthly"]
    assert held["Half"][TARGETS][0]["appliedProductRatePlanChargeId"] == held["Fee"]["id"]
