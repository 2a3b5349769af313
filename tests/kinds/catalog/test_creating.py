"""Creating a catalog: every model, few calls, and no duplicate or half-built plan in silence."""

import json
from decimal import Decimal

import pytest
import simplejson
import zuora_sdk as sdk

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
from tests.support.samples import invoice, standalone_memo
from tests.support.sdk import faults
from tests.support.tenant import Lost, refused, reply

CREATE = "/v1/action/create"
MANY = dict.fromkeys(["AUD", "CAD", "CHF", "EUR", "GBP", "JPY", "USD"], 5)
STEPS = tiers((10, 4), (99, "3.000000001"), (None, 2))
USAGE = {"type": "Usage", "uom": "Each", "billingPeriod": None}
EVERY_MODEL = [
    charge("Setup", type="OneTime", billingPeriod=None, pricing=prices(USD=-5)),
    charge(
        "Seat", model="PerUnit", uom="License", billingPeriod="Semi_Annual", pricing=prices(USD=9)
    ),
    charge("Tiered", model="Tiered", **USAGE, pricing=prices("tiers", USD=STEPS)),
    charge("Volume", model="Volume", uom="Each", upToPeriods=3, pricing=prices("tiers", USD=STEPS)),
    charge(
        "Over",
        model="Overage",
        **USAGE,
        pricing=[{"currency": "USD", "includedUnits": 50, "overagePrice": "0.07"}],
    ),
    charge(
        "Both",
        model="TieredWithOverage",
        **USAGE,
        pricing=[{"currency": "USD", "tiers": STEPS[:2], "overagePrice": 1}],
    ),
    discount("Free", "Storage/Monthly/Seat", pricing=prices("discountPercentage", USD=100)),
    charge(
        "Off",
        model="DiscountFixedAmount",
        billingDay="SpecificDayofMonth",
        billCycleDay=15,
        pricing=prices("discountAmount", USD=3),
    ),
]


def refusing(tenant, name, times=None):
    """Zuora refuses the object of this name, and takes the rest of its call."""

    def answer(call, forward):
        body = call.body
        for each in body["objects"]:
            each["Name"] = "" if each["Name"] == name else each["Name"]
        call.content = simplejson.dumps(body, separators=",:").encode().ljust(len(call.content))
        return forward()

    tenant.on("POST", CREATE, answer, times)


def test_all_eight_models_read_back_as_declared(tenant, apply):
    apply(storage(*EVERY_MODEL))
    held = shown(tenant)["Monthly"]
    assert amounts(held["Setup"]) == {"USD": -5}
    assert (held["Seat"]["defaultQuantity"], held["Seat"]["billingPeriod"]) == (1, "Semi_Annual")
    steps = [
        (x["startingUnit"], x["endingUnit"], x["price"])
        for x in held["Tiered"]["pricing"][0]["tiers"]
    ]
    assert steps == [(0, 10, 4), (11, 99, Decimal("3.000000001")), (100, None, 2)]
    assert held["Volume"]["endDateCondition"] == "Fixed_Period"
    assert amounts(held["Over"], "includedUnits") == {"USD": 50}
    assert amounts(held["Over"], "overagePrice") == {"USD": Decimal("0.07")}
    assert amounts(held["Both"], "overagePrice") == {"USD": 1}
    assert amounts(held["Free"], "discountPercentage") == {"USD": 100}
    assert [x["appliedProductRatePlanChargeId"] for x in held["Free"][TARGETS]] == [
        held["Seat"]["id"]
    ]
    assert amounts(held["Off"], "discountAmount") == {"USD": 3}


EXEMPT = {
    # The reference types it as a list, and each of its samples is text with commas.
    "CreateProductRatePlanRequest.ActiveCurrencies: list_type",
    "UpdateProductRatePlanRequest.ActiveCurrencies: list_type",
    # Zuora says to leave it out of a one-time charge.
    "CreateProductRatePlanChargeRequest.BillingPeriod: missing",
    # Documented for the object, and absent from the SDK.
    "CreateProductRatePlanChargeRequest.ProductDiscountApplyDetailData: unknown",
}


def test_the_sdk_judges_every_request(project, tenant, upsert, apply):
    declared = storage(*EVERY_MODEL)
    declared["products"] += [product("World", plan("All", charge(pricing=prices(**MANY))), sku="W")]
    apply(declared)
    codes = {"contractAssetAccountingCode": "Deferred Revenue"}
    changed = charge(
        pricing=prices(**MANY | {"USD": 6}), description="New", financeInformation=codes
    )
    apply({"products": [product("World", plan("All", changed, grade=2), category="Base Products")]})
    found, models = set(), set()
    for call in tenant.writes:
        body, verb = json.loads(call.content), call.path.rpartition("/")[2]
        judged = [(sdk.UpdateProductRatePlanChargeTierRequest, body)]
        if verb == "finance-information":
            judged = [(sdk.ProductRatePlanChargeFinanceInformation, body)]
        elif "/action/" in call.path:
            assert body.keys() == {"type", "objects"}
            model = getattr(sdk, f"{verb.title()}{body['type']}Request")
            judged = [
                (model, {k: x for k, x in each.items() if k != "Id"}) for each in body["objects"]
            ]
        models |= {model for model, _ in judged}
        found |= {x for model, each in judged for x in faults(model, each)}
    # An update carries only what changes, as Zuora's own sample does.
    assert {x for x in found if not (x.startswith("Update") and x.endswith("missing"))} == EXEMPT
    assert len(models) == 8


def test_fifty_to_a_call_and_one_read_when_in_sync(project, tenant):
    plans = [plan(f"P{n}", charge(), charge("Support")) for n in range(30)]
    project.write({"products": [product("Storage", *plans)]})
    project.apply()
    assert [len(call.body["objects"]) for call in tenant.writes] == [1, 30, 50, 10]
    tenant.calls.clear()
    project.assert_in_sync()
    assert len(tenant.calls) == 3


def test_a_product_too_large_for_the_list_is_read_by_itself(project, tenant):
    declared = product("Storage", *(plan(f"P{n}") for n in range(301)))
    tenant.emulator.plant("products", declared)
    project.write({"products": [declared]})
    project.assert_in_sync()


def test_more_than_four_currencies_are_switched_on_in_steps(tenant, apply):
    apply(storage(charge(pricing=prices(**MANY))))
    assert amounts(shown(tenant)["Monthly"]["Fee"]) == MANY


def test_a_missing_plan_or_charge_of_an_existing_product_is_a_create(project, tenant, apply):
    apply(storage())
    monthly = plan("Monthly", charge(), charge("Support"))
    project.write({"products": [product("Storage", monthly, plan("Yearly", charge()))]})
    new = ["Storage/Monthly/Support", "Storage/Yearly", "Storage/Yearly/Fee"]
    assert project.plan().actions == dict.fromkeys(new, "create")
    project.run("plan", "--out", "new.plan.json")
    assert project.run(
        "apply", "--plan", "new.plan.json", "--format", "json"
    ).outcomes == dict.fromkeys(new, "created")
    project.assert_in_sync()


def test_a_half_built_plan_is_named_and_a_rerun_completes_it(project, tenant, apply):
    refusing(tenant, "Support")
    offers = product("Offers", plan("Spring", discount("Half", "Storage/Monthly/Support")))
    declared = storage(charge(), charge("Support"))
    declared["products"].append(offers)
    outcome = apply(declared, code=1)
    assert outcome.outcomes["Offers/Spring/Half"] == "not-attempted"
    assert (
        'rate plan \\"Storage/Monthly\\" is half built: it can be sold without \\"Support\\"'
        in outcome.out
    )
    assert 'rate plan \\"Offers/Spring\\" is half built' in outcome.out
    tenant.interceptors.clear()
    assert list(apply(declared).outcomes.values()) == ["created"] * 2
    assert len(shown(tenant)["Monthly"]["productRatePlanCharges"]) == 2


def test_a_rerun_switches_on_the_currencies_that_a_failed_run_did_not(tenant, apply):
    no = [{"Success": False, "Errors": [{"Code": "INVALID_VALUE", "Message": "Not today"}]}]
    tenant.on("POST", "/v1/action/update", lambda *_: reply(no), times=1)
    declared = storage(charge(pricing=prices(**MANY)))
    said = apply(declared, code=1).out
    assert "Not today" in said and "half built" in said
    apply(declared)
    assert amounts(shown(tenant)["Monthly"]["Fee"]) == MANY


@pytest.mark.parametrize("after", [0, 1, 2])
def test_a_lost_reply_doubles_nothing(tenant, apply, after):
    def lose(_call, forward):
        forward()
        raise Lost

    tenant.on("POST", CREATE, lose, times=1, after=after)
    apply(storage())
    assert len(tenant.writes) == 3


def test_a_discount_that_lost_its_targets_fails_the_apply(project, tenant, apply):
    def strip(call, forward):
        body = call.body
        body["objects"][0].pop("ProductDiscountApplyDetailData", None)
        call.content = simplejson.dumps(body, separators=",:").encode().ljust(len(call.content))
        return forward()

    tenant.on("POST", CREATE, strip)
    said = apply(storage(charge(), discount("Half", "Storage/Monthly/Fee")), code=1).out
    assert "without its targets" in said


def test_a_plan_names_all_that_is_missing_at_once(project, tenant):
    fields = {"model": "PerUnit", "uom": "Gigabyte", "taxCode": "VAT", "Line__c": "Cloud"}
    fields["financeInformation"] = {"deferredRevenueAccountingCode": "Deferred Revenu"}
    lost = discount("Half", "Storage/Weekly", pricing=prices("discountPercentage", EUR=5))
    project.write(storage(charge(pricing=prices(USD=1, PLN=4), **fields), lost))
    said = " ".join(project.errors("apply", "--auto-approve").split())
    for missing in ('"Gigabyte"', '"VAT"', '"PLN"', '"Deferred Revenu"', '"Storage/Weekly"'):
        assert f"{missing} is neither in the tenant nor in this plan" in said
    assert 'Did you mean "Deferred Revenue"?' in said
    assert 'no custom field "Line__c" on ProductRatePlanCharge' in said
    assert "has no price in USD" in said
    assert not tenant.writes


def test_one_apply_creates_a_charge_and_all_that_it_needs(project, tenant, apply):
    project.connect(tenant, allowCustomFieldWrites=True)
    fields = {"model": "PerUnit", "uom": "Gigabyte", "Weight__c": "2.50"}
    fields["financeInformation"] = {"accountsReceivableAccountingCode": "Cloud/EU"}
    needs = {
        "unitsOfMeasure": [{"name": "Gigabyte"}],
        "currencies": [{"currencyCode": "PLN"}],
        "chartOfAccounts": [{"name": "Cloud/EU", "type": "AccountsReceivable"}],
        "customFields": [
            {"object": "ProductRatePlanCharge", "name": "Weight__c", "type": "number", "label": "W"}
        ],
    }
    apply(storage(charge(pricing=prices(USD=1, PLN=4), **fields)) | needs)
    held = shown(tenant)["Monthly"]["Fee"]
    assert (held["Weight__c"], amounts(held)) == (Decimal("2.5"), {"USD": 1, "PLN": 4})
    assert held["financeInformation"]["accountsReceivableAccountingCode"] == "Cloud/EU"


@pytest.mark.parametrize(
    ("new", "code", "said"),
    [
        (charge("Fee "), 1, "but for outer spaces"),
        (charge("FEE"), 1, "differ only in letter case"),
        (charge("Monthly fee", pricing=prices(USD=15, EUR=13)), 0, '`renamedFrom: "Fee"`'),
        (charge("Monthly fee"), 0, '`renamedFrom: "Fee"`'),
    ],
)
def test_a_charge_that_may_be_there_already_is_not_added_in_silence(
    project, tenant, apply, new, code, said
):
    apply(storage())
    project.write(storage(new))
    assert " ".join(project.run("plan", code=code).err.split()).count(said) == 1


def test_documents_name_a_charge_that_the_same_apply_creates(project, tenant, apply):
    project.connect(tenant, allowDocuments=True)
    setup = charge("Setup", type="OneTime", billingPeriod=None)
    line = {"productRatePlanCharge": "Storage/Monthly/Setup", "amount": 5}
    memo = standalone_memo("M1") | {"charges": [line]}
    bill = invoice("I1", line | {"serviceStartDate": "2027-01-01"})
    apply(storage(setup) | {"invoices": [bill], "debitMemos": [memo]})
    own_id = shown(tenant)["Monthly"]["Setup"]["id"]
    for items in ("invoice-items", "debit-memo-items"):
        assert [each["productRatePlanChargeId"] for each in tenant.objects(items)] == [own_id]

    project.write({"invoices": [bill]})
    project.assert_in_sync()
    bill["invoiceItems"][0]["productRatePlanCharge"] = "Setup/Standard/Setup fee"
    project.write({"invoices": [bill]})
    (change,) = project.plan().json["changes"]
    assert change["diff"][0]["live"] == "Storage/Monthly/Setup"
    project.write(
        {
            "debitMemos": [
                memo
                | {"number": "M2", "charges": [{"productRatePlanCharge": "Storage/Monthly/Setpu"}]}
            ]
        }
    )
    assert 'Did you mean "Storage/Monthly/Setup"?' in project.errors("plan")


def test_a_renamed_product_or_plan_is_recognised_by_its_contents(project, apply):
    apply(storage())
    project.write({"products": [product("Disk", plan("Monthly", charge()))]})
    assert '`renamedFrom: "Storage"`' in " ".join(project.run("plan").err.split())
    project.write(
        {"products": [product("Storage", plan("Yearly", charge(pricing=prices(USD=140))))]}
    )
    assert not project.run("plan").err


def test_a_rate_plan_takes_its_dates_from_a_product_that_is_only_named(tenant, apply):
    apply(storage())
    apply({"products": [{"name": "Storage", "productRatePlans": [plan("Yearly")]}]})
    assert shown(tenant)["Yearly"]["effectiveEndDate"] == "2099-12-31"


def test_a_list_of_several_pages_is_read_again_if_it_shifts(project, tenant):
    declared = [product(f"P{n}") for n in range(45)]
    for each in declared:
        tenant.emulator.plant("products", each)

    def touch_the_oldest(_call, _forward):
        own_id = tenant.named("P0", "products")["id"]
        tenant.by_hand("PUT", f"/v1/object/product/{own_id}", {"Description": "Moved"})

    tenant.on("GET", "/v1/catalog/products", touch_the_oldest, times=1, after=1)
    project.write({"products": declared})
    project.assert_in_sync()


def test_a_charge_left_without_its_late_codes_is_named_with_the_remedy(project, tenant, apply):
    no = refused(400, 50000020, "Not today")
    tenant.on("PUT", "/v1/product-rate-plan-charges/", lambda *_: no, times=1)
    codes = {"contractAssetAccountingCode": "Deferred Revenue"}
    declared = storage(charge(financeInformation=codes))
    refusal, left = apply(declared, code=1).json["errors"]
    assert "was created, but not completed: Not today" in refusal["message"]
    assert '"Storage/Monthly" is half built' in left["message"] and "upsert" in left["hint"]
    assert "a failed apply can leave them out" in project.run("plan").out
    project.connect(tenant, policy="upsert")
    assert apply(declared).outcomes == {"Storage/Monthly/Fee": "updated"}
