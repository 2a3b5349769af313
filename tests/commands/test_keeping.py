"""What is meant to differ between environments stays."""

import pytest

from tests.support.samples import invoice_group, sequence_set

BASE = """
    sequenceSets:
      - name: FR
        invoice: {prefix: FINV}
        creditMemo: {prefix: FR-C}
        debitMemo: {prefix: FR-D}
    """
OVERRIDE = """
    sequenceSets:
      - name: FR
        # So that they never look real.
        invoice: {prefix: STG-INV, startNumber: 500}
    """


@pytest.fixture
def staging(project, tenant, new_tenant):
    staging = new_tenant()

    def settle(dev=None, **settings):
        project.connect(tenant, extends=["../base"], policy="upsert", **dev or {})
        project.connect(staging, "staging", extends=["../base"], policy="upsert", **settings)

    project.write(BASE, env="base")
    staging.settle = settle
    settle()
    return staging


def apply_both(project):
    project.apply("dev")
    project.apply("staging")


def promote(project, *flags, code=0):
    outcome = project.run("promote", "dev", "staging", "--format", "json", *flags, code=code)
    return outcome.json["promotion"]


def kept(promotion):
    return [(x["path"], x["to"], x["reason"], x["file"], x["line"]) for x in promotion["kept"]]


def change_set(tenant, **prefixes):
    body = {key: {"prefix": prefix, "startNumber": 1} for key, prefix in prefixes.items()}
    tenant.by_hand("PUT", f"/v1/sequence-sets/{tenant.named('FR')['id']}", body)


def add_term(tenant, name, days=7, **fields):
    body = {"name": name, "intervalNumber": days, **fields}
    return tenant.by_hand("POST", "/settings/payment-terms", body)


def test_an_override_stays_while_its_neighbour_travels(project, tenant, staging):
    project.write(OVERRIDE, env="staging")
    apply_both(project)
    before = project.read(env="staging")
    shown = project.run("promote", "dev", "staging").out
    assert 'invoice.prefix stays "STG-INV", not "FINV"' in shown
    assert "it overrides environments/base (environments/staging/main.yaml:4:" in shown
    assert project.read(env="staging") == before

    change_set(tenant, creditMemo="AV")
    place = ("environments/staging/main.yaml", 4)
    assert kept(promote(project)) == [("invoice.prefix", "STG-INV", "override", *place)]
    assert project.read(env="staging") == before + "    creditMemo: {prefix: AV}\n"


@pytest.mark.parametrize("flags", [[], ["--overwrite"]])
def test_a_replaced_value_is_shown_with_its_line(project, tenant, staging, flags):
    project.write(OVERRIDE, env="staging")
    apply_both(project)
    if not flags:
        change_set(tenant, invoice="NEW")
    shown = project.run("promote", "dev", "staging", *flags).out
    new = "FINV" if flags else "NEW"
    assert f'"STG-INV" -> "{new}"  (line 4)' in shown and "Kept" not in shown
    assert f"{{prefix: {new}, startNumber: 1}}" in project.read(env="staging")


def test_so_it_is_in_a_pull_requests_comment(project, tenant, staging):
    project.write(OVERRIDE, env="staging")
    apply_both(project)
    shown = project.run("promote", "dev", "staging", "--overwrite", "--format", "markdown").out
    assert '"STG-INV" -> "FINV"  (line 4)' in shown


def test_an_override_may_be_in_a_layer_of_its_own_or_be_a_null(project, tenant, staging):
    project.write(BASE + "    payment: {prefix: FP}\n", env="base")
    project.write(OVERRIDE + "    payment: null\n", env="test")
    project.connect(staging, "staging", extends=["../base", "../test"])
    apply_both(project)
    promotion = promote(project)
    assert [each[:4] for each in kept(promotion)] == [
        ("invoice.prefix", "STG-INV", "override", "environments/test/main.yaml"),
        ("payment.prefix", None, "override", "environments/test/main.yaml"),
    ]
    assert promotion["files"] == []


def test_a_variable_of_the_target_stays_until_overwritten(project, tenant, staging):
    staging.settle(vars={"hour": "4"})
    project.write("billingRules:\n  timeOfDailyInvoice: ${hour}\n", env="staging")
    project.apply("staging")
    tenant.by_hand(
        "PUT", "/settings/billing-rules", {"timeOfDailyInvoice": 9, "invoiceSplit": True}
    )
    assert [x[:3] for x in kept(promote(project))] == [("timeOfDailyInvoice", 4, "variable")]
    assert project.read(env="staging").endswith("${hour}\n  invoiceSplit: true\n")
    assert promote(project, "--overwrite")["kept"] == []
    assert "timeOfDailyInvoice: 9" in project.read(env="staging")


@pytest.mark.parametrize("home", ["dev", "staging", "base"])
def test_keep_holds_against_overwrite_and_diff_only_notes_it(project, tenant, staging, home):
    entries = {"keep": ["sequenceSets/*/invoice.prefix", "billingRules/timeOfDailyInvoice"]}
    if home == "base":
        project.write(entries, "environment.yaml", "base")
    else:
        staging.settle(**({"dev": entries} if home == "dev" else entries))
    project.write(OVERRIDE, env="staging")
    apply_both(project)
    tenant.by_hand("PUT", "/settings/billing-rules", {"timeOfDailyInvoice": 9})
    promotion = promote(project, "--all", "--overwrite")
    assert promotion["files"] == []
    place = ("keep", f"environments/{home}/environment.yaml")
    assert [each[2:4] for each in kept(promotion)] == [place, place]

    compare = ("diff", "dev", "staging", "--all", "--detailed-exitcode")
    assert '"STG-INV" in staging, and is kept' in project.run(*compare).out
    change_set(tenant, creditMemo="AV")
    found = project.run(*compare, "--format", "json", code=2).json
    assert [x["path"] for x in found["differences"][0]["diff"]] == ["creditMemo.prefix"]
    assert [x["path"] for x in found["kept"]] == ["invoice.prefix", "timeOfDailyInvoice"]


def test_a_kept_value_that_only_the_tenant_has_stays_too(project, tenant, staging):
    staging.settle(keep=["paymentTerms/a/b/isActive", "sequenceSets/DE/*.prefix"])
    add_term(tenant, "a/b", 10)
    add_term(staging, "a/b", 20, isActive=False)
    tenant.add_sets(sequence_set("DE", payment={"prefix": "DP", "startNumber": 1}))
    staging.add_sets(sequence_set("DE", invoice={"prefix": "OWN", "startNumber": 8}))
    before = staging.named("DE")
    promote(project, "--all", "--apply", "--auto-approve")
    term = staging.named("a/b", "payment-terms")
    assert (term["intervalNumber"], term["isActive"]) == (10, False)
    assert "isActive" not in project.read("payment-terms.yaml", "staging")
    assert staging.named("DE") == before


def test_a_kept_prefix_that_is_not_set_is_not_given_a_number(project, tenant, staging):
    staging.settle(keep=["sequenceSets/*/payment.prefix"])
    apply_both(project)
    change_set(tenant, payment="FP", creditMemo="AV")
    promote(project)
    written = project.read("sequence-sets.yaml", "staging")
    assert "AV" in written and "payment" not in written


def test_a_new_object_has_nothing_to_keep(project, tenant, staging):
    staging.settle(keep=["sequenceSets/*/invoice"])
    tenant.add_sets(sequence_set("DE"))
    assert "no invoice.prefix of its own to keep" in project.run("promote", "dev", "staging").err
    assert "DE-I" in project.read("sequence-sets.yaml", "staging")


def test_an_expression_travels_if_the_target_can_fill_it_in(project, tenant, staging):
    staging.settle({"vars": {"env": "DEV", "days": "10", "field": "Name"}})
    declared = {
        "sequenceSets": [sequence_set("DE", invoice={"prefix": "${env}-I", "startNumber": 30})],
        "paymentTerms": [{"name": "${env} term", "intervalNumber": "${days}"}],
        "invoiceGroups": [invoice_group("G", "SoldToContactId", "${field}")],
    }
    project.write(declared)
    project.apply("dev")
    before = project.files()
    problems = project.errors("promote", "dev", "staging")
    assert all(f'no value for the variable "{x}"' in problems for x in ("env", "days", "field"))
    assert project.files() == before

    own = {"env": "STG", "days": "20", "field": "Name"}
    staging.settle({"vars": {"env": "DEV", "days": "10", "field": "Name"}}, vars=own)
    promote(project, "--apply", "--auto-approve")
    assert '{prefix: "${env}-I", startNumber: 30}' in project.read("sequence-sets.yaml", "staging")
    assert '"${field}"' in project.read("invoice-groups.yaml", "staging")
    assert staging.named("DE")["invoice"] == {"prefix": "STG-I", "startNumber": 30}
    assert staging.named("DEV term", "payment-terms")["intervalNumber"] == 20
    assert promote(project)["files"] == promote(project, "--overwrite")["files"] == []


def test_an_expression_does_not_take_the_place_of_a_kept_value(project, tenant, staging):
    staging.settle({"vars": {"env": "DEV"}}, vars={"env": "STG"}, keep=["sequenceSets/DE/invoice"])
    project.write({"sequenceSets": [sequence_set("DE", invoice={"prefix": "${env}-I"})]})
    project.apply("dev")
    own = {"invoice": "STG-I", "creditMemo": "OLD"}
    parts = {key: {"prefix": prefix, "startNumber": 1} for key, prefix in own.items()}
    staging.add_sets(sequence_set("DE", **parts))
    promote(project)
    written = project.read("sequence-sets.yaml", "staging")
    assert "STG-I" in written and "${env}" not in written


def test_an_expression_that_the_tenant_has_left_behind_does_not(project, tenant, staging):
    staging.settle({"vars": {"days": "10"}})
    project.write({"paymentTerms": [{"name": "T", "intervalNumber": "${days}"}]})
    add_term(tenant, "T", 11)
    said = project.run("promote", "dev", "staging").err
    assert 'is declared as "${days}", which comes to "10"' in said
    assert "intervalNumber: 11" in project.read("payment-terms.yaml", "staging")


def test_a_new_prefix_starts_where_the_files_say(project, tenant, staging):
    memo = {"prefix": "DE-C"}
    project.write({"sequenceSets": [sequence_set("DE", start=100, creditMemo=memo)]})
    tenant.add_sets(sequence_set("DE", start=7342))
    outcome = project.run("promote", "dev", "staging", "--apply", "--auto-approve")
    starts = [staging.named("DE")[key]["startNumber"] for key in ("invoice", "creditMemo")]
    assert starts == [100, 1]
    assert outcome.err.count("7342") == 1 and '"DE-C"' in outcome.err


def test_the_number_declared_for_another_prefix_is_not_its_start(project, tenant, staging):
    project.write({"sequenceSets": [sequence_set("DE", start=100)]})
    tenant.add_sets(sequence_set("DE", start=100, invoice={"prefix": "NEW", "startNumber": 7}))
    promote(project, "--apply", "--auto-approve")
    assert staging.named("DE")["invoice"] == {"prefix": "NEW", "startNumber": 1}


def test_what_is_ignored_is_never_exported_compared_or_promoted(project, tenant, staging):
    staging.settle({"ignore": ["paymentTerms/zz*"]}, ignore=["unitsOfMeasure"])
    apply_both(project)
    add_term(tenant, "zzTrial")
    add_term(staging, "zzOther")
    tenant.by_hand("POST", "/settings/units-of-measure", {"name": "Crate", "precision": 0})
    shown = project.run("diff", "dev", "staging", "--all", "--detailed-exitcode", "--strict").out
    assert "ignore leaves out 2 objects" in shown
    assert promote(project, "--only", "*")["files"] == []
    project.run("export", "dev", "--only", "paymentTerms")
    assert "zz" not in project.read("payment-terms.yaml")
    for picked in ("paymentTerms/zzTrial", "unitsOfMeasure"):
        assert "leaves out" in project.errors("promote", "dev", "staging", "--only", picked)


def test_exclude_holds_an_object_back(project, tenant, staging):
    add_term(tenant, "Trial")
    add_term(tenant, "Net 7")
    promotion = promote(project, "--only", "*", "--exclude", "paymentTerms/Trial")
    assert [each["name"] for each in promotion["objects"]] == ["Net 7"]


@pytest.mark.parametrize(
    ("key", "entry", "said"),
    [
        ("keep", "sequenceSet/*/invoice.prefix", 'Did you mean "sequenceSets"?'),
        ("keep", "sequenceSets/*/invoice.prefx", 'Did you mean "invoice.prefix"?'),
        ("keep", "billingRules/timeOfDailyInvoices", 'Did you mean "timeOfDailyInvoice"?'),
        ("keep", "paymentTerms/Net 30", "Write KIND/NAME/FIELD"),
        ("keep", "billingRules", "Write KIND/FIELD"),
        ("keep", "invoices/*/comments", "never compared"),
        ("ignore", "paymentTerm/zz*", 'Did you mean "paymentTerms"?'),
    ],
)
def test_an_entry_that_names_no_kind_or_field_is_an_error(project, key, entry, said):
    project.connect(None, **{key: [entry]})
    problems = project.errors()
    assert said in problems and "environments/dev/environment.yaml:" in problems


def test_the_tenants_settle_what_zconf_does_not_know(project, new_tenant):
    newer = {"/billing-rules": {"zigzag": {"type": "boolean", "default": True}}}
    project.connect(new_tenant(extra_settings_fields=newer), keep=["billingRules/zigzag"])
    project.connect(None, "staging")
    compare = ("diff", "dev", "staging", "--all")
    project.run(*compare, "--detailed-exitcode")
    project.connect(None, keep=["billingRules/zigzag", "paymentTerms/Net 31/isActive"])
    problems = project.errors(*compare)
    assert 'have a field "zigzag"' in problems and 'Did you mean "Net 30"?' in problems


def test_an_object_asked_for_by_name_must_be_carried(project, tenant, staging):
    project.run("export", "staging", "--only", "paymentTerms")
    new = add_term(tenant, "Net 7")
    tenant.by_hand("PUT", f"/settings/payment-terms/{new['id']}", {"isDefault": True})
    add_term(staging, "Local")
    before = project.files()
    arguments = ("promote", "dev", "staging", "--only")
    assert "use --only paymentTerms." in project.errors(*arguments, "paymentTerms/Net 7")
    assert "dev does not have it" in project.errors(*arguments, "paymentTerms/Local")
    assert project.files() == before
    project.run(*arguments, "paymentTerms", "--apply", "--auto-approve")
    assert staging.named("Net 7", "payment-terms")["isDefault"]


@pytest.mark.parametrize("command", ["diff", "promote"])
def test_one_tenant_under_two_names_is_refused(project, new_tenant, command):
    project.connect(None, "same", {"local": "../dev/.zconf/dev.db"})
    assert "are the same tenant" in project.errors(command, "dev", "same")
    project.connect(None, "other", {"local": ".zconf/dev.db"})
    project.run(command, "dev", "other")

    tenant = new_tenant(tenant_id="7")
    project.connect(tenant)
    project.connect(tenant, "same")
    assert "are the same tenant" in project.errors(command, "dev", "same")
    project.connect(tenant, "other", {"orgIds": ["a"]})
    project.run(command, "dev", "other")
    project.connect(new_tenant(tenant_id="7"), "other")
    project.run(command, "dev", "other")
