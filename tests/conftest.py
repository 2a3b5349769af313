import os
from contextlib import ExitStack
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.support.clock import FakeClock, Time
from tests.support.offline import sitecustomize
from tests.support.project import Project
from tests.support.tenant import CLIENT, SECRET, Tenant, served

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")

_AMBIENT = ("ZCONF_", "ZUORA_", "GITHUB_", "CI_COMMIT", "NO_COLOR")


@pytest.fixture(autouse=True)
def _clean_environment(monkeypatch):
    """No test may meet a developer's credentials, proxy or pipeline."""
    for name in list(os.environ):
        if name.startswith(_AMBIENT) or name.upper().endswith("_PROXY"):
            monkeypatch.delenv(name)
    monkeypatch.setenv("PYTHONPATH", str(Path(sitecustomize.__file__).parent), os.pathsep)
    monkeypatch.setenv("ZUORA_CLIENT_ID", CLIENT)
    monkeypatch.setenv("ZUORA_CLIENT_SECRET", SECRET)


@pytest.fixture
def time(monkeypatch):
    """Shared by the emulator and by commands run in this process, so no test waits."""
    time = Time()
    monkeypatch.setattr("zconf._engine.planning.planner.Clock", lambda: FakeClock(time))
    return time


@pytest.fixture
def new_tenant(time):
    """Serves a tenant on a loopback port; keywords are those of Behaviour."""
    with ExitStack() as stack:

        def serve(clock=time, ssl_context=None, **behaviour):
            return stack.enter_context(served(Tenant.new(clock, **behaviour), ssl_context))

        yield serve


@pytest.fixture
def project(tmp_path, monkeypatch, time):
    """A repository whose environment `dev` is on a local tenant."""
    root = tmp_path / "repository"
    root.mkdir()
    monkeypatch.chdir(root)
    project = Project(root)
    project.connect(None)
    return project


@pytest.fixture
def tenant(project, new_tenant):
    """The tenant of `dev`. It accepts duplicates, so only zconf can prevent one."""
    tenant = new_tenant(accept_duplicates=True)
    project.connect(tenant)
    return tenant
