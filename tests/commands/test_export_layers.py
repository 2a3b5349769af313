"""Exporting into a layer or a snapshot, pruning, and what a client may not read."""

import textwrap

import pytest

from tests.support.samples import sequence_set

INTO_BASE = ("export", "dev", "--out", "environments/base", "--only", "sequenceSets/FR")
TERMS = ("export", "--only", "paymentTerms")


def numbered(prefix, start=1):
    return sequence_set("FR", invoice={"prefix": prefix, "startNumber": start})


def test_a_variable_in_a_layer_is_never_overwritten(project, tenant):
    project.connect(tenant, extends=["../base"], vars={"year": "2026"})
    project.write({"sequenceSets": [numbered("FA${year}-", 50)]}, env="base")
    tenant.add_sets(numbered("FA2027-", 1))
    before = project.files()
    assert "run `zconf export dev --only sequenceSets/FR`" in project.errors(*INTO_BASE)
    assert project.files() == before

    project.run("export", "dev", "--only", "sequenceSets/FR")
    assert '"FA${year}-", which stays: dev overrides it' in project.run(*INTO_BASE).err
    assert (
        project.path("main.yaml", "base").read_bytes() == before[project.path("main.yaml", "base")]
    )
    project.assert_in_sync()


def test_nor_in_a_layer_that_only_others_extend(project, tenant):
    project.connect(tenant, vars={"year": "2026"})
    project.write({"sequenceSets": [numbered("FA${year}-")]}, env="base")
    tenant.add_sets(numbered("FA2027-"))
    assert "edit it by hand" in project.errors(*INTO_BASE)


@pytest.mark.parametrize("has_settings", [False, True])
def test_var_applies_with_out(project, tenant, has_settings):
    project.write({"sequenceSets": [numbered("FA${year}-")]}, env="base")
    if has_settings:
        project.write({"vars": {"year": "2026"}}, "environment.yaml", "base")
    tenant.add_sets(numbered("FA2027-"))
    outcome = project.run(*INTO_BASE, "--var", "year=2027")
    assert "No file needed a change" in outcome.out and "--var" not in outcome.err


def test_writing_a_field_that_the_environment_overrides_says_so(project, tenant):
    project.connect(tenant, extends=["../base"])
    project.write({"sequenceSets": [numbered("FINV")]}, env="base")
    project.write({"sequenceSets": [{"name": "FR", "invoice": {"prefix": "OWN"}}]})
    tenant.add_sets(numbered("NEW"))
    warned = project.run(*INTO_BASE).err
    assert "dev overrides invoice.prefix" in warned and "changes nothing" in warned
    assert "NEW" in project.read(env="base")


def test_what_the_tenant_no_longer_has_is_listed_or_pruned(project, tenant):
    project.connect(tenant, ignore=["paymentTerms/zz*"])
    project.run(*TERMS)
    exported = project.read("payment-terms.yaml")
    gone = "  # Until 2025.\n  - {name: Gone, intervalNumber: 1}\n"
    kept = "  - {name: zzPlanned}\n  - {name: Spared}\n"
    project.write((exported + gone + kept).encode(), "payment-terms.yaml")
    before = project.files()
    flags = (*TERMS, "--exclude", "paymentTerms/Spared")
    assert 'payment term "Gone" (environments/dev/payment-terms.yaml:' in project.run(*flags).out
    assert [x["name"] for x in project.run(*flags, "--format", "json").json["stale"]] == ["Gone"]
    assert project.files() == before

    pruned = project.run(*flags, "--prune", "--format", "json").json
    assert [(x["name"], x["action"]) for x in pruned["objects"]] == [("Gone", "removed")]
    assert (pruned["summary"]["removed"], pruned["stale"]) == (1, [])
    assert project.read("payment-terms.yaml") == exported + kept


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("invoiceGroups:  # ours\n  - name: G\n    meta: @\n", "invoiceGroups: []  # ours\n"),
        ("invoiceGroups: [{name: G, meta: @}, {name: H, meta: @}]\n", "invoiceGroups: []\n"),
        ("name: G\nmeta: @\n", "invoiceGroups: []\n"),
        (
            "x-g: &g {name: G, meta: @}\ninvoiceGroups:\n  - *g\n",
            "x-g: &g {name: G, meta: @}\ninvoiceGroups: []\n",
        ),
    ],
)
def test_the_last_of_a_kind_leaves_an_empty_list(project, tenant, before, after):
    meta = "{subscriptionGroup: [{objectType: Subscription, field: Name}]}"
    project.write(before.replace("@", meta))
    project.run("export", "--only", "invoiceGroups", "--prune")
    assert project.read() == after.replace("@", meta)


def test_a_pruned_snapshot_is_true(project, tenant):
    snapshot = project.root / "snapshot"
    snapshot.mkdir()
    (snapshot / "old.yaml").write_text("paymentTerms:\n  - {name: net 30, isDefault: true}\n")
    project.run("export", "--out", "snapshot", "--prune", "--strict")
    text = (snapshot / "old.yaml").read_text()
    assert "net 30" not in text and "Net 30" in text


def test_prune_touches_only_the_written_folder(project, tenant):
    project.connect(tenant, extends=["../base"])
    project.write({"sequenceSets": [numbered("FINV")]}, env="base")
    override = textwrap.dedent("sequenceSets:\n  - {name: FR, creditMemo: {prefix: OWN}}\n")
    project.write(override)
    before = project.files()
    assert "invoice is missing" in project.errors(*INTO_BASE, "--prune")
    assert project.files() == before
    stale = project.run("export", "--prune", "--format", "json").json["stale"]
    assert [each["file"] for each in stale] == ["environments/base/main.yaml"]
    assert "OWN" not in project.read() and "FINV" in project.read(env="base")


@pytest.fixture
def guarded(project, new_tenant):
    project.connect(new_tenant(forbidden_paths=frozenset({"/settings/chart-of-accounts"})))
    project.connect(None, "prod")


@pytest.mark.parametrize("command", ["export dev", "diff dev prod", "promote dev prod"])
def test_one_forbidden_kind_does_not_stop_the_rest(project, guarded, command):
    everything = (*command.split(), "--all")
    shown = project.run(*everything).out
    assert "chartOfAccounts skipped" in shown and "Manage Finance Settings" in shown
    strict = project.run(*everything, "--strict", "--format", "json", code=1).json
    skipped = strict.get("promotion", strict)["skipped"]
    assert ("chartOfAccounts", "forbidden") in [(x["kind"], x["reason"]) for x in skipped]
    assert "--strict" in strict["errors"][0]["message"]
    project.run(*command.split(), "--only", "paymentTerms", "--strict")

    assert "Manage Finance" in project.errors(*command.split(), "--only", "chartOfAccounts")
    project.write("chartOfAccounts: []")
    assert "Manage Finance" in project.errors(*everything)


def test_strict_applies_nothing(project, tenant, new_tenant):
    prod = new_tenant()
    project.connect(prod, "prod")
    tenant.add_sets(sequence_set("DE"), sequence_set("FR"), sequence_set("FX") | {"name": "FR"})
    project.errors("promote", "dev", "prod", "--strict", "--apply", "--auto-approve")
    assert prod.writes == []


def test_a_client_that_may_read_nothing_is_an_error(project, new_tenant):
    project.connect(new_tenant(forbidden_paths=frozenset({"/settings", "/v1"})))
    assert "user role" in project.errors("export")
