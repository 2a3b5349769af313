"""`plan` for several environments."""

import re
import threading

import pytest
from markdown_it import MarkdownIt
from werkzeug.test import Client

from tests.support.fleet import declare, sets
from tests.support.project import Outcome
from tests.support.tenant import CLIENT, SECRET, refused, reply
from zconf._cli.main import run
from zconf._config.reading import parser
from zconf._engine.planning import fleet_plans as planning


def test_the_result_opens_with_a_row_for_each_environment(project, fleet):
    project.run("apply", "dev", "--auto-approve")
    lines = project.run("plan", "staging", "dev", "eu/prod").out.splitlines()
    assert [line.split()[:6] for line in lines[:4]] == [
        ["environment", "result", "create", "update", "drift", "unchanged"],
        ["staging", "differs", "1", "0", "0", "0"],
        ["dev", "in", "sync", "0", "0", "0"],
        ["eu/prod", "differs", "1", "0", "0", "0"],
    ]
    assert project.run("plan", "staging").out in "\n".join(lines)
    assert lines[-1] == "Plan of 3 environments: 2 to create, 0 to update, 0 drifted, 1 unchanged."


def test_json_holds_each_plan_as_it_is_alone(project, fleet):
    assert project.plan("--all-envs").json == {
        "formatVersion": 1,
        "errors": [],
        "warnings": [],
        "environments": [project.plan(name).json for name in ("dev", "eu/prod", "staging")],
    }


def test_all_envs_has_one_shape_even_for_one(project, tenant):
    project.write(sets("A"))
    assert len(project.plan("--all-envs").json["environments"]) == 1


def test_exit_codes(project, fleet):
    project.run("plan", "dev", "staging")
    project.run("plan", "dev", "staging", "--detailed-exitcode", code=2)
    project.apply("dev", "staging")
    project.run("plan", "dev", "staging", "--detailed-exitcode")


@pytest.mark.parametrize("broken", ["tenant", "files", "settings", "fault"])
def test_one_that_fails_hides_no_other(project, fleet, broken, monkeypatch, capsys):
    if broken == "tenant":
        fleet["dev"].on("GET", "/v1/", lambda *_: refused(403, 50000010, "No."))
    elif broken == "fault":
        real = planning.make_plan
        monkeypatch.setattr(
            planning,
            "make_plan",
            lambda env, *rest: real(env, *rest) if env.name != "dev" else 1 / 0,
        )
    else:
        project.write("a: [", "main.yaml" if broken == "files" else "environment.yaml")
    code = run(["plan", "dev", "staging", "--detailed-exitcode", "--format=json"])
    outcome = Outcome(code, *capsys.readouterr())
    failed, planned = outcome.json["environments"]
    assert outcome.code == 1
    assert failed["environment"] == "dev" and failed["errors"] and "changes" not in failed
    assert planned["summary"]["create"] == 1
    assert [each["message"][:5] for each in outcome.json["errors"]] == ["dev: "]


def test_a_mistake_in_a_shared_layer_is_reported_once(project, fleet):
    project.write("paymentTerms: [{name: A, colour: red}]", "terms.yaml", "base")
    outcome = project.run("plan", "--all-envs", code=1)
    assert outcome.err.count("error:") == 1 and "dev, eu/prod, staging: Unknown" in outcome.err
    assert not any(tenant.calls for tenant in fleet.values())


@pytest.mark.parametrize("again", ["dev", "environments/dev", "environments/dev/environment.yaml"])
@pytest.mark.parametrize("command", ["plan", "apply"])
def test_an_environment_named_twice_is_refused(project, fleet, command, again):
    assert '"dev" is named twice' in project.errors(command, "dev", "staging", again)
    assert not any(tenant.calls for tenant in fleet.values())


def test_names_and_all_envs_exclude_each_other(project, fleet):
    assert "either --all-envs or" in project.errors("plan", "dev", "--all-envs")


def test_a_variable_needs_only_one_environment_that_uses_it(project, fleet):
    project.write(sets("${own}"), env="dev")
    found = project.plan("dev", "staging", "--var", "own=X", "--var", "stray=1").json["warnings"]
    assert [each["message"] for each in found] == ["Nothing uses --var stray."]


def test_tenants_are_read_side_by_side(project, fleet):
    meeting = threading.Barrier(len(fleet), timeout=20)

    def meet(_call, forward):
        meeting.wait()
        return forward()

    for tenant in fleet.values():
        tenant.on("GET", "/v1/sequence-sets", meet, times=1)
    project.plan("--all-envs")
    assert not meeting.broken


@pytest.mark.parametrize("has_own_clients", [False, True])
def test_environments_on_one_tenant_share_the_lowest_cap(
    project, fleet, has_own_clients, monkeypatch
):
    tenant = fleet["dev"]
    reading, most = [], []

    def count(call, forward):
        reading.append(call)
        most.append(len(reading))
        try:
            threading.Event().wait(0.01)  # long enough for calls to meet
            return forward()
        finally:
            reading.remove(call)

    def same_tenant(_call, _forward):
        return reply(token)

    tenant.on("GET", "/", count)
    if has_own_clients:
        form = {"client_id": CLIENT, "client_secret": SECRET, "grant_type": "client_credentials"}
        token = Client(tenant.emulator).post("/oauth/token", data=form).json
        tenant.on("POST", "/oauth/token", same_tenant)
    for index in range(6):
        monkeypatch.setenv(f"ID_{index}", f"client-{index}")
        own = {"clientIdEnv": f"ID_{index}", "concurrency": 2}
        project.connect(tenant, f"e{index}", own if has_own_clients else {"concurrency": 7 - index})
        project.write(sets(f"S{index}"), env=f"e{index}")
    project.plan(*(f"e{index}" for index in range(6)))
    assert max(most) <= 2


def test_markdown_is_one_comment_in_which_none_crowds_out_another(project, fleet):
    project.write(sets(*(f"S{index}" for index in range(700))), env="dev")
    declare(project, fleet["staging"], "@all <b>", "X")
    text = project.run("plan", "--all-envs", "--format", "markdown").out
    assert len(text.encode()) < 65_000 and text.count("### ") == 1
    assert "more objects cut" in text and text.count('+ sequence set "FR"') == 4
    outside = re.sub(r"<pre>.*?</pre>", "", MarkdownIt().render(text), flags=re.S)
    assert "<code>eu/prod</code>" in outside and "@" not in outside and "<b>" not in outside


def test_a_shared_layer_is_parsed_once_though_its_variables_differ(project, fleet, monkeypatch):
    parsed, real = [], parser.Loader
    monkeypatch.setattr(parser, "Loader", lambda text: parsed.append(text) or real(text))
    plans = project.plan("--all-envs").json["environments"]
    assert sum("${code}" in text for text in parsed) == 1
    assert [each["changes"][0]["details"][0]["text"] for each in plans] == [
        f"starts at {code}FRI-00000001" for code in "DES"
    ]


@pytest.mark.parametrize(
    "layer",
    [
        "x-t: &t {intervalNumber: 5}\npaymentTerms: [{<<: *t, name: '${code}'}, {<<: *t, name: B}]",
        "paymentTerms: [{name: '$${code} ${code}', intervalNumber: '${days}'}]",
        "x-t: {&k '${code}': 1}\npaymentTerms: [{name: *k}]",
        "paymentTerms: [{name: A, name: B}]",
        "paymentTerms: [{name: A, intervalNumber: '${code}'}]",
        "name: G${code}\nmeta: {subscriptionGroup: [{field: PO}]}",
        "paymentTerms: [{name: A, intervalNumber: 1}]".encode("utf-16"),
    ],
)
def test_sharing_a_layer_changes_no_result(project, fleet, layer):
    project.write(layer, "more.yaml", "base")
    project.write("paymentTerms: [{name: A, intervalNumber: 9}]", env="eu/prod")
    project.connect(fleet["dev"], extends=["../base"], vars={"code": "7", "days": "3"})
    for together in project.plan("--all-envs", code=None).json["environments"]:
        name = together["environment"]
        assert together == {"environment": name} | project.plan(name, code=None).json


def test_only_needs_one_environment_that_declares_the_object(project, fleet):
    project.write(sets("OWN"), env="dev")
    plans = project.plan("dev", "staging", "--only", "sequenceSets/OWN").json["environments"]
    assert [[x["name"] for x in each["changes"]] for each in plans] == [["OWN"], []]
    assert 'Did you mean "OWN"' in project.errors("plan", "--all-envs", "--only=sequenceSets/OWNN")
