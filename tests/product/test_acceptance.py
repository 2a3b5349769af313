"""`make acceptance`, against the emulator alone."""

import io
import re
import socket
import subprocess

import pytest

from acceptance.__main__ import main
from acceptance.suite import MOST_SETS, MOST_UNITS
from tests.support.project import REPOSITORY, Outcome
from tests.support.tenant import CLIENT, SECRET, refused

LENIENT = {
    "accept_duplicates": True,
    "atomic_batches": False,
    "settings_idempotency": False,
    "read_lag": 3,
}


@pytest.fixture
def accept(capsys):
    def run(*arguments, code=0):
        returned = main(arguments)
        return Outcome(returned, *capsys.readouterr()).expect(code)

    return run


def answers(outcome):
    return dict(re.findall(r"^\| (.*\?) \| (.*) \|$", outcome.out, re.M))


def own_names(tenant):
    names = tenant.names() + tenant.names("units-of-measure")
    return [name for name in names if name not in ("DEFAULT", "Each", "License")]


def test_a_strict_and_a_lenient_tenant_answer_differently(project, new_tenant, accept):
    project.connect(new_tenant(), "strict")
    project.connect(new_tenant(**LENIENT), "lenient", {"settleSeconds": 5})
    strict, lenient = (answers(accept(env, "--auto-approve")) for env in ("strict", "lenient"))

    def without_codes(answer):
        return re.sub(r" \(HTTP .*\)", "", answer)

    differing = [(without_codes(strict[x]), without_codes(lenient[x])) for x in strict]
    assert [pair for pair in differing if pair[0] != pair[1]] == [
        ("At once", "After waiting 4 seconds"),
        ("Refused; the tenant holds 1 copy", "Accepted; the tenant holds 2 copies"),
        ("Refused; the tenant holds 1 copy", "Accepted; the tenant holds 2 copies"),
        (
            "Replayed; the tenant holds 1 copy",
            "Not replayed, but run again; the tenant holds 2 copies",
        ),
        (
            "Refused; atomic: it kept none of three",
            "Refused; not atomic: it kept the first of three",
        ),
    ]
    assert list(strict.values())[:3] == [
        "Yes: 3 created and read back",
        "Yes: no changes",
        "Yes: 2 updated and read back",
    ]


def test_it_leaves_no_more_than_it_said_and_prints_nothing_private(project, new_tenant, accept):
    tenant = new_tenant(**LENIENT, features=frozenset())
    project.connect(tenant)
    project.write({"sequenceSets": [{"name": "DECLARED", "invoice": {"prefix": "X"}}]})
    theirs = {"name": "ACME", "invoice": {"prefix": "ACME-", "startNumber": 7}}
    tenant.add_sets(theirs)
    before = tenant.named("ACME")

    outcome = accept("dev", "--auto-approve")
    prefix = re.search(r"starts with (ZCONF-[A-Z]{4})", outcome.err)[1]
    assert {name[:10].upper() for name in own_names(tenant)} == {prefix, "ACME"}
    sets, units = len(tenant.names()) - 2, len(tenant.names("units-of-measure")) - 2
    assert sets <= MOST_SETS and units <= MOST_UNITS
    assert f"Left in the tenant: {sets} sequence sets and {units} units" in outcome.out
    assert tenant.named("ACME") == before
    assert {call.method for call in tenant.calls} == {"GET", "POST", "PUT"}
    for private in (CLIENT, SECRET, "ACME", tenant.emulator.tenant_id):
        assert private not in outcome.out


def test_it_can_be_run_again(project, accept):
    assert answers(accept("dev", "--auto-approve")) == answers(accept("dev", "--auto-approve"))


def test_a_failed_call_is_no_answer_and_hides_no_other(tenant, accept):
    tenant.on("PUT", "/settings/", lambda *_: refused(403, 50000010, "jane@example.test may not"))
    outcome = accept("dev", "--auto-approve", code=1)
    unsettled = [x for x in answers(outcome).values() if x.startswith("**Not settled**")]
    assert len(unsettled) == 2 and all("HTTP 403, code 50000010" in each for each in unsettled)
    assert "jane" not in outcome.out


@pytest.mark.parametrize("url", ["https://rest.zuora.com", "https://gateway.example.test"])
def test_a_production_host_is_refused_before_any_connection(project, accept, monkeypatch, url):
    def forbidden(*_arguments, **_options):
        pytest.fail("A connection was about to be made.")

    monkeypatch.setattr("acceptance.suite.open_tenant", forbidden)
    monkeypatch.setattr(socket, "getaddrinfo", forbidden)
    monkeypatch.setattr(socket.socket, "connect", forbidden)
    project.write({"tenant": {"url": url}}, "environment.yaml")
    assert "counts as production" in accept("dev", "--auto-approve", code=1).err


@pytest.mark.parametrize(("typed", "code"), [("yes", 0), ("no", 1), (None, 1)])
def test_it_says_what_it_leaves_and_asks_first(tenant, accept, monkeypatch, typed, code):
    monkeypatch.setattr("zconf._cli.console.Console.can_ask", typed is not None)
    monkeypatch.setattr("sys.stdin", io.StringIO(f"{typed}\n"))
    assert f"up to {MOST_SETS} sequence sets" in accept("dev", code=code).err
    assert bool(tenant.calls) == (code == 0)


def test_the_pin_holds(project, tenant, accept):
    project.connect(tenant, connection={"tenantId": "1"})
    assert "pinned" in accept("dev", "--auto-approve", code=1).err
    assert tenant.writes == []


def test_the_default_environment_is_never_taken(tenant, accept):
    assert "make acceptance ENV=sandbox" in accept("", "--auto-approve", code=1).err
    assert tenant.calls == []


def test_make_hands_the_environment_on(project):
    (project.root / "installed").touch()
    (project.root / "python").write_text('#!/bin/sh\nprintf "%s|" "$@"')
    (project.root / "python").chmod(0o755)
    places = [f"VENV={project.root}", f"BIN={project.root}"]
    command = ["make", "-s", "acceptance", "ENV=eu/my sandbox", "ARGS=-v", *places]
    said = subprocess.run(command, cwd=REPOSITORY, capture_output=True, text=True, check=True)
    assert said.stdout == "-m|acceptance|eu/my sandbox|-v|"
