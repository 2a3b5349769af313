"""Files that Kubernetes mounts from a ConfigMap."""

import pytest

from tests.support.samples import sequence_set

VERSION = "..2027_01_31_09_30_00.1234567890"


def mount(folder, version=VERSION):
    """Lays out what the folder holds as the kubelet does."""
    entries = list(folder.iterdir())
    (folder / version).mkdir()
    (folder / "..data").symlink_to(version)
    for entry in entries:
        entry.rename(folder / version / entry.name)
        entry.symlink_to(f"..data/{entry.name}")


@pytest.fixture
def layered(project, tenant):
    project.connect(tenant, extends=["../base"])
    project.write({"sequenceSets": [sequence_set("DE")]}, env="base")
    project.write({"sequenceSets": [sequence_set("FR")]})
    project.write({"sequenceSets": [sequence_set("GB")]}, "more/sets.yaml")


@pytest.mark.parametrize("where", [".", "environments", "environments/dev", "environments/base"])
def test_a_config_map_is_read_once_wherever_it_is_mounted(project, layered, where):
    mount(project.root / where)
    for arguments in ([], ["dev"], ["environments/dev"]):
        assert project.plan(*arguments).actions == dict.fromkeys(["DE", "FR", "GB"], "create")
    project.run("validate")


@pytest.mark.parametrize("hidden", [".git", "..secrets", ".2027_01_31_09_30_00.1"])
def test_a_link_named_data_opens_no_other_hidden_folder(project, layered, hidden):
    mount(project.path("more"), hidden)
    assert "symbolic link" in project.errors()


@pytest.mark.parametrize("place", [f".git/{VERSION}", f"{VERSION}/.git", "..2020_01_01_00_00_00.1"])
def test_nor_does_a_dated_folder(project, place):
    secret = project.root / place / "secret.yaml"
    secret.parent.mkdir(parents=True)
    secret.write_text("password: hunter2")
    for home in (project.root, project.root / ".git"):
        if home.exists():
            (home / "..data").symlink_to(VERSION)
    project.path("leak.yaml").symlink_to(secret)
    errors = project.errors()
    assert "symbolic link" in errors and "hunter2" not in errors
