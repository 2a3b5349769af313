"""Pages with rules of their own."""

import pytest

from tests.kinds.cases.finance import BUCKETS


@pytest.fixture(autouse=True)
def _upsert(project, tenant):
    project.connect(tenant, policy="upsert")


def test_a_page_that_may_be_replaced_is_sent_whole(project, tenant):
    (before,) = tenant.objects("audit-trail-settings")
    project.write("auditTrailSettings: {refund: true, contact: false}")
    (warning,) = project.apply().json["warnings"]
    assert warning["message"].startswith("This switches off contact in auditTrailSettings")
    assert tenant.objects("audit-trail-settings") == [before | {"refund": True, "contact": False}]


def test_the_plan_shows_each_bucket_that_would_go(project, tenant):
    project.write({"agingBuckets": BUCKETS})
    shown = project.run("plan").out
    assert 'The bucket "Over 90 days" will be removed.' in shown
    assert '"Current" will be removed' not in shown
    project.apply()
    assert tenant.objects("aging-buckets") == [{"includeNegativeInvoice": True, "buckets": BUCKETS}]


def test_buckets_given_as_a_bare_list_are_exported_in_place(project):
    project.write("agingBuckets:\n  - {name: All}\n")
    project.run("export", "--only", "agingBuckets")
    assert "Over 90 days" in project.read()
    project.assert_in_sync()


@pytest.mark.parametrize(
    ("declared", "message"),
    [
        ({"agingBuckets": {"buckets": BUCKETS[::2]}}, "a gap or an overlap"),
        ({"agingBuckets": {"buckets": []}}, "has 0 entries"),
        ({"fxCurrencies": {"reportingCurrencyCode": "EUR"}}, "is unset in the tenant"),
        ({"entityProfileInfo": {"tenantName": "Mine"}}, "read-only"),
        (
            {"defaultAccountingCodes": {"accountsReceivableAccountingCode": "Acounts Receivable"}},
            'Accounts Receivable"?',
        ),
    ],
)
def test_what_cannot_be_is_refused(project, tenant, declared, message):
    project.write(declared)
    assert message in project.errors("apply", "--auto-approve")
    assert tenant.writes == []


@pytest.mark.parametrize("policy", ["create-only", "upsert"])
def test_the_home_currency_is_only_asserted(project, tenant, policy):
    project.connect(tenant, policy=policy)
    project.write("fxCurrencies: {homeCurrencyCode: EUR}")
    assert "is USD in the tenant, not EUR" in project.errors("plan")


def test_the_profile_is_managed_but_stays_with_its_tenant(project, tenant):
    tenant.by_hand("PUT", "/settings/entity-profile-info", {"email": "billing@example.test"})
    project.write("entityProfileInfo: {bannerLabel: Sandbox, displayEnvironmentBanner: true}")
    assert project.apply().outcomes == {"entityProfileInfo": "updated"}
    (write,) = tenant.writes
    assert (write.body["displayBanner"], write.body["email"]) == (True, "billing@example.test")
    project.run("export", "dev")
    assert "example.test" not in project.read()

    project.connect(None, "prod", policy="upsert")
    before = project.files()
    project.run("diff", "dev", "prod", "--detailed-exitcode")
    project.run("promote", "dev", "prod", "--only", "*")
    refused = project.errors("promote", "dev", "prod", "--only", "entityProfileInfo")
    assert "belongs to one tenant" in refused
    assert project.files() == before


def test_a_default_code_that_looks_like_an_id_is_not_exported(project, tenant):
    def with_an_id(body):
        body["responses"][0]["response"]["body"]["deferredRevenueAccountingCode"] = "0a" * 16
        return body

    tenant.rewrite("POST", "/settings/batch-requests", with_an_id)
    project.run("export", "--only", "defaultAccountingCodes")
    written = project.read("default-accounting-codes.yaml")
    assert "Accounts Receivable" in written and "0a0a" not in written
