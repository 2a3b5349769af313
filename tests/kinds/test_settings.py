"""One suite for every kind of setting, then the quirks."""

import pytest

from tests.kinds.cases import all_cases, billing
from tests.kinds.cases.payments import REASON
from tests.support.samples import sequence_set
from zconf._kinds.contract.capabilities import Portable
from zconf._kinds.registry import all_kinds, kind_named

CASES = all_cases()


def under_its_key(key, value):
    return {key: [value] if kind_named(key).identity else value}


class Life:
    """One object from its first write to a second tenant. Each step builds on the last."""

    def __init__(self, project, key, new_tenant):
        self.project, self.key, self.case = project, key, CASES[key]
        self.second = self.case.first | self.case.change if self.case.change else self.case.first
        self.tenants = {"dev": None, "prod": None}
        for env in self.tenants if self.case.lack else ():
            self.tenants[env] = new_tenant()
            self.tenants[env].by_hand("PUT", *self.case.lack)

    def connect(self, env="dev", policy="upsert"):
        settings = {"policy": policy, "default": env == "dev", "allowCustomFieldWrites": True}
        self.project.connect(self.tenants[env], env, **settings)

    def declare(self, value):
        self.project.write(under_its_key(self.key, value) | (self.case.needs or {}))

    def apply(self, *arguments, code=0):
        results = self.project.apply(*arguments, code=code).json["results"]
        return [each["outcome"] for each in results if each["kind"] == self.key]

    def is_written(self):
        self.connect()
        for name, content in (self.case.files or {}).items():
            self.project.write(content, name)
        self.declare(self.case.first)
        assert self.project.run("validate").err == ""
        is_new = kind_named(self.key).identity and not self.case.is_seeded
        assert self.apply() == ["created" if is_new else "updated"]
        self.project.assert_in_sync()

    def is_promoted(self):
        self.connect("prod")
        self.project.run("diff", "dev", "prod", "--detailed-exitcode", code=2)
        self.project.run("promote", "dev", "prod", "--apply", "--auto-approve")
        self.project.run("diff", "dev", "prod", "--detailed-exitcode")

    def drifts_under_create_only(self):
        self.connect(policy="create-only")
        self.declare(self.second)
        assert self.apply(code=3) == ["drift"]

    def is_updated_by_a_saved_plan(self):
        self.connect()
        self.project.run("plan", "--out", "a.plan.json")
        for outcome in ("updated", "skipped"):
            assert self.apply("--plan", "a.plan.json") == [outcome]

    def is_exported(self):
        self.declare(self.case.first)
        self.project.run("export", "--only", self.key)
        self.project.assert_in_sync()
        self.project.path("main.yaml").unlink()
        self.project.run("export", "--only", self.key)
        assert self.project.run("validate").err == ""
        summary = self.project.plan().json["summary"]
        assert summary.pop("unchanged") and not any(summary.values())


@pytest.mark.parametrize(
    "key", [kind.key for kind in all_kinds() if isinstance(kind, Portable) and kind.is_in_all]
)
def test_every_kind_in_every_command(project, new_tenant, key):
    life = Life(project, key, new_tenant)
    life.is_written()
    life.is_promoted()
    if life.case.change:
        life.drifts_under_create_only()
        life.is_updated_by_a_saved_plan()
        life.is_promoted()
    life.is_exported()


@pytest.fixture
def upsert(project, tenant):
    project.connect(tenant, policy="upsert")


def test_all_settings_are_read_in_one_batch_and_written_one_at_a_time(project, tenant, upsert):
    for key, case in billing.CASES.items():
        project.write(under_its_key(key, case.first), f"{key}.json")
    project.plan()
    (batch,) = (call for call in tenant.calls if call.path == "/settings/batch-requests")
    assert len(batch.body["requests"]) == len(billing.CASES) - 1
    project.apply()
    assert len(tenant.writes) == sum(not case.lack for case in billing.CASES.values())
    assert "/settings/batch-requests" not in {call.path for call in tenant.writes}


def test_an_update_never_resets_an_undeclared_field(project, tenant, upsert):
    tenant.by_hand("PUT", "/settings/numbers-and-skus", {"chargeNumberPrefix": "CH-"})
    project.write("""
        numbersAndSkus: {skuPrefix: S-}
        unitsOfMeasure: [{name: Each, displayAs: each}]
        paymentRetryRules: {isEnabled: yes}
        """)
    project.apply()
    unit, numbers, retries = (call.body for call in tenant.writes)
    assert (unit["active"], unit["usageLogFileLabel"]) == (True, "Each")
    assert numbers == {"chargeNumberPrefix": "CH-", "skuPrefix": "S-"}
    assert retries == {
        "isEnabled": True,
        "maxConsecutivePaymentFailures": 3,
        "paymentRetryWindow": 24,
    }


def test_one_name_under_two_types_is_two_objects(project, tenant):
    project.write({"reasonCodes": [REASON, REASON | {"reasonCodeTransactionType": "CreditMemo"}]})
    assert project.apply().outcomes == {
        "DebitMemo/Late fee": "created",
        "CreditMemo/Late fee": "created",
    }
    project.assert_in_sync("--only", "reasonCodes/DebitMemo/Late fee")


def test_a_default_reason_code_takes_a_create_and_then_an_update(project, tenant):
    old = REASON | {"reasonCodeName": "Correcting invoice error", "isDefault": False}
    project.write({"reasonCodes": [old, REASON | {"isDefault": True}]})
    assert "takes over as the default from" in project.run("plan").out
    project.apply()
    assert [(call.method, call.body.get("isDefault")) for call in tenant.writes] == [
        ("POST", None),
        ("PUT", True),
    ]
    project.assert_in_sync()


def test_a_default_moves_before_the_old_one_is_retired(project, upsert):
    project.write("""
        paymentTerms:
          - {name: Due Upon Receipt, isDefault: false, isActive: false}
          - {name: Net 60, isDefault: true}
        """)
    assert set(project.apply().outcomes.values()) == {"updated"}
    project.assert_in_sync()


def test_locale_case_and_empty_text_are_no_difference(project):
    project.write("""
        communicationProfiles:
          - {name: US, locale: en_US, description: ""}
          - {name: Default Profile, description: null}
        """)
    project.apply()
    project.assert_in_sync()


@pytest.mark.parametrize(
    ("declared", "message"),
    [
        ("paymentTerms: [{name: Net 30, type: ProxPaymentTerm}]", "fixed at creation"),
        ("unitsOfMeasure: [{name: Each, precision: 3}]", "fixed at creation"),
        ("chartOfAccounts: [{name: Cash, type: OtherAssets}]", "fixed at creation"),
        ("paymentTerms: [{name: A, type: ProxPaymentTerm}]", "no invoiceCutoffDay"),
        ("paymentTerms: [{name: A, paymentDueDay: 3}]", "Only a Prox term"),
        ("paymentTerms: [{name: Due Upon Receipt, isDefault: no}]", "no other is declared"),
        ("paymentTerms: [{name: Due Upon Receipt, isActive: no}]", "default and inactive"),
        ("paymentTerms: [{name: A, isDefault: yes}, {name: B, isDefault: yes}]", "both declared"),
        ("billingRules: {daysInMonth: assume30days}", 'Did you mean "Assume30Days"?'),
        ("billingRules: {timeOfDailyInvoice: 24}", "at most 23"),
        ("billingRules: {invoiceSplit: maybe}", "not true or false"),
        ("billingRules: {invoiceSplitt: true}", 'Did you mean "invoiceSplit"?'),
        ("billingRules: {invoiceSplit: [a]}", "is a list"),
        ("numbersAndSkus: {chargeNumberPrefix: ''}", "at least 1"),
        (
            "{billingRules: {invoicePastEndOfTerm: yes}, "
            "subscriptionSettings: {invoicePastEndOfTerm: no}}",
            "one setting",
        ),
    ],
)
def test_what_could_never_settle_is_refused_before_any_write(
    project, tenant, upsert, declared, message
):
    project.write(declared)
    project.write({"sequenceSets": [sequence_set("FR")]}, "fine.json")
    errors = project.apply(code=1).err
    assert message in errors and "main.yaml:1:" in errors
    assert tenant.writes == []


def test_a_new_field_needs_no_new_zconf_and_is_typed_by_the_listing(project, new_tenant):
    newer = {
        "newFlag": {"type": "boolean"},
        "newCode": {"type": "string"},
        "newDays": {"type": "integer"},
        "newList": {"type": "array", "items": {"type": "integer"}},
    }
    tenant = new_tenant(extra_settings_fields={"/billing-rules": newer})
    project.connect(tenant, policy="upsert")
    project.write('billingRules: {newFlag: "on", newCode: 010, newDays: "010", newList: [1, 2]}')
    assert project.run("validate").err.count("zconf does not know the field") == 4
    assert project.apply().json["warnings"] == []
    assert tenant.writes[0].body == {
        "newFlag": True,
        "newCode": "010",
        "newDays": 10,
        "newList": [1, 2],
    }
    project.assert_in_sync()


@pytest.mark.parametrize("key", ["billingRules", "paymentTerms", "unitsOfMeasure"])
def test_a_reply_without_the_values_is_not_an_empty_setting(project, tenant, upsert, key):
    def emptied(body):
        body["responses"][0]["response"]["body"] = {"success": True}
        return body

    tenant.rewrite("POST", "/settings/batch-requests", emptied)
    project.write(under_its_key(key, CASES[key].first))
    assert "is not what Zuora documents" in project.apply(code=1).err
    assert tenant.writes == []


def test_a_field_that_an_older_tenant_lacks_is_refused(project, tenant):
    def without_muted(listing):
        for setting in listing["settings"]:
            for operation in setting["httpOperations"]:
                for schema in operation.get("requestType", {}).get("definitions", {}).values():
                    schema["properties"].pop("muted", None)
        return listing

    tenant.rewrite("GET", "/settings/listing", without_muted)
    project.write("communicationProfiles: [{name: A, muted: true}]")
    assert "takes no muted" in project.errors("plan")


def test_nothing_that_could_be_a_secret_or_an_id_is_exported(project, new_tenant):
    secrets = {name: {"type": "string", "default": "hunter2"} for name in ("smtp", "tokenPrefix")}
    secrets["vaultId"] = {"type": "integer", "default": 424242}
    paths = ("/billing-rules", "/communication-profiles")
    tenant = new_tenant(extra_settings_fields=dict.fromkeys(paths, secrets))
    tenant.by_hand("POST", "/settings/communication-profiles", {"name": "A"})
    project.connect(tenant)
    project.run("export", "--all")
    written = "".join(path.read_text() for path in project.path("").glob("*.yaml"))
    for word in ("hunter2", "424242", " id:", "ScheduleId", "intervalUnit", "CP-0"):
        assert word not in written
