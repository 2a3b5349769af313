"""What `--all` sweeps up, and that the kinds beyond the core fail no pipeline that passed."""

import json

import pytest

from tests.kinds.cases.platform import DESK
from tests.support.tenant import refused

PROMOTE = ("promote", "dev", "prod", "--apply", "--auto-approve", "--format", "json")
DIFF = ("diff", "dev", "prod", "--all", "--detailed-exitcode")
FIELD = {"type": "string", "label": "Region"}


@pytest.fixture
def prod(project, tenant, new_tenant):
    prod = new_tenant()
    project.connect(prod, "prod", policy="upsert", allowCustomFieldWrites=True)
    return prod


def amend(tenant, path, **changes):
    """In Zuora's screens. A list is added to."""
    (page,) = tenant.objects(path)
    added = {key: page[key] + x if isinstance(x, list) else x for key, x in changes.items()}
    tenant.by_hand("PUT", f"/settings/{path}", page | added)


def skipped(outcome):
    return {each["name"]: each["reason"] for each in outcome.json["promotion"]["skipped"]}


def test_what_cannot_be_changed_back_goes_only_when_declared_or_picked(project, tenant, prod):
    amend(tenant, "currencies", currencies=[{"currencyCode": x} for x in ("PLN", "SEK", "DKK")])
    amend(tenant, "billing-periods", billingPeriods=["Week"])
    tenant.by_hand("PUT", "/settings/custom-fields/zuora/Account", {"properties": {"R__c": FIELD}})
    segment = {"segmentName": "Region", "object": "Account", "field": "R__c"}
    amend(tenant, "gl-segments", segments=[segment])
    project.write("currencies: [{currencyCode: SEK}]")

    done = project.run(*PROMOTE, "--all")
    assert done.outcomes == {"Week": "created", "SEK": "created"}
    assert skipped(done) == {
        "PLN": "irreversible",
        "DKK": "irreversible",
        "Account/R__c": "irreversible",
        "Region": "reference",
    }
    assert any("--only currencies/PLN" in each["hint"] for each in done.json["warnings"])
    assert skipped(project.run(*PROMOTE)) == {"PLN": "irreversible", "DKK": "irreversible"}
    project.run(*PROMOTE, "--only", "currencies", "--only", "customFields/Account/R__c")
    assert project.run(*PROMOTE, "--all").outcomes == {"Region": "created"}
    project.run(*DIFF)


def test_a_custom_field_is_promoted_into_the_files_without_the_switch(project, tenant, prod):
    project.connect(prod, "prod")
    tenant.by_hand("PUT", "/settings/custom-fields/zuora/Account", {"properties": {"R__c": FIELD}})
    done = project.run(*PROMOTE, "--only", "customFields", code=3)
    assert done.outcomes == {"Account/R__c": "drift"}
    assert "R__c" in project.read("custom-fields.yaml", "prod") and prod.writes == []


def test_what_the_target_would_refuse_or_leave_as_drift_is_named(project, tenant, prod):
    def without_week(listing):
        return json.loads(json.dumps(listing, default=float).replace('"Week"', '"Weekly"'))

    prod.rewrite("GET", "/settings/listing", without_week)
    project.connect(prod, "prod")
    amend(tenant, "billing-periods", billingPeriods=["Week", "Two_Years"])
    amend(tenant, "audit-trail-settings", refund=True)
    done = project.run(*PROMOTE, "--all")
    assert done.outcomes == {"Two_Years": "created"}
    assert skipped(done) == {"Week": "refused", "auditTrailSettings": "drift"}
    project.run(*PROMOTE, "--all", "--strict", code=1)


def test_a_rate_travels_only_if_declared_and_the_default_never(project, tenant, prod):
    project.connect(tenant, policy="upsert")
    rows = tenant.objects("currencies")[0]["currencies"]
    moved = [row | {"rate": 3, "default": row["currencyCode"] == "EUR"} for row in rows]
    tenant.by_hand("PUT", "/settings/currencies", {"currencies": moved})
    project.run(*DIFF)
    project.write("currencies: [{currencyCode: EUR, rate: 3, default: true}]")
    done = project.run(*PROMOTE, "--all")
    assert (done.outcomes, done.json["warnings"]) == ({"EUR": "updated"}, [])
    held = {x["currencyCode"]: x for x in prod.objects("currencies")[0]["currencies"]}
    assert (held["EUR"]["rate"], held["GBP"]["rate"] < 3, held["USD"]["default"]) == (3, True, True)


def test_a_custom_object_gains_what_is_new_and_keeps_what_is_its_own(project, tenant, prod):
    def desk(name):
        return DESK | {"properties": DESK["properties"] | {name: FIELD}, "filterable": [name]}

    for env, name in (("dev", "New__c"), ("prod", "Own__c")):
        project.write({"customObjects": [desk(name)]}, env=env)
        project.apply(env)
    assert project.run(*PROMOTE).outcomes == {"desk": "updated"}
    schema = prod.by_hand("GET", "/objects/definitions/default/desk")["schema"]
    assert {"New__c", "Own__c"} <= {*schema["filterable"]}
    assert "Own__c" in project.read(env="prod")


@pytest.mark.parametrize("status", ["403 FORBIDDEN", "404 NOT_FOUND", "400 BAD_REQUEST", "200 OK"])
def test_a_newer_kind_that_cannot_be_read_fails_only_those_who_ask(project, prod, status):
    def spoil(body):
        for each in body["responses"]:
            if each["url"] == "/gl-segments":
                each["response"] = {"status": status, "body": {}}
        return body

    prod.rewrite("POST", "/settings/batch-requests", spoil)
    assert project.run(*DIFF).out.splitlines()[-1].endswith("objects, 1 skipped.")
    assert skipped(project.run(*PROMOTE, "--all")).keys() == {None}
    assert "glSegments skipped" in project.run("export", "prod", "--all").out
    project.run("diff", "dev", "prod", "--only", "glSegments", code=1)


def test_three_tenants_pass_over_the_same_skips_as_two(project, prod, new_tenant):
    project.connect(new_tenant(), "third")
    prod.on("GET", "/v1/accounting-periods", lambda *_: refused(403, 50000010, "No"))
    for more in ((), ("third",)):
        assert ", 1 skipped." in project.run(*DIFF, *more).out


@pytest.mark.parametrize("trouble", ["missing_paths", "forbidden_paths"])
def test_an_export_of_all_asks_nothing_more_of_the_next_tenant(
    project, tenant, new_tenant, trouble
):
    paths = {"/settings/custom-fields", "/settings/invoice-templates"}
    project.connect(new_tenant(**{trouble: paths}), "prod")
    project.run("export", "dev", "--all")
    project.run(*DIFF)
    amend(tenant, "audit-trail-settings", refund=True)
    project.run("export", "dev", "--all")
    assert skipped(project.run(*PROMOTE, "--all"))["auditTrailSettings"] == "drift"
    project.run(*PROMOTE, "--all", "--strict", code=1)
    project.write("invoiceTemplates: [{name: System Default Template}]", env="prod")
    project.run(*DIFF, "--exclude", "auditTrailSettings", code=2 if "missing" in trouble else 1)


def test_what_one_promotion_leaves_out_the_next_does_too(project, tenant, prod):
    project.connect(prod, "prod")
    aliases = [{"batch": batch, "displayName": "Nordics"} for batch in ("Batch1", "Batch8")]
    tenant.by_hand("PUT", "/settings/batch-aliases", {"aliases": aliases})
    for written in ({"Batch8": "created"}, {}):
        done = project.run(*PROMOTE, "--all")
        assert (done.outcomes, skipped(done)) == (written, {"Batch1": "drift"})
