"""`apply` for several environments, and folders of saved plans."""

import io
import os
import signal

import pytest

from tests.support.fleet import declare, sets
from tests.support.notifications import callout
from tests.support.tenant import refused

ALL = ("staging", "dev", "eu/prod")


def statuses(outcome):
    return [each["status"] for each in outcome.json["environments"]]


def outcomes(outcome):
    return [[x["outcome"] for x in each["results"]] for each in outcome.json["environments"]]


def written(fleet):
    return [name for name, tenant in fleet.items() if tenant.writes]


def saved(project):
    folder = project.root / "plans"
    return sorted(x.relative_to(folder).as_posix() for x in folder.rglob("*") if x.is_file())


@pytest.fixture
def typing(monkeypatch):
    def type_in(text):
        monkeypatch.setattr("zconf._cli.console.Console.can_ask", True)
        monkeypatch.setattr("sys.stdin", io.StringIO(text))

    return type_in


def test_it_asks_once_and_applies_in_the_order_given(project, fleet, typing):
    order = []
    for name, tenant in fleet.items():
        tenant.on("POST", "/v1/", lambda _call, _forward, name=name: order.append(name))
    typing("yes\n")
    outcome = project.run("apply", *ALL)
    assert outcome.err.count("Type yes") == 1
    assert (
        "Apply 1 change to staging, then 1 change to dev, then 1 change to eu/prod?" in outcome.err
    )
    assert tuple(order) == ALL
    assert outcome.out.endswith("Rollout complete: 3 environments applied.\n")
    assert fleet["eu/prod"].named("FR")["invoice"]["prefix"] == "EFRI-"
    assert project.run("apply", *ALL).out.endswith("No changes in 3 environments (3 unchanged).\n")


def test_without_approval_nothing_is_written(project, fleet, typing):
    assert "no terminal" in project.errors("apply", *ALL)
    typing("no\n")
    assert "Cancelled" in project.errors("apply", *ALL)
    assert written(fleet) == []


def test_it_stops_at_the_first_failure_and_says_what_is_left(project, fleet):
    fleet["dev"].on("POST", "/v1/", lambda *_: refused(400, 50000030, "No."))
    outcome = project.apply(*ALL, code=1)
    assert statuses(outcome) == ["applied", "failed", "not-attempted"]
    assert outcomes(outcome) == [["created"], ["failed"], ["not-attempted"]]
    assert outcome.json["notAttempted"] == ["eu/prod"] and not fleet["eu/prod"].writes
    for form in ("text", "markdown"):
        text = project.run("apply", *ALL, "--auto-approve", "--format", form, code=1).out
        assert "Not attempted: eu/prod." in text


def test_nothing_is_written_unless_all_can_be_planned(project, fleet):
    project.write("a: [", env="eu/prod")
    assert statuses(project.apply(*ALL, code=1)) == ["not-attempted", "not-attempted", "failed"]
    assert "Rollout stopped before any write" in project.run("apply", *ALL, code=1).out
    assert written(fleet) == []


def test_nor_unless_the_last_environment_has_its_secrets(project, fleet):
    template = callout(hmacAlgorithm="SHA-256", hmacSecret={"secretEnv": "ZCONF_SECRET_CRM"})
    project.write({"calloutTemplates": [template]}, env="eu/prod")
    assert "ZCONF_SECRET_CRM, which is not set" in project.apply(*ALL, code=1).err
    assert written(fleet) == []


def test_drift_does_not_stop_it(project, fleet):
    project.apply("staging")
    declare(project, fleet["staging"], "staging", "Z")
    assert statuses(project.apply(*ALL, code=3)) == ["drift", "applied", "applied"]


def test_a_tenant_that_moves_on_meanwhile_stops_it(project, fleet):
    rival = {"name": "FR"} | {
        part: {"prefix": part, "startNumber": 1} for part in ("invoice", "creditMemo", "debitMemo")
    }
    fleet["staging"].on("POST", "/v1/", lambda *_: fleet["dev"].add_sets(rival))
    outcome = project.apply(*ALL, code=1)
    assert statuses(outcome) == ["applied", "failed", "not-attempted"]
    assert 'dev: The sequence set "FR" has changed since' in outcome.err
    assert written(fleet) == ["staging"]


def test_a_signal_stops_it_with_a_report(project, fleet):
    fleet["staging"].on("POST", "/v1/", lambda *_: os.kill(os.getpid(), signal.SIGINT))
    outcome = project.apply(*ALL, code=1)
    assert outcomes(outcome)[0] == ["created"] and "Interrupted" in outcome.err
    assert written(fleet) == ["staging"]


class TestTwoEnvironmentsOnOneTenant:
    @pytest.fixture
    def tenant(self, project, fleet):
        declare(project, fleet["dev"], "staging", "D")
        project.write(sets("OWN"), env="staging")  # so that the two batches and their keys differ
        return fleet["dev"]

    @pytest.mark.parametrize("is_saved", [False, True])
    def test_what_both_declare_is_created_once(self, project, tenant, is_saved):
        assert "are one tenant" in project.run("plan", "dev", "staging", "--out", "plans").err
        outcome = project.apply("dev", "staging", *["--plan", "plans"] * is_saved)
        assert outcomes(outcome) == [["created"], ["skipped", "created"]]
        assert tenant.names() == ["DEFAULT", "FR", "OWN"]

    def test_even_if_lists_lose_it_again(self, project, tenant):
        shown = []

        def flapping(body):
            rows = body["sequenceSets"]
            shown.extend(row for row in rows if row["name"] == "FR")
            return {"sequenceSets": [x for x in rows if x["name"] != "FR" or len(shown) < 2]}

        tenant.rewrite("GET", "/v1/sequence-sets", flapping)
        assert "does not show there yet" in project.apply("dev", "staging", code=1).err
        assert tenant.names() == ["DEFAULT", "FR"]

    def test_two_values_for_one_new_object_are_refused_before_any_write(self, project, tenant):
        declare(project, tenant, "staging", "S")
        said = 'differ on invoice.prefix of the sequence set "FR"'
        assert said in project.run("plan", "dev", "staging").err
        assert said in project.apply("dev", "staging", code=1).err
        assert tenant.writes == []

    def test_one_may_not_undo_what_the_other_has_in_place(self, project, tenant):
        project.apply("dev")
        declare(project, tenant, "staging", "S", policy="upsert")
        tenant.calls.clear()
        for order in (("dev", "staging"), ("staging", "dev")):
            assert "cannot be applied together" in project.apply(*order, code=1).err
        assert tenant.writes == []

    def test_one_may_not_rename_what_the_other_declares(self, project, tenant):
        project.write("paymentTerms: [{name: Old, intervalNumber: 5}]")
        project.apply("dev")
        declare(project, tenant, "staging", "D", policy="upsert")
        project.write("paymentTerms: [{name: New, renamedFrom: Old}]", env="staging")
        assert "differ on name" in project.apply("dev", "staging", code=1).err

    def test_one_local_database_under_two_paths(self, project, fleet):
        for env, path in (("dev", "../one.db"), ("staging", "../dev/../one.db")):
            settings = {"tenant": {"local": path}, "extends": ["../base"], "vars": {"code": env}}
            project.write(settings, "environment.yaml", env)
        assert "are one tenant" in project.apply("dev", "staging", code=1).err


class TestFolders:
    def test_each_plan_has_a_file_and_is_applied_as_it_was_saved(self, project, fleet):
        project.plan("--all-envs", "--out", "plans")
        assert saved(project) == ["dev.plan.json", "eu/prod.plan.json", "staging.plan.json"]
        project.write(sets("LATER"), env="base")
        project.run("apply", "eu/prod", "--plan", "plans")
        outcome = project.run("apply", *ALL, "--plan", "plans", "--format", "json")
        assert outcomes(outcome) == [["created"], ["created"], ["skipped"]]
        assert all(tenant.names() == ["DEFAULT", "FR"] for tenant in fleet.values())

    def test_no_stale_plan_stays_and_nothing_else_goes(self, project, fleet):
        project.plan("--all-envs", "--out", "plans")
        project.plan("dev", "--out", "plans/kept.plan.json")
        (project.root / "plans/notes.plan.json").write_text("{}")
        project.plan("dev", "staging", "--out", "plans")
        assert saved(project) == [f"{x}.plan.json" for x in ("dev", "kept", "notes", "staging")]
        said = project.errors("apply", *ALL, "--plan", "plans")
        assert "There is no plan plans/eu/prod.plan.json" in said and written(fleet) == []

    @pytest.mark.parametrize("slip", [["--wrong"], ["nowhere"], ["dev"], [""], ["eu/prod"]])
    def test_a_run_that_fails_leaves_nothing_to_apply(self, project, fleet, slip):
        project.plan("--all-envs", "--out", "plans")
        project.write("a: [", env="eu/prod")
        project.plan("dev", "staging", "--out", "plans", *slip, code=1)
        assert saved(project) == []

    def test_a_file_that_is_no_plan_is_not_replaced(self, project, fleet):
        (project.root / "plans").mkdir()
        (project.root / "plans/staging.plan.json").write_text("mine")
        assert "is not a saved plan" in project.errors("plan", "--all-envs", "--out", "plans")
        assert saved(project) == ["staging.plan.json"]

    @pytest.mark.parametrize(("command", "flag"), [("plan", "--out"), ("apply", "--plan")])
    def test_a_file_is_no_folder(self, project, fleet, command, flag):
        (project.root / "plans").write_text("mine")
        assert f"{flag} names a folder" in project.errors(command, *ALL, flag, "plans")

    def test_a_plan_for_another_tenant_stops_all_before_any_write(self, project, fleet):
        project.plan("--all-envs", "--out", "plans")
        declare(project, fleet["dev"], "eu/prod", "E")
        assert "This plan is for" in project.errors("apply", *ALL, "--plan", "plans")
        assert written(fleet) == []

    def test_a_variable_needs_only_one_plan_that_uses_it(self, project, fleet):
        project.write(sets("${own}"), env="dev")
        project.plan("--all-envs", "--out", "plans", "--var", "own=X")
        found = project.apply(*ALL, "--plan=plans", "--var=own=X", "--var=stray=1").json["warnings"]
        assert [each["message"] for each in found] == ["Nothing uses --var stray."]
