import pytest

from tests.support.samples import invoice, invoice_group, sequence_set


@pytest.fixture
def prod(project, tenant, new_tenant):
    prod = new_tenant(accept_duplicates=True)
    project.connect(prod, "prod", policy="upsert")
    return prod


def test_diff_compares_by_name(project, tenant, prod):
    tenant.add_sets(sequence_set("AT"), sequence_set("DE", start=9), sequence_set("FR"))
    changed = sequence_set("FR", invoice={"prefix": "FA", "startNumber": 1})
    prod.add_sets(sequence_set("DE"), changed, sequence_set("GB"))
    found = project.run("diff", "dev", "prod", "--format", "json", "--detailed-exitcode", code=2)
    assert [(x["name"], x["status"], x["diff"]) for x in found.json["differences"]] == [
        ("AT", "only-from", []),
        ("FR", "different", [{"path": "invoice.prefix", "from": "FR-I", "to": "FA"}]),
        ("GB", "only-to", []),
    ]
    text = project.run("diff", "dev", "prod").out
    assert 'invoice.prefix  "FR-I" in dev, "FA" in prod' in text
    assert "invoice.startNumber is 9 in dev, 1 in prod, which is not a difference" in text
    assert tenant.writes == prod.writes == []


def test_each_tenant_gets_only_its_own_credentials(project, tenant, prod, monkeypatch):
    monkeypatch.setenv("PROD_ID", "another-client")
    monkeypatch.setenv("PROD_SECRET", "another-secret")
    project.connect(prod, "prod", {"clientIdEnv": "PROD_ID", "clientSecretEnv": "PROD_SECRET"})
    assert "Signing in failed" in project.errors("diff", "dev", "prod")
    assert b"another-secret" in prod.calls[0].content
    assert not any(b"another" in call.content for call in tenant.calls)


def test_promote_writes_files_and_only_apply_touches_the_tenant(project, tenant, prod):
    tenant.add_sets(sequence_set("FR", start=10))
    tenant.by_hand("POST", "/settings/invoice-groups", invoice_group("G"))
    tenant.by_hand("POST", "/v1/invoices/batch", {"invoices": [invoice("SANDBOX1")]})
    shown = project.run("promote", "dev", "prod").out
    assert "environments/prod/sequence-sets.yaml" in shown and "Plan: 2 to create" in shown
    assert prod.writes == []
    written = project.read("sequence-sets.yaml", "prod") + project.read(
        "invoice-groups.yaml", "prod"
    )
    assert "id:" not in written and "DEFAULT" not in written and "SANDBOX1" not in written

    assert "no terminal" in project.errors("promote", "dev", "prod", "--apply")
    applied = project.run("promote", "dev", "prod", "--apply", "--auto-approve", "--format", "json")
    assert applied.outcomes == {"FR": "created", "G": "created"}
    assert applied.json["promotion"]["from"]["environment"] == "dev"
    assert prod.objects("invoices") == []
    project.run("diff", "dev", "prod", "--detailed-exitcode")


def test_a_prefix_that_the_target_has_keeps_its_start_number(project, tenant, prod):
    tenant.add_sets(sequence_set("FR", start=900, creditMemo={"prefix": "AV", "startNumber": 5}))
    tenant.add_sets(sequence_set("BE", invoice={"prefix": "SHARED", "startNumber": 900}))
    prod.add_sets(sequence_set("FR", start=40))
    prod.add_sets(sequence_set("LU", invoice={"prefix": "SHARED", "startNumber": 7}))
    project.run("promote", "dev", "prod", "--apply", "--auto-approve")
    france = prod.named("FR")
    assert france["invoice"] == {"prefix": "FR-I", "startNumber": 40}
    assert france["creditMemo"] == {"prefix": "AV", "startNumber": 1}
    assert prod.named("BE")["invoice"] == {"prefix": "SHARED", "startNumber": 7}


def test_what_a_shared_layer_already_says_is_not_written_again(project, tenant, prod):
    project.write({"sequenceSets": [sequence_set("FR")]}, env="base")
    project.connect(prod, "prod", extends=["../base"])
    tenant.add_sets(sequence_set("FR", start=77))
    outcome = project.run("promote", "dev", "prod", "--format", "json")
    assert (outcome.json["promotion"]["files"], outcome.actions) == ([], {"FR": "create"})


def test_under_create_only_a_difference_is_drift(project, tenant, prod):
    project.connect(prod, "prod")
    tenant.add_sets(sequence_set("FR", invoice={"prefix": "FA", "startNumber": 1}))
    prod.add_sets(sequence_set("FR"))
    project.run("promote", "dev", "prod", "--apply", "--auto-approve", code=3)
    assert prod.writes == []


def test_only_limits_the_files_and_the_plan(project, tenant, prod):
    tenant.add_sets(sequence_set("DE"), sequence_set("FR"))
    project.write({"invoiceGroups": [invoice_group()]}, env="prod")
    arguments = ("promote", "dev", "prod", "--format", "json", "--only")
    assert project.run(*arguments, "sequenceSets/DEFAULT").actions == {}
    assert project.run(*arguments, "sequenceSets/FR").actions == {"FR": "create"}
    assert "DE" not in project.read("sequence-sets.yaml", "prod")


def test_a_kind_that_a_tenant_lacks_is_skipped_unless_asked_for(project, tenant, new_tenant):
    project.connect(new_tenant(features=frozenset({"InvoiceSettlement"})), "prod")
    tenant.by_hand("POST", "/settings/invoice-groups", invoice_group())
    outcome = project.run("promote", "dev", "prod")
    assert "prod has no invoiceGroups" in outcome.err
    assert "No file needed a change" in outcome.out
    assert "invoice-groups" in project.errors("diff", "dev", "prod", "--only", "invoiceGroups")


def test_a_field_that_the_target_lacks_is_named_and_left_out(project, new_tenant, prod):
    newer = {"/billing-rules": {"brandNew": {"type": "boolean", "default": True}}}
    project.connect(new_tenant(extra_settings_fields=newer))
    outcome = project.run("promote", "dev", "prod", "--only", "billingRules")
    assert "prod takes no brandNew" in outcome.err


def test_promoting_to_itself_is_refused(project, tenant):
    assert "the same environment" in project.errors("promote", "dev", "dev")


@pytest.mark.parametrize("output_format", ["text", "markdown"])
def test_what_was_skipped_is_named_and_is_no_match(project, tenant, prod, output_format):
    tenant.add_sets(sequence_set("FR"))
    prod.add_sets(sequence_set("FR"), sequence_set("FX") | {"name": "FR"})
    line = 'sequence set "FR" skipped: more than one has this name in prod'
    for command in ("diff dev prod", "promote dev prod", "export prod"):
        shown = project.run(*command.split(), "--format", output_format).out
        assert line in shown and "1 skipped" in shown and "No differences" not in shown
    found = project.run("diff", "dev", "prod", "--detailed-exitcode", "--format", "json", code=2)
    assert found.json["summary"]["skipped"] == 1
    assert found.json["skipped"] == [
        {"kind": "sequenceSets", "name": "FR", "reason": "ambiguous", "environment": "prod"}
    ]


def test_so_is_a_kind_that_only_one_tenant_has(project, tenant, new_tenant):
    project.connect(new_tenant(features=frozenset({"InvoiceSettlement"})), "prod")
    shown = project.run("diff", "dev", "prod", "--detailed-exitcode", code=2).out
    assert "invoiceGroups skipped: the tenant of prod does not support them" in shown
    project.connect(new_tenant(features=frozenset({"InvoiceSettlement"})))
    project.run("diff", "dev", "prod", "--detailed-exitcode")


def test_long_field_names_keep_the_columns(project, tenant, prod):
    long = "copyBillingAttributesFromAccountForStandaloneInvoice"
    tenant.by_hand("PUT", "/settings/billing-rules", {long: True, "invoiceSplit": True})
    rows = project.run("diff", "dev", "prod", "--only", "billingRules").out.splitlines()
    first, second = (row.index("true in dev") for row in rows if "true in dev" in row)
    assert first == second
