import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tests.support.samples import invoice_group, sequence_set
from tests.support.tenant import CLIENT, SECRET

RELEASED = Path(__file__).parents[1] / "formats"
PLAN = Path("next.plan.json")


@pytest.fixture
def saved(project, tenant):
    """A plan to create AT and BE, and to update FR."""
    project.connect(tenant, policy="upsert")
    tenant.add_sets(sequence_set("FR"))
    sets = [sequence_set("AT"), sequence_set("BE"), sequence_set("FR", invoice={"prefix": "FA"})]
    project.write({"sequenceSets": sets})
    project.run("plan", "--out", PLAN)
    return lambda code=0: project.run("apply", "--plan", PLAN, "--format", "json", code=code)


def test_it_is_versioned_bound_to_its_tenant_and_holds_no_secret(tenant, saved):
    text = PLAN.read_text()
    token = tenant.calls[-1].headers["Authorization"].split()[1]
    assert not any(secret in text for secret in (SECRET, CLIENT, token))
    plan = json.loads(text)
    assert (plan["formatVersion"], plan["tenant"]["url"]) == (2, tenant.url)


def test_it_is_sent_as_saved_whatever_the_files_say_and_a_replay_writes_nothing(
    project, tenant, saved
):
    project.write("not: [even valid")
    assert saved().outcomes == {"AT": "created", "BE": "created", "FR": "updated"}
    writes = len(tenant.writes)
    assert set(saved().outcomes.values()) == {"skipped"}
    assert len(tenant.writes) == writes


def test_a_half_applied_plan_resumes(tenant, saved):
    tenant.add_sets(sequence_set("AT"))
    assert saved().outcomes == {"AT": "skipped", "BE": "created", "FR": "updated"}


def test_another_tenant_is_refused_with_both_named(project, tenant, new_tenant, saved):
    other = new_tenant()
    project.connect(other, policy="upsert")
    errors = saved(code=1).err
    assert tenant.emulator.tenant_id in errors and other.emulator.tenant_id in errors
    assert other.writes == []


@pytest.mark.parametrize(
    "connection", [{"orgIds": ["a"]}, {"entityId": "1" * 8 + "-1111" * 3 + "-" + "1" * 12}]
)
def test_so_is_another_entity_or_org(project, tenant, saved, connection):
    project.connect(tenant, connection=connection, policy="upsert")
    assert "This plan is for" in saved(code=1).err


@pytest.mark.parametrize("field", ["invoice", "creditMemo", "payment"])
def test_an_object_that_has_changed_since_stops_every_write(tenant, saved, field):
    change = {field: {"prefix": "ELSE", "startNumber": 1}}
    tenant.by_hand("PUT", f"/v1/sequence-sets/{tenant.named('FR')['id']}", change)
    assert f'its {field}.prefix is "ELSE"' in saved(code=1).err
    assert tenant.writes == []


def test_so_does_one_created_otherwise_since(tenant, saved):
    tenant.add_sets(sequence_set("BE", invoice={"prefix": "ELSE", "startNumber": 1}))
    assert "the tenant has it now" in saved(code=1).err
    assert tenant.writes == []


def test_a_counter_that_has_only_advanced_does_not(tenant, saved):
    advanced = {"creditMemo": {"prefix": "FR-C", "startNumber": 90}}
    tenant.by_hand("PUT", f"/v1/sequence-sets/{tenant.named('FR')['id']}", advanced)
    assert saved().outcomes["FR"] == "updated"


def test_the_environments_own_policy_applies(project, tenant, saved):
    project.connect(tenant)
    assert "the policy of" in saved(code=1).err
    assert tenant.writes == []


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[:200], "is damaged"),
        (lambda text: "[]", "is damaged"),
        (lambda text: "", "is damaged"),
        (lambda text: text.replace('"FA"', '"FB"'), "checksum does not match"),
        (lambda text: text.replace('"formatVersion": 2', '"formatVersion": 3'), "Upgrade zconf"),
    ],
)
def test_a_damaged_or_newer_plan_gets_a_clear_error(tenant, saved, damage, message):
    PLAN.write_text(damage(PLAN.read_text()))
    assert message in saved(code=1).err
    assert tenant.writes == []


def test_a_plan_is_not_saved_where_it_would_be_read_as_declarations(project):
    project.write({"invoiceGroups": [invoice_group()]})
    assert ".plan.json" in project.errors("plan", "--out", project.path("plan.json"))


def restore_tenant(project, folder):
    with closing(sqlite3.connect(project.path("tenant.db"))) as database:
        database.executescript((folder / "tenant.sql").read_text(encoding="utf-8"))


@pytest.mark.parametrize("folder", sorted(RELEASED.iterdir()), ids=lambda path: path.name)
def test_what_a_released_format_stored_still_opens(project, folder):
    """Each folder holds a plan as saved, and the dump of the database that it was made for."""
    shutil.copy(folder / "environment.yaml", project.path(""))
    restore_tenant(project, folder)
    outcomes = project.run("apply", "--plan", folder / "saved.json", "--format", "json").outcomes
    assert outcomes == {
        "FR": "created",
        "Net 30": "updated",
        "billingRules": "updated",
        "balance": "created",
        "interest": "created",
        "PS-1": "created",
    }


@pytest.mark.parametrize(("version", "code", "words"), [("1", 0, "cannot tell"), ("2", 1, '"31"')])
def test_a_variable_beside_a_stored_plan(project, version, code, words):
    folder = RELEASED / version
    shutil.copy(folder / "environment.yaml", project.path(""))
    restore_tenant(project, folder)
    arguments = ("apply", "--plan", folder / "saved.json", "--var", "days=60")
    assert words in project.run(*arguments, code=code).err


def test_stored_renames_files_secrets_products_and_tables_apply_and_are_undone(
    project, monkeypatch
):
    folder = RELEASED / "2" / "wide"
    shutil.copytree(folder / "environments", "environments", dirs_exist_ok=True)
    restore_tenant(project, folder)
    monkeypatch.setenv("ZCONF_SECRET_CRM", "Bearer sample")
    updated = dict.fromkeys(["Net 45", "France", "Storage/Monthly/Fee"], "updated")
    created = dict.fromkeys(["CRM", "Storage/Monthly/Setup", "OB-1"], "created")

    validated = project.run("validate", "--format", "json").json
    assert (validated["environments"][0]["objects"], validated["warnings"]) == (8, [])
    before = {x["name"]: x["diff"] for x in project.plan().json["changes"] if x["name"] in updated}

    applied = project.run("apply", "--plan", folder / "saved.json", "--format", "json")
    assert applied.outcomes == updated | created
    project.assert_in_sync()

    report = folder / "applied.json"
    undone = project.run("undo", "--report", report, "--auto-approve", "--format", "json", code=3)
    assert undone.outcomes == dict.fromkeys(
        ["Nett 45", "France", "Storage/Monthly/Fee", "CRM"], "updated"
    )
    left = {each["name"]: each["cause"] for each in undone.json["left"]}
    assert left == {"Storage/Monthly/Setup": "permanent", "OB-1": "permanent"}
    assert {x["name"]: x["diff"] for x in project.plan().json["changes"]} == before
