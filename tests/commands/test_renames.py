"""`renamedFrom` on settings."""

import pytest

from tests.support.samples import invoice, invoice_group, sequence_set
from tests.support.tenant import reply

TERM = {"name": "Net 45", "intervalNumber": 45}
RENAMED = {"name": "45 days", "renamedFrom": "Net 45", "intervalNumber": 45}
CASES = {
    "paymentTerms": ("payment-terms", "name", TERM),
    "sequenceSets": ("sequence-sets", "name", sequence_set("EU")),
    "unitsOfMeasure": ("units-of-measure", "name", {"name": "GB", "displayAs": "GB"}),
    "communicationProfiles": ("communication-profiles", "name", {"name": "Others"}),
    "chartOfAccounts": (
        "chart-of-accounts",
        "name",
        {"name": "Till", "type": "Cash", "notes": "Shop"},
    ),
    "reasonCodes": (
        "reason-codes",
        "reasonCodeName",
        {"reasonCodeName": "Goodwill", "reasonCodeTransactionType": "CreditMemo"},
    ),
}


@pytest.fixture
def term(project, tenant):
    project.connect(tenant, policy="upsert", allowDocuments=True)
    project.write({"paymentTerms": [TERM]})
    project.apply()
    tenant.calls.clear()
    return tenant.named("Net 45", "payment-terms")


@pytest.mark.parametrize("kind", CASES)
def test_a_renamed_setting_stays_one_object(project, tenant, kind):
    stored, field, value = CASES[kind]
    project.write({kind: [value]})
    project.apply()
    before = tenant.named(value[field], stored, field)
    renamed = value | {field: "Other"}

    project.write({kind: [renamed]})
    warnings = project.plan().err
    assert f'add `renamedFrom: "{value[field]}"`' in warnings

    project.write({kind: [renamed | {"renamedFrom": value[field]}]})
    (result,) = project.apply(code=3).json["results"]
    assert result["diff"] == [{"path": field, "live": value[field], "declared": "Other"}]
    assert value[field] not in str(project.plan().json["unmanaged"])

    project.connect(tenant, policy="upsert")
    project.run("plan", "--out", "next.plan.json")
    assert [*project.apply("--plan", "next.plan.json").outcomes.values()] == ["updated"]
    assert tenant.named("Other", stored, field) == before | {field: "Other"}
    assert [*project.apply("--plan", "next.plan.json").outcomes.values()] == ["skipped"]
    project.assert_in_sync()


def test_with_neither_name_it_is_created_and_with_both_it_is_refused(project, tenant):
    project.write({"paymentTerms": [RENAMED]})
    assert project.apply().outcomes == {"45 days": "created"}
    assert "renamedFrom" not in tenant.writes[0].body
    tenant.by_hand("POST", "/settings/payment-terms", TERM)
    assert 'the tenant has both "45 days"' in project.errors("plan")


def test_one_listing_without_the_old_set_does_not_prove_it_renamed(project, tenant):
    def without_the_old(_call, forward):
        listed = forward().json["sequenceSets"]
        return reply({"sequenceSets": [x for x in listed if x["name"] != "EU"], "success": True})

    tenant.add_sets(sequence_set("EU"), sequence_set("FR"))
    tenant.on("GET", "/v1/sequence-sets", without_the_old, times=1)
    project.write({"sequenceSets": [sequence_set("FR", renamedFrom="EU")]})
    assert 'the tenant has both "FR"' in project.errors("plan")


def test_a_kind_that_cannot_be_renamed_drifts_under_any_policy(project, tenant):
    project.connect(tenant, policy="upsert")
    project.write({"invoiceGroups": [invoice_group("Old")]})
    project.apply()
    project.write({"invoiceGroups": [invoice_group("New") | {"renamedFrom": "Old"}]})
    assert "cannot rename invoice groups" in project.run("apply", "--auto-approve", code=3).out
    assert tenant.names("invoice-groups") == ["Old"]


@pytest.mark.parametrize("lineage", [["Net45", "Net 45"], "Net 45"])
@pytest.mark.parametrize("name", ["45 days", "NET 45"])
def test_any_former_name_finds_it_and_letter_case_can_change(project, tenant, term, name, lineage):
    project.write({"paymentTerms": [RENAMED | {"name": name, "renamedFrom": lineage}]})
    project.apply()
    assert tenant.named(name, "payment-terms")["id"] == term["id"]


def test_a_former_name_in_another_letter_case_creates_nothing(project, term):
    project.write({"paymentTerms": [RENAMED | {"renamedFrom": "net 45"}]})
    assert "Give renamedFrom the tenant's spelling" in project.errors("plan")


def test_a_look_alike_can_be_declared_another_object(project, term):
    project.write({"paymentTerms": [TERM | {"name": "Trial", "distinctFrom": "Net 45"}]})
    assert project.plan().json["warnings"] == []
    project.write({"paymentTerms": [{"name": "Trial", "intervalNumber": 46}]})
    assert project.plan().json["warnings"] == []


def test_a_later_layer_renames_what_it_inherits(project, tenant, term):
    project.write({"paymentTerms": [TERM]}, env="base")
    project.write({"paymentTerms": [{"name": "45 days", "renamedFrom": "Net 45"}]})
    project.connect(tenant, policy="upsert", extends=["../base"])
    assert project.apply().outcomes == {"45 days": "updated"}
    project.write({"paymentTerms": [TERM | {"intervalNumber": 46}]}, env="base")
    assert project.plan().json["changes"][0]["diff"][0]["declared"] == 46


@pytest.mark.parametrize(
    ("terms", "said"),
    [
        ([RENAMED, TERM], "is still declared at"),
        ([RENAMED, RENAMED | {"name": "B"}], "Only one can be"),
        ([TERM | {"renamedFrom": "Net 45"}], "its own name"),
        ([TERM | {"renameFrom": "A"}], 'Did you mean "renamedFrom"?'),
        ([TERM | {"renamedFrom": ""}], "renamedFrom has no value"),
        ([TERM | {"renamedFrom": {"name": "A"}}], "renamedFrom is a mapping"),
    ],
)
def test_a_line_that_makes_no_sense_is_refused_offline(project, terms, said):
    project.write({"paymentTerms": terms})
    assert said in project.errors()


def test_a_reference_needs_the_name_that_the_tenant_will_have(project, tenant, term):
    def declare(name):
        project.write({"paymentTerms": [RENAMED], "invoices": [invoice("A", paymentTerm=name)]})

    declare("Net 45")
    assert "This plan renames the payment term" in project.errors("plan")
    declare("45 days")
    project.connect(tenant, allowDocuments=True)
    assert 'is still called "Net 45"' in project.errors("plan")
    project.connect(tenant, policy="upsert", allowDocuments=True)
    assert project.apply().outcomes == {"45 days": "updated", "A": "created"}


def test_only_takes_either_name(project, term):
    project.write({"paymentTerms": [RENAMED, {"name": "Other"}]})
    for name in ("Net 45", "45 days"):
        assert project.plan("--only", f"paymentTerms/{name}").actions == {"45 days": "update"}
        assert project.plan("--exclude", f"paymentTerms/{name}").actions == {"Other": "create"}


def test_an_export_before_the_rename_keeps_the_new_name(project, term):
    project.write({"paymentTerms": [RENAMED | {"intervalNumber": 1}]})
    project.run("export", "--prune", "--only", "paymentTerms/Net 45")
    (change,) = project.plan().json["changes"]
    assert change["diff"] == [{"path": "name", "live": "Net 45", "declared": "45 days"}]


OLD = """
paymentTerms:
  - name: Net 45  # for resellers
    intervalNumber: 45
sequenceSets:
  - {name: EU, invoice: {prefix: %s}, creditMemo: {prefix: C}, debitMemo: {prefix: D}}
"""
NEW = OLD.replace("Net 45", "45 days\n    renamedFrom: Net 45").replace(
    "EU", "EU2, renamedFrom: EU"
)


@pytest.mark.parametrize("home", ["prod", "base", "nowhere"])
def test_promote_carries_the_line_and_makes_no_second_object(project, new_tenant, home):
    prod = new_tenant()
    project.connect(None, policy="upsert")
    project.write("{}", env="base")
    keep = ["sequenceSets/EU/invoice.prefix"]
    project.connect(prod, "prod", policy="upsert", extends=["../base"], keep=keep)
    project.write(OLD % "DEV")
    file = project.write(OLD % "PROD", env="base" if home == "base" else "prod")
    project.apply("dev", "prod")
    if home == "nowhere":
        file.unlink()
    term, sets = prod.named("Net 45", "payment-terms"), prod.named("EU")
    project.write(NEW % "DEV")
    project.apply("dev")
    differences = project.run("diff", "dev", "prod", "--format=json").json["differences"]
    assert [each["diff"] for each in differences] == [
        [{"path": "name", "from": "EU2", "to": "EU"}],
        [{"path": "name", "from": "45 days", "to": "Net 45"}],
    ]

    promote = ("promote", "dev", "prod", "--apply", "--auto-approve")
    project.run(*promote, "--only", "paymentTerms/Net 45")
    assert prod.named("45 days", "payment-terms") == term | {"name": "45 days"}
    assert prod.named("EU") == sets
    project.run(*promote)
    assert prod.named("EU2") == sets | {"name": "EU2"}
    files = project.files()
    written = b"".join(text for path, text in files.items() if path.parent.name == "prod")
    assert b"renamedFrom: Net 45" in written and (b"# for resellers" in written) == (home == "prod")
    project.run(*promote)
    assert project.files() == files
    project.run("diff", "dev", "prod", "--detailed-exitcode")


def test_an_export_into_the_layer_renames_it_there(project, tenant, term):
    project.write(OLD.partition("sequenceSets")[0], env="base")
    project.write({"paymentTerms": [{"name": "45 days", "renamedFrom": "Net 45"}]})
    project.connect(tenant, policy="upsert", extends=["../base"])
    project.apply()
    project.run("export", "--out", "environments/base", "--only", "paymentTerms/45 days")
    layer = project.read(env="base")
    assert '"45 days"  # for resellers' in layer and "renamedFrom: Net 45" in layer
    project.assert_in_sync()


def test_a_plan_saved_before_a_rename_does_not_create_the_old_name_again(project, tenant):
    project.connect(tenant, policy="upsert")
    tenant.by_hand("POST", "/settings/payment-terms", TERM | {"name": "There all along"})
    project.write({"paymentTerms": [TERM]})
    project.run("plan", "--out", "old.plan.json")
    assert project.apply("--plan", "old.plan.json").outcomes == {"Net 45": "created"}
    project.write({"paymentTerms": [RENAMED]})
    project.apply()
    tenant.calls.clear()
    assert 'has gained "45 days"' in project.errors("apply", "--plan", "old.plan.json")
    assert not tenant.writes
