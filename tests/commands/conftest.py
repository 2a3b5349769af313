import pytest

from tests.support.fleet import declare, sets


@pytest.fixture
def fleet(project, new_tenant):
    """Three environments and their tenants. Each declares the set FR, with prefixes of its own."""
    project.write(sets("FR", prefix="${code}"), env="base")
    tenants = {name: new_tenant(accept_duplicates=True) for name in ("dev", "staging", "eu/prod")}
    for name, tenant in tenants.items():
        declare(project, tenant, name, name[0].upper())
    return tenants
