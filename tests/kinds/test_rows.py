"""Settings whose PUT replaces a whole list: nothing may be lost by omission."""

from decimal import Decimal

import pytest

from tests.support.tenant import Lost, reply

PLN = "currencies: [{currencyCode: PLN, roundingMode: HalfUp}]"


def page(tenant, path):
    return tenant.objects(path)[0]


def in_the_batch(tenant, path, change):
    def rewritten(body):
        for each in body["responses"]:
            if each["url"] == path:
                change(each["response"]["body"])
        return body

    tenant.rewrite("POST", "/settings/batch-requests", rewritten)


def test_a_new_row_is_a_create_and_every_other_goes_back_as_it_was(project, tenant):
    before = page(tenant, "currencies")["currencies"]
    project.write(PLN)
    plan = project.plan().json
    (change,) = plan["changes"]
    assert plan["warnings"] == []
    assert (change["action"], bool(change["cannotBeUndone"])) == ("create", True)
    assert project.apply().outcomes == {"PLN": "created"}
    (write,) = tenant.writes
    assert write.body["currencies"][:-1] == before
    assert {"currencyCode": "NOK", "active": False}.items() <= before[-1].items()


def test_create_only_adds_a_row_without_touching_one_that_has_drifted(project, tenant):
    project.write("currencies: [{currencyCode: PLN}, {currencyCode: EUR, rate: 2}]")
    assert project.apply(code=3).outcomes == {"PLN": "created", "EUR": "drift"}
    assert page(tenant, "currencies")["currencies"][1]["rate"] == Decimal("1.08")


def test_a_row_added_since_the_plan_was_saved_is_kept(project, tenant):
    project.write("billingPeriods: [Month, Eighteen_Months]")
    project.run("plan", "--out", "a.plan.json")
    tenant.by_hand("PUT", "/settings/billing-periods", {"billingPeriods": ["Five_Years", "Month"]})
    project.apply("--plan", "a.plan.json")
    held = page(tenant, "billing-periods")["billingPeriods"]
    assert sorted(held) == ["Eighteen_Months", "Five_Years", "Month"]


def test_after_a_lost_reply_the_list_is_read_again(project, tenant):
    def lose_it(_call, _forward):
        alias = {"batch": "Batch9", "displayName": "Theirs"}
        aliases = [*page(tenant, "batch-aliases")["aliases"], alias]
        tenant.by_hand("PUT", "/settings/batch-aliases", {"aliases": aliases})
        raise Lost

    tenant.on("PUT", "/settings/batch-aliases", lose_it, times=1)
    project.write("batchAliases: [{batch: Batch20, displayName: Ours}]")
    assert project.apply().outcomes == {"Batch20": "created"}
    assert [x["displayName"] for x in tenant.writes[-1].body["aliases"][-2:]] == ["Theirs", "Ours"]


@pytest.mark.parametrize(
    ("harm", "said"),
    [
        (lambda rows: rows.pop(1), '"EUR" is gone'),
        (lambda rows: rows[1].update(active=False), 'the active of "EUR" was "True"'),
        (lambda rows: rows[6].pop("roundingIncrement"), '"CHF" has lost its roundingIncrement'),
    ],
)
def test_a_row_that_the_write_has_cost_stops_the_run(project, tenant, harm, said):
    def harmful(call, _forward):
        rows = call.body["currencies"]
        harm(rows)
        return reply(tenant.by_hand("PUT", call.path, {"currencies": rows}))

    tenant.on("PUT", "/settings/currencies", harmful)
    project.write(f"{PLN}\npaymentTerms: [{{name: Net 45, intervalNumber: 45}}]")
    outcome = project.run("apply", "--auto-approve", code=1)
    assert said in " ".join(outcome.err.split())
    assert len(tenant.writes) == 1


def test_the_options_beside_segments_and_their_label_numbers_stay(project, tenant):
    before = page(tenant, "gl-segments") | {"discountSegmentValue": "AlwaysUseAppliedSegment"}
    tenant.by_hand("PUT", "/settings/gl-segments", before)
    project.write("glSegments: [{segmentName: Batch, object: Account, field: Batch}]")
    project.apply()
    after = page(tenant, "gl-segments")
    assert after | {"segments": after["segments"][:1]} == before
    project.run("export")
    assert "labelIndex" not in project.read()


@pytest.mark.parametrize(
    ("declared", "path", "change", "message"),
    [
        (
            "chargeModels: [PreratedPricing]",
            "/charge-models",
            lambda body: body["chargeModels"].append("Secret"),
            'would lose the tenant\'s charge model "Secret"',
        ),
        (
            "glSegments: [{segmentName: A, object: Account, field: Batch}]",
            "/gl-segments",
            lambda body: body["segments"][0].update(formula="x"),
            "formula, which a write would lose",
        ),
        (PLN, "/currencies", lambda body: body.pop("currencies"), "not what Zuora documents"),
    ],
)
def test_a_list_that_cannot_be_sent_back_whole_is_not_written(
    project, tenant, declared, path, change, message
):
    in_the_batch(tenant, path, change)
    project.write(declared)
    assert message in project.apply(code=1).json["errors"][0]["message"]
    assert tenant.writes == []


@pytest.mark.parametrize(
    ("declared", "message"),
    [
        ("billingPeriods: [Weak]", 'Did you mean "Week"?'),
        ("billingPeriods: Week", "must be a list"),
        ("billingPeriods: [Week, Week]", "declared twice"),
        ("billingPeriods: [[Week]]", "is a list"),
        ("currencies: [{currencyCode: EUR, default: true}]", "does not move the default"),
        ("currencies: [{currencyCode: USD, active: false}]", "must stay active"),
        ("currencies: [{currencyCode: pln}]", "three capitals"),
        ("batchAliases: [{batch: Batch51, displayName: A}]", "must match"),
        ("glSegments: [{segmentName: A, systemId: product, object: B, field: C}]", "same systemId"),
    ],
)
def test_what_cannot_be_is_refused_at_its_place(project, tenant, declared, message):
    project.connect(tenant, policy="upsert")
    project.write(declared)
    errors = project.errors("apply", "--auto-approve")
    assert message in errors and "main.yaml:1:" in errors
    assert tenant.writes == []


def test_a_change_of_rounding_is_a_warning(project, tenant):
    project.connect(tenant, policy="upsert")
    project.write("currencies: [{currencyCode: EUR, roundingMode: Down}]")
    assert "how amounts in EUR are rounded" in project.plan().json["warnings"][0]["message"]


def test_layers_add_values_up_and_export_keeps_a_list_bare(project, tenant):
    project.connect(tenant, extends=["../base"])
    tenant.by_hand("PUT", "/settings/charge-types", {"chargeTypes": ["OneTime"]})
    project.write("chargeTypes: [Usage]", env="base")
    project.write("chargeTypes: [Recurring]  # ours\n")
    assert project.apply().outcomes == {"Usage": "created", "Recurring": "created"}
    project.run("export", "--only", "chargeTypes", "--only", "billingListPriceBases")
    assert project.read() == "chargeTypes: [OneTime, Recurring]  # ours\n"
    assert project.read("billing-list-price-bases.yaml").count("  - Per_Month\n") == 1
    tenant.by_hand("PUT", "/settings/charge-types", {"chargeTypes": ["OneTime", "Usage"]})
    project.run("export", "--only", "chargeTypes", "--prune")
    assert project.read() == "chargeTypes: [OneTime]  # ours\n"


@pytest.mark.parametrize("key", ["currencies", "customFields", "customObjects"])
def test_a_path_that_answers_but_is_not_listed_is_missing(project, tenant, key):
    path = {"customFields": "/custom-fields", "customObjects": "/custom-objects"}.get(key, "/curr")

    def without_it(listing):
        return {"settings": [x for x in listing["settings"] if path not in x["pathPattern"]]}

    tenant.rewrite("GET", "/settings/listing", without_it)
    kinds = project.run("doctor", "--format", "json").json["kinds"]
    assert [each["kind"] for each in kinds if each["status"] != "supported"] == [key]
    assert "does not list this setting" in project.errors("export", "--only", key)


def test_a_segment_needs_its_custom_field_which_may_be_a_legacy_one(project, new_tenant):
    legacy = {"legacy_custom_fields": {"Account": ("Region__c",)}}
    project.connect(tenant := new_tenant(**legacy))
    project.write("glSegments: [{segmentName: R, object: Account, field: Regoin__c}]")
    assert 'Did you mean "Region__c"?' in project.apply(code=1).err
    project.write("glSegments: [{segmentName: R, object: Account, field: Region__c}]")
    assert project.apply().json["warnings"] == []
    tenant.calls.clear()
    project.assert_in_sync()
    assert not any("describe" in call.path for call in tenant.calls)
    project.connect(new_tenant(**legacy, forbidden_paths={"/v1/describe"}))
    assert "cannot confirm the custom field" in project.apply().err


def test_new_payment_method_types_share_one_warning(project):
    project.write("paymentMethods: [BankTransfer, PayPal]")
    plan = project.plan().json
    assert (plan["summary"]["create"], len(plan["warnings"])) == (2, 1)
