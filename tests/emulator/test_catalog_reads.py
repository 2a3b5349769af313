import sqlite3
from contextlib import closing

import pytest
import zuora_sdk as sdk

from tests.emulator.catalog import CHARGE, Shop
from tests.support.sdk import faults

INLINE = {"headers": {"Zuora-Version": "229.0"}}


def catalog(api, **params):
    return api.ok("GET", "/v1/catalog/products", params=params, **INLINE)


def test_pages_start_with_the_product_updated_last(api):
    first, *_ = api.emulator.plant("products", *({"name": f"P{n}"} for n in range(41)))
    assert catalog(api)["nextPage"] == "/v1/catalog/products?page=2&pageSize=10"
    api.ok("PUT", f"/v1/object/product/{first}", {"Description": "Touched"})
    assert [each["name"] for each in catalog(api, pageSize=2)["products"]] == ["P0", "P40"]
    last = catalog(api, page=2, pageSize=99)
    assert (len(last["products"]), "nextPage" in last) == (4, False)


def test_later_versions_link_to_the_plans(api):
    linked, inline = api.read("/v1/catalog/products")["products"][0], catalog(api)["products"][0]
    assert api.read(linked["productRatePlans"])["productRatePlans"] == inline["productRatePlans"]


def test_only_the_per_product_call_passes_300(api):
    plans = [{"name": f"R{n}"} for n in range(301)]
    plans[0]["productRatePlanCharges"] = plans[1]["productRatePlanCharges"] = [{"name": "C"}] * 151
    api.emulator.plant("products", {"name": "Big", "sku": "BIG", "productRatePlans": plans})
    inline = catalog(api)["products"][0]["productRatePlans"]
    assert (len(inline), sum(len(each["productRatePlanCharges"]) for each in inline)) == (300, 300)
    first, last = (api.read("/v1/products/BIG/product-rate-plans", page=n) for n in (1, 16))
    assert len(first["productRatePlans"][1]["productRatePlanCharges"]) == 151
    assert [each["name"] for each in last["productRatePlans"]] == ["R300"]


def test_each_read_has_its_own_spelling(api):
    shop = Shop(api)
    id = shop.create(CHARGE, BillingPeriod="Semi-Annual", UOM="Each", NumberOfPeriod=2)
    read = {"billingPeriod": "Semi_Annual", "billingTiming": "IN_ADVANCE", "uom": "Each"}
    read |= {"billingDay": "DefaultFromCustomer", "listPriceBase": "Per_Billing_Period"}
    read |= {"endDateCondition": "Subscription_End", "numberOfPeriods": 2}
    assert read.items() <= shop.charge(id).items()
    queried = {"billingPeriod": "Semi-Annual", "chargeModel": "Flat Fee Pricing", "uOM": "Each"}
    assert queried.items() <= api.read(f"/object-query/product-rate-plan-charges/{id}").items()
    (product,) = api.query("products", "sku.EQ:SKU-00000004", **{"expand[]": "productrateplans"})
    assert [each["name"] for each in product["productRatePlans"]] == ["Monthly"]


def test_planted_rows_read_back_and_can_be_updated(api):
    charge = {"name": " Odd ", "type": "Recurring", "model": "MultiAttributePricing"}
    charge |= {"billingPeriod": "Two_Years", "productRatePlanChargeNumber": None, "newField": 1}
    priced = charge | {"pricing": [{"currency": "EUR", "price": 3}]}
    plan = {"name": "Old", "effectiveEndDate": "2020-01-01", "productRatePlanCharges": [priced]}
    product = {"name": "Legacy", "productNumber": None, "IntegrationId__NS": "7"}
    nested = {"productRatePlans": [plan], "productFeatures": [{"code": "SSO"}]}
    api.emulator.plant("products", product | nested)
    shown = catalog(api)["products"][0]
    (plan,) = shown["productRatePlans"]
    (found,) = plan["productRatePlanCharges"]
    assert product.items() <= shown.items()
    assert charge.items() <= found.items()
    assert (plan["status"], shown["productFeatures"][0]["code"]) == ("Expired", "SSO")
    api.ok("PUT", f"/v1/object/product-rate-plan-charge/{found['id']}", {"Name": "Even"})
    assert api.read(f"/v1/product-rate-plan-charges/{found['id']}") == found | {"name": "Even"}


def test_a_released_database_gains_products_around_its_charges(tenant, tmp_path, pytestconfig):
    with closing(sqlite3.connect(tmp_path / "old.db")) as database:
        database.executescript((pytestconfig.rootpath / "tests/formats/1/tenant.sql").read_text())
    old, new = catalog(tenant(tmp_path / "old.db")), catalog(tenant())
    assert old == new
    assert [each["sku"] for each in old["products"]] == [f"SKU-0000000{n}" for n in (3, 2, 1)]


@pytest.mark.parametrize(
    ("objects", "model"),
    [
        ("products", "ExpandedProduct"),
        ("product-rate-plans", "ExpandedProductRatePlan"),
        ("product-rate-plan-charges", "ExpandedProductRatePlanCharge"),
        ("product-rate-plan-charge-tiers", "ExpandedProductRatePlanChargeTier"),
    ],
)
def test_the_sdk_knows_what_object_query_shows(api, objects, model):
    Shop(api).create(CHARGE, DeferredRevenueAccount="Deferred Revenue")
    rows = api.get(f"/object-query/{objects}?includeNullFields=true&pageSize=99").json()["data"]
    assert {fault for row in rows for fault in faults(getattr(sdk, model), row)} == set()


def test_the_sdk_knows_the_v1_reply_but_for_what_real_tenants_add(api):
    shop = Shop(api)
    shop.create(CHARGE)
    reply = api.get(f"/v1/products/{shop.product}/product-rate-plans").json()
    assert faults(sdk.GetProductRatePlansByProductResponse, reply) == {
        "ProductRatePlan.externallyManagedPlanIds: unknown",
        "FinanceInformation.accountsReceivableAccountingCode: unknown",
        "FinanceInformation.accountsReceivableAccountingCodeType: unknown",
        "GetProductRatePlanChargePricingType.price: string_type",
        "GetProductRatePlanChargePricingType.includedUnits: string_type",
    }
