"""Layers, variables, environment.yaml and the choice of an environment."""

import pytest

from tests.support.samples import invoice_group, sequence_set


def declared(project, *arguments):
    changes = project.plan(*arguments).json["changes"]
    return {each["name"]: {d["path"]: d["declared"] for d in each["diff"]} for each in changes}


def test_layers_merge_mappings_by_key_and_replace_lists_whole(project):
    project.connect(None, extends=["../base"])
    group = invoice_group("G", "Name", "SoldToContactId")
    project.write({"sequenceSets": [sequence_set("FR")], "invoiceGroups": [group]}, env="base")
    project.write(
        {
            "sequenceSets": [{"name": "FR", "invoice": {"startNumber": 50}}],
            "invoiceGroups": [invoice_group("G", "SoldToContactId")],
        }
    )
    found = declared(project)
    assert found["FR"]["invoice"] == {"prefix": "FR-I", "startNumber": 50}
    assert found["G"]["meta"] == invoice_group("G", "SoldToContactId")["meta"]


def test_null_in_a_later_layer_leaves_a_field_unmanaged(project):
    project.connect(None, extends=["../base"])
    project.write({"sequenceSets": [sequence_set("FR", payment={"prefix": "FP"})]}, env="base")
    project.write("sequenceSets: [{name: FR, payment: null}]")
    assert "payment" not in declared(project)["FR"]


def test_an_object_twice_in_one_layer_names_both_places(project):
    project.write({"sequenceSets": [sequence_set("FR")]}, "a.json")
    project.write({"sequenceSets": [sequence_set("FR")]}, "deep/b.json")
    assert "declared twice: here and at environments/dev/a.json:3:3" in project.errors()


def test_hidden_files_and_saved_plans_are_not_declarations(project):
    for name in (".draft.yaml", ".cache/x.yaml", "next.plan.json"):
        project.write("nonsense: [", name)
    project.write({"sequenceSets": [sequence_set("FR")]})
    assert project.run("validate").err == ""


def test_variables_come_from_vars_then_the_process_then_flags(project, monkeypatch):
    project.connect(None, vars={"a": "file", "b": "file", "c": "file"})
    monkeypatch.setenv("ZCONF_VAR_b", "env")
    monkeypatch.setenv("ZCONF_VAR_c", "env")
    project.write({"invoiceGroups": [invoice_group("${a} ${b} ${c}")]})
    assert list(declared(project, "--var", "c=flag")) == ["file env flag"]


def test_a_variable_cannot_add_structure_or_read_a_secret(project):
    project.write({"invoiceGroups": [invoice_group("${ZUORA_CLIENT_SECRET}")]})
    errors = project.errors()
    assert 'The variable "ZUORA_CLIENT_SECRET" is not set' in errors
    assert "s3cret" not in errors

    project.write({"invoiceGroups": [invoice_group("${x}")]})
    assert 'holds ":"' in project.errors("validate", "--var", "x=a: b")


def test_choosing_the_environment(project, monkeypatch):
    def chosen(*arguments):
        return project.plan(*arguments).json["environment"]

    assert chosen() == "dev"
    project.connect(None, "qa")
    assert "No environment says default: true" in project.errors("plan")
    project.connect(None, "qa", default=True)
    assert (chosen(), chosen("environments/dev")) == ("qa", "dev")
    monkeypatch.chdir("environments/dev")
    assert chosen() == "dev"
    monkeypatch.setenv("ZCONF_ENV", "qa")
    assert (chosen(), chosen("dev")) == ("qa", "dev")
    assert 'Did you mean "dev"?' in project.errors("plan", "devv")


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("", "names no tenant"),
        ("tenant: {}", "exactly one of url and local"),
        ("tenant: {url: 'http://localhost/v1'}", "is not a base URL"),
        ("tenant: {local: a.db, concurrency: 41}", "from 1 to 40"),
        ("tenant: {local: a.db}\npolicy: upsret", 'Did you mean "upsert"?'),
        ("tenant: {local: a.db}\nextends: [../nowhere]", 'There is no folder "../nowhere"'),
        ("tenant: {local: a.db}\nextends: [../../..]", "outside the repository"),
    ],
)
def test_mistakes_in_the_settings(project, settings, message):
    project.write(settings, "environment.yaml")
    assert message in project.errors()
