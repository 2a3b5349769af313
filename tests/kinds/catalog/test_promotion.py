"""Export, diff and promote of a nested catalog."""

import re

import pytest

from tests.kinds.cases.tax import CODE, PERIOD
from tests.kinds.catalog.real import plant_unwritable, plant_writable
from tests.support.catalog import amounts, charge, plan, prices, product, shown, storage

FILE = """\
products:
  - name: Storage  # our first
    effectiveStartDate: 2027-01-01
    effectiveEndDate: 2099-12-31
    productRatePlans:
      - name: Monthly
        productRatePlanCharges:
          # Agreed with sales.
          - name: Fee
            type: Recurring
            model: FlatFee
            billingPeriod: Month
            pricing:
              - {currency: EUR, price: 12.50}  # with the rate of May
              - {currency: USD, price: 14}
"""
FEE = ("--only", "products/Storage")


def texts(project, env="dev"):
    return {x.name: x.read_text() for x in project.path("products", env).iterdir()}


@pytest.fixture
def live(project, tenant, new_tenant):
    """A second tenant. Both extend a layer that has FILE, and have applied it."""
    live = new_tenant(accept_duplicates=True)
    project.write(FILE, env="base")
    for env, each in (("dev", tenant), ("live", live)):
        project.connect(each, env, extends=["../base"], policy="upsert")
        project.apply(env)
    return live


def in_dev(project, declarations):
    project.write(declarations)
    project.apply("dev")


def test_a_real_catalog_exports_whole_and_plans_empty(project, tenant):
    plant_writable(tenant)
    plant_unwritable(tenant)
    assert not project.run("export", "--only", "products", "--strict").err
    count = sum(
        len(tenant.objects(f"product{x}s")) for x in ("", "-rate-plan", "-rate-plan-charge")
    )
    summary = project.plan("--detailed-exitcode").json["summary"]
    assert (summary["unchanged"], summary["unmanaged"]) == (count, 0)
    text = "".join(texts(project).values())
    assert len(texts(project)) == len(tenant.objects("products"))
    assert not re.search(r'[0-9a-f]{32}|SKU-|Number|: null|__NS|__h|ContractEffective|: ""', text)
    for kept in ('"Old "', "Two_Years", "billCycleDay: 15", "sfdcId__c", "code: SSO", "OWN-"):
        assert kept in text
    before = project.files()
    project.run("export", "--only", "products")
    assert project.files() == before


def test_a_real_catalog_is_promoted_whole(project, tenant, new_tenant):
    live = new_tenant()
    plant_writable(tenant)
    project.connect(live, "live")
    project.write({"taxCodes": [CODE], "taxRatePeriods": [PERIOD]}, env="live")
    project.apply("live")
    project.run("promote", "dev", "live", "--only", "products", "--apply", "--auto-approve")
    project.run("diff", "dev", "live", "--only", "products", "--detailed-exitcode")
    project.assert_in_sync("live")


def test_all_leaves_the_catalog_out_unless_it_is_declared(project, tenant):
    project.run("export", "--all")
    assert not any("catalog" in call.path for call in tenant.calls)


def test_export_makes_the_smallest_edit(project, tenant):
    in_dev(project, FILE)
    more = plan(
        "Monthly",
        charge(pricing=prices(USD=14, EUR="13", GBP=9)),
        charge(type="OneTime", billingPeriod=None),
    )
    project.connect(tenant, "other", policy="upsert")
    more["effectiveEndDate"] = "2099-12-31"
    project.write(
        {"products": [product("Storage", more, effectiveEndDate="2150-01-01")]}, env="other"
    )
    project.apply("other")
    project.run("export", "dev", *FEE)
    project.assert_in_sync("dev")
    assert project.plan("dev").json["summary"]["unchanged"] == 4
    removed = [x.strip() for x in FILE.splitlines() if x not in project.read().splitlines()]
    assert removed == [
        "effectiveEndDate: 2099-12-31",
        "- {currency: EUR, price: 12.50}  # with the rate of May",
    ]
    assert "- {currency: EUR, price: 13}  # with the rate of May" in project.read()
    assert '\n        effectiveEndDate: "2099-12-31"' in project.read()


def test_export_of_one_charge_declares_what_it_is_in(project, tenant):
    project.run("export", "--only", "products/Training/Standard/Training seat")
    assert project.plan().json["summary"]["unchanged"] == 3


def test_prune_removes_at_each_level(project, tenant):
    in_dev(project, FILE)
    gone = [plan("Monthly", charge(), charge("Gone")), plan("Never", charge())]
    project.write({"products": [product("Storage", *gone), product("Mail", plan())]})
    project.run("export", "--prune", "--only", "products/Storage", "--only", "products/Mail")
    assert project.plan().json["summary"] | {"unmanaged": 0} == {
        "create": 0,
        "update": 0,
        "drift": 0,
        "unchanged": 3,
        "unmanaged": 0,
    }


def test_promote_writes_one_price_as_an_override(project, live):
    in_dev(project, storage(charge(pricing=prices(EUR=13))))
    assert "pricing.EUR.price" in project.run("diff", "dev", "live").out
    project.run("promote", "dev", "live", "--apply", "--auto-approve")
    assert "".join(texts(project, "live")["storage.yaml"].split("\n", 1)[1].split()) == (
        "products:-name:StorageproductRatePlans:-name:MonthlyproductRatePlanCharges:"
        "-name:Feepricing:-{currency:EUR,price:13}"
    )
    assert amounts(shown(live)["Monthly"]["Fee"]) == {"EUR": 13, "USD": 14}


def test_keep_ignore_and_overrides_reach_each_level(project, tenant, live):
    rules = {"keep": ["products/*/Monthly/*/pricing.GBP"], "ignore": ["products/Storage/Trial*"]}
    project.connect(live, "live", extends=["../base"], policy="upsert", **rules)
    own = {"name": "Fee", "pricing": prices(EUR=11, GBP=8, CAD=2)}
    project.write(
        {"products": [{"name": "Storage", "productRatePlans": [plan("Monthly", own)]}]}, env="live"
    )
    project.apply("live")
    monthly = plan("Monthly", charge(pricing=prices(USD=15, GBP=1)))
    in_dev(project, {"products": [product("Storage", monthly, plan("Trial", charge()))]})
    project.run("promote", "dev", "live", "--apply", "--auto-approve")
    assert amounts(shown(live)["Monthly"]["Fee"]) == {"EUR": 11, "USD": 15, "GBP": 8, "CAD": 2}
    assert list(shown(live)) == ["Monthly"]


def test_a_namesake_and_a_default_are_promoted(project, tenant, live):
    fee = shown(live)["Monthly"]["Fee"]["id"]
    live.by_hand(
        "PUT", f"/v1/object/product-rate-plan-charge/{fee}", {"TriggerEvent": "ServiceActivation"}
    )
    in_dev(project, storage(charge(), charge(type="OneTime", billingPeriod=None)))
    project.run("promote", "dev", "live", "--apply", "--auto-approve")
    project.run("diff", "dev", "live", "--detailed-exitcode")
    project.assert_in_sync("live")
    assert len(shown(live)["Monthly"]["productRatePlanCharges"]) == 2


def test_a_renamed_product_is_promoted_as_a_rename(project, tenant, live):
    in_dev(project, {"products": [{"name": "Disk", "renamedFrom": "Storage"}]})
    project.run("promote", "dev", "live", "--apply", "--auto-approve")
    assert "Storage" not in live.names("products")
    assert len(shown(live, "Disk")["Monthly"]["productRatePlanCharges"]) == 1
    project.assert_in_sync("live")


def test_promote_names_what_a_charge_needs_before_it_writes(project, live):
    seat = charge("Seat", model="PerUnit", uom="Desk")
    in_dev(project, storage(seat) | {"unitsOfMeasure": [{"name": "Desk"}]})
    assert "--only unitsOfMeasure/Desk" in project.errors("promote", "dev", "live", *FEE)
    assert not project.path("products", "live").exists()


def test_export_and_diff_see_what_only_object_query_gives(project, tenant, new_tenant, apply):
    unit = {"model": "PerUnit", "uom": "Each"}
    apply(storage(charge(**unit, accountingCode="Deferred Revenue", minQuantity=2, maxQuantity=9)))
    project.connect(new_tenant(), "other")
    project.write(storage(charge(**unit)), env="other")
    project.apply("other")
    said = project.run("diff", "dev", "other").out
    project.path("main.yaml").unlink()
    project.run("export", "dev", "--only", "products/Storage")
    written = b"".join(x for path, x in project.files().items() if "products" in path.parts)
    for field in ("accountingCode", "minQuantity", "maxQuantity"):
        assert field in said and field.encode() in written
    project.assert_in_sync("dev")
