"""Call counts, the concurrency cap and late imports. Times are in the benchmark."""

import subprocess
import sys
import threading
import time

import pytest

from tests.support.samples import invoice, invoice_group, sequence_sets
from tests.support.tenant import reply


def slowly(_call, forward):
    time.sleep(0.03)  # long enough for calls that may overlap to do so
    return forward()


def test_1000_sets_in_sync_take_28_calls_with_ten_pages_at_once(project, tenant):
    tenant.add_sets(*sequence_sets(1000))
    project.write({"sequenceSets": sequence_sets(1000)})
    together = threading.Barrier(10, timeout=20)

    def wait_for_nine_others(_call, forward):
        together.wait()
        return forward()

    tenant.on("GET", "/v1/sequence-sets", wait_for_nine_others, after=1, times=20)
    project.assert_in_sync()
    assert (len(tenant.calls), tenant.most_at_once, together.broken) == (28, 10, False)


@pytest.mark.parametrize("is_in_sync", [True, False])
def test_a_small_plan_takes_at_most_six_calls(project, tenant, is_in_sync):
    tenant.add_sets(*sequence_sets(10 if is_in_sync else 5))
    project.write({"sequenceSets": sequence_sets(10), "invoiceGroups": [invoice_group()]})
    project.plan()
    assert len(tenant.calls) == (4 if is_in_sync else 6)


@pytest.mark.parametrize(
    ("key", "writes", "calls"), [("sequenceSets", 10, 41), ("invoices", 20, 67)]
)
def test_1000_new_objects_take_the_fewest_calls(project, tenant, key, writes, calls):
    project.connect(tenant, allowDocuments=True)
    invoices = [invoice(f"I{index}") for index in range(1000)]
    project.write({key: invoices if key == "invoices" else sequence_sets(1000)})
    assert project.apply().json["summary"]["created"] == 1000
    assert (len(tenant.writes), len(tenant.calls)) == (writes, calls)


@pytest.mark.parametrize("cap", [1, 3])
def test_concurrency_is_never_exceeded_across_kinds(project, tenant, cap):
    project.connect(tenant, allowDocuments=True, connection={"concurrency": cap})
    tenant.add_sets(*sequence_sets(200))
    invoices = [invoice(f"I{index}") for index in range(200)]
    project.write({"sequenceSets": sequence_sets(200), "invoices": invoices, "billingRules": {}})
    tenant.interceptors.append(slowly)
    project.plan()
    assert tenant.most_at_once <= cap


@pytest.mark.parametrize(
    "headers",
    [{"ratelimit-remaining": "30", "ratelimit-reset": "20"}, {"Concurrency-Limit-Remaining": "2"}],
)
def test_it_goes_one_call_at_a_time_when_the_headers_show_little_left(project, tenant, headers):
    tenant.add_sets(*sequence_sets(200))
    project.write({"sequenceSets": sequence_sets(200)})
    tenant.interceptors.append(
        lambda call, forward: reply(slowly(call, forward).json, 200, headers)
    )
    assert "slowing down" in project.plan().err
    assert tenant.most_at_once == 1


_LIBRARIES = {
    "anyio",
    "charset_normalizer",
    "deepdiff",
    "flask",
    "jinja2",
    "python_calamine",
    "rich",
}
_LATE = {
    "zconf._cli.apply",
    "zconf._config.editing",
    "zconf._config.lineage_model",
    "zconf._config.reading.shelf",
    "zconf._config.tables.table",
    "zconf._engine.applying",
    "zconf._engine.planning.fleet",
    "zconf._engine.planning.saved_plan",
    "zconf._engine.promotion",
    "zconf._views.html",
}


def imported_by(*arguments):
    script = (
        "import atexit, sys; from zconf.__main__ import main;"
        "atexit.register(lambda: print(*filter(sys.modules.get, sys.modules), file=sys.stderr));"
        "main()"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, *arguments], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return set(done.stderr.split())


def areas_in(modules):
    return {x.split(".")[2] for x in modules if x.startswith("zconf._kinds.")} - {
        "contract",
        "registry",
    }


@pytest.mark.parametrize(
    ("command", "unwanted", "areas"),
    [
        ("--help", {"pydantic", "httpx", "yaml", "zconf._core.diagnostics"}, set()),
        ("validate", {"httpx", *_LATE}, {"sequence_sets"}),
        ("plan", {"simplejson", *_LATE}, {"sequence_sets"}),
    ],
)
def test_a_command_imports_only_what_it_uses(project, tenant, command, unwanted, areas):
    project.write({"sequenceSets": sequence_sets(2)})
    modules = imported_by(command)
    assert modules & (unwanted | _LIBRARIES) == set()
    assert areas_in(modules) == areas


@pytest.mark.parametrize("command", ["export a", "diff a b", "promote a b"])
def test_exporting_and_comparing_import_only_the_kinds_that_they_cover(tmp_path, command):
    for name in "ab":
        (folder := tmp_path / name).mkdir()
        (folder / "environment.yaml").write_text("tenant: {local: .zconf/tenant.db}")
    verb, *names = command.split()
    if verb == "export":  # the first one writes the schema of every kind, for editors
        imported_by(verb, tmp_path / "a")
    modules = imported_by(verb, *(tmp_path / name for name in names))
    assert areas_in(modules) == {"sequence_sets", "billing", "shapes"}
    assert "zconf._kinds.billing.templates" not in modules
