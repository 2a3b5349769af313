import pytest


@pytest.fixture
def upsert(project, tenant):
    project.connect(tenant, policy="upsert")


@pytest.fixture
def apply(project):
    """Writes these declarations and applies them. On success, nothing may be left to do."""

    def run(declarations, code=0):
        project.write(declarations)
        outcome = project.apply(code=code)
        if code == 0:
            project.assert_in_sync()
        return outcome

    return run
