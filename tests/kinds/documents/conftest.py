import pytest


@pytest.fixture(autouse=True)
def _documents_allowed(project, tenant):
    project.connect(tenant, allowDocuments=True)
