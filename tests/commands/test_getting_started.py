"""init, schema, doctor, completion and help."""

import json
import os
import re
import shutil
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft7Validator

from tests.support.project import REPOSITORY
from tests.support.samples import invoice, sequence_set
from tests.support.tenant import CLIENT, SECRET, refused, reply
from zconf import __version__
from zconf._cli.main import zconf


def test_init_plans_at_once_and_overwrites_nothing(project):
    shutil.rmtree("environments")
    Path(".gitignore").write_text("mine")
    project.run("init")
    assert project.run("validate").err == ""
    assert project.plan().actions == {"FR": "create"}
    assert Path(".gitignore").read_text() == "mine\n.zconf/\n*.plan.json\n"
    for path in Path("environments").rglob("*.yaml"):
        schema = re.match(r"# yaml-language-server: \$schema=(.*)", path.read_text())[1]
        assert (path.parent / schema).is_file()

    before = project.files()
    assert "overwrites nothing" in project.errors("init")
    assert project.files() == before


@pytest.fixture
def validators(project):
    schemas = {name: project.run("schema", name).json for name in ("declarations", "environment")}
    for schema in schemas.values():
        Draft7Validator.check_schema(schema)
    return {name: Draft7Validator(schema) for name, schema in schemas.items()}


def test_the_schemas_accept_every_shipped_and_exported_file(project, validators):
    project.run("export", "--all")
    shipped = [path for path in REPOSITORY.glob("e*/**/*.yaml") if "environments" in path.parts]
    assert len(shipped) > 5
    for path in [*shipped, *project.path("").glob("*.yaml")]:
        document = json.loads(json.dumps(yaml.safe_load(path.read_text()), default=str))
        validators["environment" if path.stem == "environment" else "declarations"].validate(
            document
        )


@pytest.mark.parametrize(
    ("document", "is_valid"),
    [
        ({"sequenceSet": []}, False),
        ({"sequenceSets": [{"name": "A", "invoce": {}}]}, False),
        ({"sequenceSets": [{"name": "A", "invoice": {"startNumber": "ten"}}]}, False),
        ({"sequenceSets": [{"name": "A", "invoice": {"startNumber": "${n}"}}]}, True),
        ({"billingRules": {"invoiceSplit": 3}}, False),
        ({"billingRules": {"brandNew": 3}}, True),
        ({"invoices": [{"key": "a", "Region__c": "x"}], "useSingleTransaction": True}, True),
        ({"invoices": [{"key": "a", "region": "x"}]}, False),
        ({"sourceType": "Invoice", "memos": [{"key": "a"}]}, True),
    ],
)
def test_the_schema_catches_mistakes_but_allows_partial_layers(validators, document, is_valid):
    assert validators["declarations"].is_valid(document) == is_valid


def test_doctor_names_the_tenant_and_its_kinds_without_writing(project, new_tenant):
    tenant = new_tenant(features=frozenset())
    tenant.add_sets(sequence_set("PRIVATE", creditMemo=None, debitMemo=None))
    tenant.by_hand("POST", "/v1/invoices/batch", {"invoices": [invoice("PRIVATE1")]})
    project.connect(tenant)
    project.write("not: [valid")
    kinds = project.run("doctor", "--format", "json").json["kinds"]
    missing = [each["kind"] for each in kinds if each["status"] == "missing"]
    memo_templates = ["creditMemoTemplates", "debitMemoTemplates"]
    assert missing == [
        "invoiceGroups",
        "applicationRules",
        *memo_templates,
        "debitMemos",
        "paymentSchedules",
    ]

    outcome = project.run("doctor", "-v")
    assert tenant.emulator.tenant_id in outcome.out
    assert not any(word in outcome.out + outcome.err for word in (SECRET, CLIENT, "PRIVATE"))
    assert tenant.writes == []


def test_doctor_tells_a_strange_reply_from_a_missing_permission(project, tenant):
    tenant.on("GET", "/v1/sequence-sets", lambda *_: reply({"sets": []}))
    tenant.on("GET", "/object-query/invoices", lambda *_: refused(403, 50000010, "No"))
    outcome = project.run("doctor", "--format", "json", code=1)
    statuses = {each["kind"]: each["status"] for each in outcome.json["kinds"]}
    assert (statuses["sequenceSets"], statuses["invoices"]) == ("failed", "forbidden")
    assert "is not what Zuora documents" in outcome.err


def test_version(project):
    assert project.execute("--version").out == f"zconf {__version__}\n"


@pytest.mark.parametrize("command", ["", *zconf.commands])
def test_every_help_has_an_example_and_fits_80_columns(project, command):
    shown = project.run(*command.split(), "--help").out
    assert re.search(rf"Examples?:\n.*zconf {command}", shown)
    assert max(map(len, shown.splitlines())) <= 80
    assert "..." not in shown.partition("Commands:")[2]


@pytest.mark.parametrize(
    ("words", "completed"),
    [("zconf pl", "plan"), ("zconf plan d", "dev"), ("zconf plan --only seq", "sequenceSets")],
)
def test_completion(project, words, completed):
    assert "_ZCONF_COMPLETE" in project.run("completion", "zsh").out
    request = {"COMP_WORDS": words, "COMP_CWORD": str(words.count(" "))}
    variables = os.environ | request | {"_ZCONF_COMPLETE": "bash_complete"}
    assert project.execute(env=variables).out == f"plain,{completed}\n"
