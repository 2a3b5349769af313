import subprocess
import sys

import pytest

import zconf
from tests.support.samples import sequence_set


def test_the_public_surface_is_this_and_no_more():
    assert dir(zconf) == [
        "Change",
        "Environment",
        "Plan",
        "Report",
        "ZconfError",
        "__version__",
        "apply",
        "load_environment",
        "plan",
    ]
    public = {
        kind.__name__: [name for name in dir(kind) if not name.startswith("_")]
        for kind in (zconf.Environment, zconf.Plan, zconf.Report)
    }
    assert public == {
        "Environment": ["name"],
        "Plan": ["changes", "save", "summary", "to_dict", "warnings"],
        "Report": ["errors", "ok", "summary", "to_dict"],
    }


def test_load_plan_apply(project, tenant):
    project.write({"sequenceSets": [sequence_set("${country}")]})
    environment = zconf.load_environment("dev", variables={"country": "FR"})
    plan = zconf.plan(environment)
    assert plan.changes == [zconf.Change("sequenceSets", "FR", "create")]
    assert "starts at FR-I00000001" in str(plan)
    assert plan.to_dict() == project.plan("--var", "country=FR").json

    report = zconf.apply(plan)
    assert (report.ok, report.summary["created"], report.errors) == (True, 1, [])
    assert zconf.apply(plan).summary["skipped"] == 1
    assert zconf.plan(environment).changes == []
    assert len(tenant.writes) == 1


def test_a_plan_saved_by_the_library_is_applied_by_the_command(project):
    project.write({"sequenceSets": [sequence_set("FR")]})
    zconf.plan(zconf.load_environment()).save("a.plan.json")
    assert project.apply("--plan", "a.plan.json").outcomes == {"FR": "created"}


def test_a_stale_plan_raises_and_writes_nothing(project, tenant):
    project.write({"sequenceSets": [sequence_set("FR")]})
    plan = zconf.plan(zconf.load_environment())
    tenant.add_sets(sequence_set("FR", invoice={"prefix": "OTHER", "startNumber": 1}))
    with pytest.raises(zconf.ZconfError, match="has changed since the plan was made"):
        zconf.apply(plan)
    assert tenant.writes == []


def test_mistakes_raise_with_their_places(project):
    project.write("sequenceSets: [{name: FR}]")
    with pytest.raises(zconf.ZconfError, match=r"main\.yaml:1:16: error: invoice is missing"):
        zconf.load_environment()


def test_importing_it_loads_nothing_heavy():
    script = "import sys, zconf; print({'pydantic', 'httpx', 'click'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
