"""The example with every kind of setting, from an empty tenant to a second one."""

import shlex

from tests.product.test_examples import EXAMPLES, commands_in, copy
from zconf._kinds.contract.capabilities import Portable
from zconf._kinds.registry import all_kinds

EXAMPLE = EXAMPLES / "every-setting"
SETTINGS = {
    kind.key
    for kind in all_kinds()
    if isinstance(kind, Portable) and (kind.is_in_all or kind.is_local)
}


def test_it_is_built_exported_and_promoted(project):
    copy(EXAMPLE, project)
    assert project.run("validate", "dev").err == ""
    keys = {key for path in project.path("").glob("*.yaml") for key in _keys(path.read_text())}
    assert keys >= SETTINGS
    outputs = [project.run(*shlex.split(x)[1:]).out for x in commands_in(EXAMPLE / "README.md")]
    assert not any("skipped" in output for output in outputs)
    assert outputs[-1].splitlines()[-1].startswith("No differences")
    assert "Development" not in "".join(
        path.read_text() for path in project.path("", "production").glob("*.yaml")
    )


def test_a_plan_of_it_in_sync_takes_few_calls(project, new_tenant):
    copy(EXAMPLE, project)
    tenant = new_tenant()
    project.connect(tenant, policy="upsert", allowCustomFieldWrites=True)
    project.apply("dev")
    tenant.calls.clear()
    project.assert_in_sync("dev")
    templates_and_periods = 6
    assert len(tenant.calls) <= 15 + templates_and_periods


def _keys(text):
    return (line.partition(":")[0] for line in text.splitlines() if line[:1].isalpha())
