import pytest

from tests.emulator.catalog import CHARGE, Shop, targets, tiers

PLAN, SEEDED_PLAN = "ProductRatePlan", "b" * 24 + "00000001"
LOW = {"StartingUnit": 1, "EndingUnit": 10, "Price": 4, "PriceFormat": "Flat Fee"}
HIGH = {"StartingUnit": 11, "Price": 3, "PriceFormat": "Per Unit"}
RANGES = [
    {"tier": 1, "startingUnit": 1, "endingUnit": 10, "price": 4, "priceFormat": "FlatFee"},
    {"tier": 2, "startingUnit": 11, "endingUnit": None, "price": 3, "priceFormat": "PerUnit"},
]
USAGE = {"ChargeType": "Usage", "UOM": "Each"}
TIERED = {"ChargeModel": "Tiered Pricing", "UOM": "Each"}
DISCOUNT = {"ChargeModel": "Discount-Percentage", "DiscountLevel": "subscription"}
DISCOUNT |= tiers({"DiscountPercentage": 100})


@pytest.fixture
def shop(api):
    return Shop(api)


@pytest.mark.parametrize(
    ("written", "fields", "model", "price"),
    [
        ("Flat Fee Pricing", tiers({"Price": -5}), "FlatFee", {"price": -5}),
        ("Per Unit Pricing", USAGE | tiers({"Price": 2}), "PerUnit", {"price": 2}),
        ("Tiered Pricing", USAGE | tiers(LOW, HIGH), "Tiered", {"tiers": RANGES}),
        ("Volume Pricing", USAGE | tiers(LOW, HIGH), "Volume", {"tiers": RANGES}),
        (
            "Overage Pricing",
            USAGE | {"IncludedUnits": 9} | tiers({"Price": 2}),
            "Overage",
            {"includedUnits": 9, "overagePrice": 2},
        ),
        (
            "Tiered with Overage Pricing",
            USAGE | tiers(LOW, {"Price": 2, "IsOveragePrice": True}),
            "TieredWithOverage",
            {"tiers": RANGES[:1], "overagePrice": 2},
        ),
        ("Discount-Percentage", DISCOUNT, "DiscountPercentage", {"discountPercentage": 100}),
        (
            "Discount-Fixed Amount",
            DISCOUNT | tiers({"DiscountAmount": 5}),
            "DiscountFixedAmount",
            {"discountAmount": 5},
        ),
    ],
)
def test_each_model_reads_back(shop, written, fields, model, price):
    charge = shop.charge(shop.create(CHARGE, **fields | {"ChargeModel": written}))
    (pricing,) = charge["pricing"]
    assert charge["model"] == model
    assert {name: value for name, value in pricing.items() if value} == {"currency": "USD", **price}


@pytest.mark.parametrize(
    ("type", "changes", "words"),
    [
        ("Product", {"Name": "Storage"}, "already in use"),
        ("Product", {"SKU": "SKU-00000001"}, "already in use"),
        ("Product", {"SKU": "SKU-00000007"}, "too far ahead"),
        ("Product", {"EffectiveEndDate": "2026-01-01"}, "is before"),
        ("Product", {"Name": None, "name": "Read spelling"}, "'Name' is required"),
        (PLAN, {"Name": "Monthly"}, "already in use"),
        (PLAN, {"ProductId": "x"}, "names nothing"),
        (PLAN, {"EffectiveStartDate": "2026-12-31"}, "within"),
        (PLAN, {"ActiveCurrencies": "USD,EUR,GBP,JPY,AUD"}, "at most 4"),
        (PLAN, {"ActiveCurrencies": ["NOK"]}, "not active"),
        (CHARGE, {"ChargeModel": "FlatFee"}, "must be one of"),
        (CHARGE, {"BillingPeriod": "Two Years"}, "must be one of"),
        (CHARGE, {"BillingPeriod": "Week"}, "not enabled"),
        (CHARGE, {"BillingPeriod": None}, "'BillingPeriod' is required"),
        (CHARGE, {"ChargeModel": "Overage Pricing"}, "usage charges only"),
        (CHARGE, {"Taxable": True}, "'TaxCode' is required"),
        (CHARGE, {"ProductRatePlanChargeNumber": "PRPC-00000001"}, "already in use"),
        (CHARGE, tiers({"Currency": "EUR", "Price": 1}), "default currency"),
        (CHARGE, tiers({"Price": 1}, {"Price": 2}), "one tier"),
        (CHARGE, TIERED | tiers(HIGH, LOW), "'EndingUnit' is required"),
        (CHARGE, TIERED | tiers(LOW, LOW), "overlap"),
        (CHARGE, DISCOUNT | targets("x"), "names nothing"),
        (CHARGE, DISCOUNT | targets(SEEDED_PLAN) | {"DiscountLevel": "rateplan"}, "own plan"),
        (CHARGE, DISCOUNT | targets(SEEDED_PLAN) | {"DiscountLevel": "account"}, "takes no"),
        *(
            (CHARGE, {field: "Nil"}, "'Nil' does not exist")
            for field in ("UOM", "TaxCode", "RevRecCode", "DiscountClass", "DeferredRevenueAccount")
        ),
    ],
)
def test_a_refused_object_fails_alone(shop, type, changes, words):
    good = shop.body(type, Name="Good")
    refused, created = shop.act("create", type, shop.body(type, **changes), good)
    assert (refused["Success"], created["Success"]) == (False, True)
    assert words in refused["Errors"][0]["Message"]


def test_an_action_takes_fifty_and_charge_names_may_repeat(shop):
    assert shop.act("create", CHARGE, *[shop.body(CHARGE)] * 51)["Code"] == "MAX_RECORDS_EXCEEDED"
    key = {"headers": {"Idempotency-Key": "k"}}
    first, again = (shop.act("create", CHARGE, *[shop.body(CHARGE)] * 2, **key) for _ in "12")
    assert first == again
    assert shop.api.names("product-rate-plan-charges").count("Fee") == 2


@pytest.mark.parametrize(("version", "body"), [("141", {"grade": 2}), ("115", {"Grade": 2})])
def test_unknown_fields_are_ignored_unless_rejected(shop, version, body):
    api, url = shop.api, f"/v1/object/product-rate-plan/{shop.plan}"
    api.headers["X-Zuora-WSDL-Version"] = version
    assert api.ok("PUT", url, body) == {"Id": shop.plan, "Success": True}
    assert api.read(f"/v1/product-rate-plans/{shop.plan}")["grade"] is None
    reply = api.put(f"{url}?rejectUnknownFields=true", json=body)
    assert (reply.status_code, reply.json()) == (400, {"message": "Error - unrecognised fields"})


def test_updates_keep_what_they_omit_and_refuse_what_is_fixed(shop):
    id = shop.create(CHARGE, Description="Old")
    before = shop.charge(id)
    assert shop.update(CHARGE, id, Name="Renamed", fieldsToNull=["Description"]) is None
    assert shop.charge(id) == before | {"name": "Renamed", "description": ""}
    assert "cannot be changed" in shop.update(CHARGE, id, ChargeType="Usage")
    assert "once it is set" in shop.update(CHARGE, id, ProductRatePlanChargeNumber="N")
    assert "within" in shop.update("Product", shop.product, EffectiveEndDate="2050-01-01")
    shop.api.emulator.plant("product-rate-plan-charges", {"id": id, "_subscribed": True})
    assert "subscription" in shop.update(CHARGE, id, BillingTiming="In Arrears")


def test_tier_data_replaces_all_tiers_and_a_tier_put_changes_one(shop):
    id = shop.create(CHARGE)
    (euros,) = (each["id"] for each in shop.tiers(id) if each["currency"] == "EUR")
    url = f"/v1/object/product-rate-plan-charge-tier/{euros}"
    assert shop.api.ok("PUT", url, {"Price": 13, "Currency": "GBP"})["Success"]
    assert shop.prices(id) == {"USD": 14, "EUR": 13}
    shop.update(CHARGE, id, **tiers({"Price": 15}))
    assert shop.prices(id) == {"USD": 15}
    assert shop.api.ok("PUT", url, {"Price": 1})["Errors"][0]["Code"] == "INVALID_ID"


def test_targets_are_lost_to_an_old_version_or_to_tier_data_without_them(shop):
    fee = shop.create(CHARGE)
    id = shop.create(CHARGE, **DISCOUNT, **targets(shop.plan, fee))
    shop.update(CHARGE, id, Name="Renamed")
    assert shop.charge(id)["productDiscountApplyDetails"] == [
        {"appliedProductRatePlanId": shop.plan, "appliedProductRatePlanChargeId": fee}
    ]
    shop.update(CHARGE, id, **tiers({"DiscountPercentage": 5}))
    del shop.api.headers["X-Zuora-WSDL-Version"]
    for each in (id, shop.create(CHARGE, **DISCOUNT, **targets(shop.plan))):
        assert shop.charge(each)["productDiscountApplyDetails"] == []


def test_active_currencies_are_replaced_four_at_a_time_and_hide_prices(shop):
    id = shop.create(CHARGE, **tiers({"Price": 1}, {"Currency": "GBP", "Price": 2}))
    assert shop.prices(id) == {"USD": 1}
    assert "at most 4" in shop.update(PLAN, shop.plan, ActiveCurrencies="USD,GBP,JPY,AUD,CAD")
    shop.update(PLAN, shop.plan, ActiveCurrencies="USD,GBP,JPY,AUD")
    assert shop.prices(id) == {"USD": 1, "GBP": 2}
    text = "select Id, ActiveCurrencies from ProductRatePlan"
    one, every = (
        shop.api.ok("POST", "/v1/action/query", {"queryString": each})
        for each in (f"{text} where Id='{shop.plan}'", text)
    )
    assert one["records"] == [{"Id": shop.plan, "ActiveCurrencies": "USD,GBP,JPY,AUD"}]
    assert every["Code"] == "MALFORMED_QUERY"


def test_accounting_codes(shop):
    id = shop.create(CHARGE, DeferredRevenueAccount="Subscription Revenue")
    url = f"/v1/product-rate-plan-charges/{id}/finance-information"
    shop.api.ok("PUT", url, {"accountsReceivableAccountingCode": "Accounts Receivable"})
    codes = shop.charge(id)["financeInformation"]
    assert codes["deferredRevenueAccountingCodeType"] == "SalesRevenue"
    assert codes["accountsReceivableAccountingCode"] == "Accounts Receivable"
    assert "'Nil'" in shop.api.refusal("PUT", url, {"contractAssetAccountingCode": "Nil"})
    shop.api.ok("PUT", "/settings/accounting-rules", {"allowBlankAccountingCodes": False})
    reply = shop.api.ok("POST", "/v1/object/product-rate-plan-charge", shop.body(CHARGE))
    assert reply["Errors"][0]["Code"] == "MISSING_REQUIRED_VALUE"


def test_custom_fields_are_null_until_set(shop):
    field = {"Line__c": {"type": "string", "label": "Line", "maxLength": 20}}
    shop.api.ok("PUT", "/settings/custom-fields/zuora/Product", {"properties": field})
    url = f"/v1/catalog/product/{shop.product}"
    assert shop.api.read(url)["Line__c"] is None
    shop.update("Product", shop.product, Line__c="Cloud", line__c="x", IntegrationId__NS="x")
    assert {k: v for k, v in shop.api.read(url).items() if "__" in k} == {"Line__c": "Cloud"}


def test_features_are_linked_where_the_tenant_has_entitlements(tenant):
    for features, codes in (((), []), (("Entitlements",), ["SSO"])):
        shop = Shop(tenant(features=frozenset(features)))
        (id,) = shop.api.emulator.plant("features", {"code": "SSO", "name": "Sign-on"})
        shop.act("create", "ProductFeature", {"ProductId": shop.product, "FeatureId": id})
        linked = shop.api.read(f"/v1/catalog/product/{shop.product}")["productFeatures"]
        assert [each["code"] for each in linked] == codes
    query = {"queryString": "select Id from Feature where FeatureCode = 'SSO'"}
    assert shop.api.ok("POST", "/v1/action/query", query)["records"] == [{"Id": id}]


def test_invoices_and_memos_use_a_new_charge(shop):
    api, id = shop.api, shop.create(CHARGE)
    invoice = api.create_invoice(api.item(productRatePlanChargeId=id))
    (item,) = api.read(f"/v1/invoices/{invoice['id']}/items")["invoiceItems"]
    assert (item["chargeName"], item["sku"]) == ("Fee", "SKU-00000004")
    charges = [{"productRatePlanChargeId": id}]
    assert (
        api.create_memo("Standalone", accountNumber="A00000002", charges=charges)["amount"] == 12.5
    )
    in_yen = api.create_memo("Standalone", accountNumber="A00000003", charges=charges)
    assert "no single price in JPY" in in_yen["reasons"][0]["message"]
