"""An unset variable, the wrong folder or a typo must not do what nobody asked for."""

import os
from pathlib import Path

import pytest

import zconf
from tests.support.samples import invoice_group, sequence_set

PLAN = Path("next.plan.json")
TERMS = "paymentTerms: [{name: Long, type: NetPaymentTerm, intervalNumber: '${days}'}]"


def warnings(outcome):
    return [f"{each['message']} {each['hint']}" for each in outcome.json["warnings"]]


@pytest.mark.parametrize("empty", ["", " "])
@pytest.mark.parametrize(
    "command",
    [
        "apply --auto-approve --plan _",
        "apply --auto-approve _",
        "apply --auto-approve --only _",
        "apply --auto-approve --only sequenceSets/_",
        "plan --out _",
        "plan --out=_",
        "validate dev _",
        "export --out _",
        "diff _ dev",
        "promote dev _",
        "doctor _",
        "init _",
        "schema --out _",
        "emulator --port 0 --db _",
    ],
)
def test_an_empty_argument_is_an_error(project, tenant, command, empty):
    project.write({"sequenceSets": [sequence_set("FR")]})
    before = project.files()
    assert "empty" in project.errors(*(word.replace("_", empty) for word in command.split()))
    assert (tenant.calls, project.files()) == ([], before)


def test_so_it_is_in_the_library_and_in_zconf_env(project, monkeypatch):
    project.write(TERMS)
    environment = zconf.load_environment(variables={"days": "45"})
    for slip in (
        lambda: zconf.load_environment(""),
        lambda: zconf.load_environment(variables={"days": None}),
        lambda: zconf.plan(environment, only=["paymentTerms/"]),
        lambda: zconf.plan(environment).save(""),
    ):
        with pytest.raises(zconf.ZconfError, match="empty"):
            slip()
    monkeypatch.setenv("ZCONF_ENV", "")
    assert "ZCONF_ENV is empty" in project.errors("plan")
    project.plan("dev", "--var", "days=45")


def test_a_variable_is_empty_only_where_the_files_allow_it(project, monkeypatch):
    project.write({"invoiceGroups": [invoice_group("G${x}")]})
    assert "--var x is empty" in project.errors("plan", "--var", "x=")
    monkeypatch.setenv("ZCONF_VAR_x", "")
    assert "ZCONF_VAR_x is empty" in project.errors("plan")
    project.connect(None, vars={"x": ""})
    assert project.plan().actions == {"G": "create"}


def test_a_variable_is_read_as_utf8_or_refused(project, monkeypatch):
    project.write({"invoiceGroups": [invoice_group("${x}")]})
    assert project.plan("--var", "x=Caf\udcc3\udca9").actions == {"Café": "create"}
    assert "--var x holds bytes" in project.errors("plan", "--var", "x=Caf\udce9")
    monkeypatch.setenv("ZCONF_VAR_x", "Caf\udce9")
    assert "ZCONF_VAR_x holds bytes" in project.errors("apply", "--auto-approve")


@pytest.mark.parametrize(
    "command", ["plan _", "plan --only _", "plan --only invoiceGroups/_", "apply --plan _"]
)
def test_undecodable_bytes_elsewhere_are_no_fault(project, command):
    project.errors(*command.replace("_", "\udce9").split())


@pytest.mark.parametrize(
    "name",
    ["ZUORA_CLIENT_ID", "ZUORA_CLIENT_SECRET", "ZCONF_ENV", "SSL_CERT_FILE", "ZCONF_ALLOWED_HOSTS"],
)
def test_nor_are_they_in_another_variable(project, tenant, monkeypatch, name):
    monkeypatch.setenv(name, "a\udce9")
    outcome = project.run("plan", code=None)  # which fails on a fault
    assert outcome.code == 0 or name in outcome.err or "no environment named" in outcome.err


def test_a_bare_command_takes_the_enclosing_environment(project, monkeypatch):
    project.connect(None, default=True, extends=["../base"])
    project.connect(None, "staging")
    for env in ("staging", "base", "new"):
        project.write({"invoiceGroups": [invoice_group()]}, "terms/a.json", env)
    (project.root / "shared").mkdir()
    project.path("linked", "staging").symlink_to(project.root / "shared")
    for folder, chosen in {
        "staging/terms": "staging",
        "staging/linked": "staging",
        "base/terms": "dev",
    }.items():
        monkeypatch.chdir(project.path("", folder))
        monkeypatch.setenv("PWD", str(project.path("", folder)))
        assert project.plan().json["environment"] == zconf.load_environment().name == chosen
    monkeypatch.chdir(project.path("terms", "new"))
    assert 'no part of "dev"' in project.errors("apply", "--auto-approve")


def test_grouped_environments_are_found_and_told_apart(project, monkeypatch):
    for env in ("prod", "eu/prod", "us/prod"):
        project.connect(None, env)
    project.write("nonsense: [", env="eu/prod")
    found = project.run("validate", "--format", "json", code=1).json["environments"]
    assert {x["name"]: x["valid"] for x in found} == {
        "dev": True,
        "eu/prod": False,
        "prod": True,
        "us/prod": True,
    }
    assert project.plan("us/prod").json["environment"] == "us/prod"
    monkeypatch.chdir("environments/us")
    assert "names two environments" in project.errors("plan", "prod")
    assert project.plan("./prod").json["environment"] == "us/prod"


def test_no_declarations_and_unread_files_get_a_warning(project):
    project.write({"invoiceGroups": [invoice_group()]}, env="base")
    assert '"dev" declares nothing' in project.plan().err
    assert "No environment reads the files in environments/base" in project.run("validate").err
    project.connect(None, extends=["../base"])
    assert project.run("validate").err == ""


@pytest.mark.parametrize(
    "command",
    [
        "validate",
        "plan dev",
        "apply dev --auto-approve",
        "export dev",
        "doctor dev",
        "diff dev qa",
        "promote dev qa",
    ],
)
def test_a_variable_that_nothing_uses_gets_one_warning(project, command):
    project.connect(None, vars={"days": "45"})
    project.write(TERMS)
    project.connect(None, "qa")
    project.write({"invoiceGroups": [invoice_group()]}, env="qa")
    arguments = [*command.split(), "--var", "days=50", "--var", "dyas=60"]
    found = warnings(project.run(*arguments, "--format", "json"))
    assert found == ['Nothing uses --var dyas. Did you mean "days"?']
    assert project.run(*arguments).err.count("Nothing uses") == 1


def test_of_the_process_variables_only_a_near_miss_does(project, monkeypatch):
    project.connect(None, vars={"days": "45"})
    project.write(TERMS)
    monkeypatch.setenv("ZCONF_VAR_DAYS", "60")
    monkeypatch.setenv("ZCONF_VAR_region", "eu")
    (found,) = zconf.plan(zconf.load_environment()).warnings
    assert 'Nothing uses ZCONF_VAR_DAYS. Did you mean "days"?' in found


def test_a_variable_may_repeat_a_saved_plan_but_not_contradict_it(project, tenant, monkeypatch):
    project.connect(tenant, connection={"concurrency": "${calls}"}, vars={"calls": "5"})
    project.write(TERMS)
    project.run("plan", "--out", PLAN, "--var", "days=45")
    errors = project.errors("apply", "--plan", PLAN, "--var", "days=60")
    assert '--var days is "60", but the plan was made with "45"' in errors
    monkeypatch.setenv("ZCONF_VAR_days", "60")
    assert "ZCONF_VAR_days is" in project.errors("apply", "--plan", PLAN)
    assert tenant.writes == []

    same = ("--plan", PLAN, "--var", "days=45", "--var", "calls=2")
    assert warnings(project.apply(*same)) == []
    assert tenant.named("Long", "payment-terms")["intervalNumber"] == 45
    assert "Nothing uses --var dyas" in project.apply(*same, "--var", "dyas=1").err


@pytest.mark.parametrize(
    "arguments",
    [
        "plan --out F --detailed-exitcod",
        "-v plan --out=F",
        "plan --out F --only",
        "plan --out F --only nothing",
        "plan --out F --var days",
        "plan nowhere --out F",
        "plan --out F",
        "plan --out F --var days=45 --only paymentTerms/Short",
    ],
)
def test_a_failed_plan_leaves_no_older_one_and_harms_no_other_file(project, arguments):
    project.write(TERMS)
    project.run("plan", "--out", "F", "--var", "days=45")
    project.errors(*arguments.split())
    assert not Path("F").exists()

    report = project.apply("--var", "days=45").out
    Path("F").write_text(report)
    project.errors(*arguments.split())
    assert Path("F").read_text() == report


def test_the_older_plan_is_gone_before_the_tenant_is_read(project, tenant):
    project.run("plan", "--out", PLAN)
    PLAN.chmod(0o600)
    project.run("plan", "--out", PLAN, "--help")
    assert PLAN.exists()
    seen = []
    tenant.on("POST", "/oauth/token", lambda *_: seen.append(PLAN.exists()))
    project.run("plan", "--out", PLAN)
    assert (seen, PLAN.stat().st_mode & 0o777) == ([False], 0o600)


def test_a_plan_that_could_not_be_shown_is_not_left(project):
    reader, writer = os.pipe()
    os.close(reader)
    project.execute("plan", "--out", PLAN, stdout=writer, code=1)
    os.close(writer)
    assert not PLAN.exists()


def test_a_plan_replaces_only_a_plan_or_an_empty_file(project):
    PLAN.write_text("notes")
    assert "is not a saved plan" in project.errors("plan", "--out", PLAN)
    with pytest.raises(zconf.ZconfError, match="is not a saved plan"):
        zconf.plan(zconf.load_environment()).save(PLAN)
    assert PLAN.read_text() == "notes"
    PLAN.write_text("")
    project.run("plan", "--out", PLAN)
    project.run("apply", "--plan", PLAN)
