import json
import textwrap

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.project import Project
from tests.support.samples import invoice, invoice_group, sequence_set
from tests.support.tenant import Tenant, served


def test_export_writes_tidy_sorted_yaml_without_ids(project, tenant):
    tenant.add_sets(sequence_set("NO", invoice={"prefix": "007", "startNumber": 12}))
    tenant.add_sets(sequence_set("AT"))
    tenant.by_hand("POST", "/settings/invoice-groups", invoice_group("__DEFAULT__"))
    project.run("export")
    assert project.read("sequence-sets.yaml") == textwrap.dedent("""\
        # yaml-language-server: $schema=../.schemas/declarations.json
        sequenceSets:
          - name: AT
            invoice: {prefix: AT-I, startNumber: 1}
            creditMemo: {prefix: AT-C, startNumber: 1}
            debitMemo: {prefix: AT-D, startNumber: 1}

          - name: DEFAULT
            invoice: {prefix: INV, startNumber: 1}
            creditMemo: {prefix: CM, startNumber: 1}
            debitMemo: {prefix: DM, startNumber: 1}
            payment: {prefix: P-, startNumber: 1}
            refund: {prefix: R-, startNumber: 1}

          - name: "NO"
            invoice: {prefix: "007", startNumber: 12}
            creditMemo: {prefix: NO-C, startNumber: 1}
            debitMemo: {prefix: NO-D, startNumber: 1}
        """)
    assert project.read("invoice-groups.yaml").splitlines()[1:] == [
        "invoiceGroups:",
        "  - name: __DEFAULT__",
        "    meta:",
        "      subscriptionGroup:",
        "        - {objectType: Subscription, field: Name}",
    ]
    assert project.path("../.schemas/declarations.json").exists()
    assert project.plan().json["summary"]["unchanged"] == 4
    assert tenant.writes == []

    before = project.files()
    assert "No file needed a change" in project.run("export").out
    assert project.files() == before


def test_a_default_set_listed_without_payment_or_refund_plans_clean(project, tenant):
    def without_payments(body):
        for each in body["sequenceSets"]:
            each.pop("payment", None)
            each.pop("refund", None)
        return body

    project.run("export")
    tenant.rewrite("GET", "/v1/sequence-sets", without_payments)
    project.assert_in_sync()
    project.path("sequence-sets.yaml").unlink()
    project.run("export")
    assert "payment" not in project.read("sequence-sets.yaml")
    project.assert_in_sync()


def test_only_values_that_differ_are_changed(project, tenant):
    project.connect(tenant, vars={"c": "FR"})
    tenant.add_sets(sequence_set("FR", start=50, creditMemo={"prefix": "AV", "startNumber": 1}))
    before = textwrap.dedent("""\
        # Ours.
        sequenceSets:

        # France
        -   name: ${c}
            invoice:    { prefix: "${c}-I",  startNumber: 00000010 }   # since 2019
            creditMemo:
                prefix: OLD   # ask finance
            debitMemo: {prefix: '${c}-D'}
        # The end.
        """)
    project.write(before)
    project.run("export", "--only", "sequenceSets/FR")
    assert project.read() == before.replace("OLD", "AV")


def test_what_a_layer_declares_is_overridden_not_repeated(project, tenant):
    project.connect(tenant, extends=["../base"])
    base = [sequence_set("DE"), sequence_set("FR", payment={"prefix": "FP"})]
    project.write({"sequenceSets": base}, env="base")
    tenant.add_sets(
        sequence_set("DE"), sequence_set("FR", invoice={"prefix": "FA", "startNumber": 1})
    )
    before = project.read(env="base")
    project.run("export", "--only", "sequenceSets/DE", "--only", "sequenceSets/FR")
    assert project.read("sequence-sets.yaml").splitlines()[1:] == [
        "sequenceSets:",
        "  - name: FR",
        "    invoice: {prefix: FA}",
        "    payment: null",
    ]
    assert project.read(env="base") == before
    project.assert_in_sync()


def test_a_new_object_joins_its_kind_in_order_and_comments_stay_with_theirs(project, tenant):
    tenant.add_sets(*map(sequence_set, ("AT", "FR", "GB")))
    project.write("""
        sequenceSets:  # all of them
          # France
          - {name: FR, invoice: {prefix: FR-I}}  # inline
        invoiceGroups: []  # none yet
        """)
    project.run("export")
    lines = project.read().splitlines()
    assert [line.split()[2] for line in lines if "- name" in line] == ["AT", "DEFAULT", "GB"]
    france = lines.index("  # France")
    assert lines[france + 1].startswith("  - {name: FR,") and lines[france + 1].endswith("# inline")
    assert (lines[0], lines[-1]) == (
        "sequenceSets:  # all of them",
        "invoiceGroups: []  # none yet",
    )
    project.assert_in_sync()


def test_a_list_keeps_the_entries_that_still_match(project, tenant):
    project.connect(tenant, vars={"field": "Name"})
    group = invoice_group("G", "SoldToContactId", "Name")
    tenant.by_hand("POST", "/settings/invoice-groups", group)
    project.write("""
        name: G
        meta:
          orderLineItemGroup:
            - {objectType: OrderLineItem, field: SoldTo}
          subscriptionGroup:
            - {objectType: Subscription, field: "${field}"}  # keep
            - {objectType: Subscription, field: CostCenter__c}
        """)
    project.run("export", "--only", "invoiceGroups")
    assert project.read().splitlines() == [
        "name: G",
        "meta:",
        "  subscriptionGroup:",
        "    - {objectType: Subscription, field: SoldToContactId}",
        '    - {objectType: Subscription, field: "${field}"}  # keep',
    ]


def test_a_shared_anchor_changes_for_one_object_only(project, tenant):
    for name, days in (("A", 10), ("B", 20), ("C", 20)):
        tenant.by_hand("POST", "/settings/payment-terms", {"name": name, "intervalNumber": days})
    project.write("""
        paymentTerms:
          - &usual {name: A, type: NetPaymentTerm, intervalNumber: &days 20, isActive: true}
          - {<<: *usual, name: B}
          - {<<: *usual, name: C, intervalNumber: *days}
        """)
    project.run("export", "--only", "paymentTerms/A")
    project.assert_in_sync()


@pytest.mark.parametrize("indent", [None, 2, "\t"])
def test_json_stays_json(project, tenant, indent):
    tenant.add_sets(sequence_set("FR"))
    declared = {
        "x-note": "\U0001f4b6",
        "sequenceSets": [sequence_set("FR", refund={"prefix": "X"})],
    }
    declared["sequenceSets"][0]["invoice"]["prefix"] = "OLD"
    project.write(json.dumps(declared, indent=indent).encode(), "sets.json")
    project.run("export")
    after = json.loads(project.read("sets.json"))
    assert [each["name"] for each in after["sequenceSets"]] == ["DEFAULT", "FR"]
    assert after["sequenceSets"][1] == sequence_set("FR")


def test_encoding_and_line_endings_are_kept(project, tenant):
    text = "# café\r\nsequenceSets:\r\n  - name: DEFAULT\r\n    invoice: {prefix: OLD}\r\n"
    path = project.write(text.encode("utf-16"))
    project.run("export")
    after = path.read_bytes().decode("utf-16")
    assert after.startswith(text.replace("OLD", "INV"))
    assert after.count("\n") == after.count("\r\n") == 8


def test_out_writes_a_snapshot_or_fills_a_layer(project, tenant):
    project.connect(tenant, extends=["../base"])
    tenant.add_sets(sequence_set("FR"))
    project.write({"sequenceSets": [sequence_set("FR")]}, env="base")
    project.run("export", "--out", "snapshot")
    assert "name: FR" in (project.root / "snapshot/sequence-sets.yaml").read_text()
    project.run("export", "--out", "environments/base")
    assert project.read(env="base").count('"name"') == 1
    assert project.plan().json["summary"]["unchanged"] == 2
    assert [path.name for path in project.path("").iterdir()] == ["environment.yaml"]


def test_what_the_files_cannot_hold_is_named_and_skipped(project, tenant):
    def with_an_old_set(body):
        body["sequenceSets"] += [sequence_set("Old name", id="1")] if body["sequenceSets"] else []
        return body

    tenant.add_sets(sequence_set("FR"), sequence_set("fr"))
    tenant.rewrite("GET", "/v1/sequence-sets", with_an_old_set)
    outcome = project.run("export", "--format", "json")
    assert outcome.json["summary"] == {"added": 1, "changed": 0, "unchanged": 0, "skipped": 3}
    assert '"Old name" is not written' in outcome.err and "more than one" in outcome.err
    project.assert_in_sync()


def test_which_kinds_are_exported(project, new_tenant):
    def exported(*flags):
        written = project.run("export", "--format", "json", *flags).json["objects"]
        return {each["kind"] for each in written}

    tenant = new_tenant(missing_settings=frozenset({"/chart-of-accounts"}))
    tenant.by_hand("POST", "/v1/invoices/batch", {"invoices": [invoice("I1")]})
    project.connect(tenant)
    project.write("paymentTerms: []")
    assert exported() == {"sequenceSets", "paymentTerms"}
    assert exported("--only", "billingRules") == {"billingRules"}
    assert "has no chartOfAccounts, so they are skipped" in project.run("export", "--all").err
    assert "chart-of-accounts" in project.errors("export", "--only", "chartOfAccounts")
    assert "never exported" in project.errors("export", "--only", "invoices")
    assert not any(b"I1" in content for content in project.files().values())


def test_a_file_that_cannot_be_written_leaves_all_as_they_were(project, tenant):
    tenant.by_hand("POST", "/settings/invoice-groups", invoice_group())
    project.path("../.schemas").write_text("in the way")
    before = project.files()
    assert "Cannot write" in project.errors("export")
    assert project.files() == before


TRAPS = ["NO", "null", "007", "1e3", "2026-01-01", "on", "0x1F", "true"]
names = st.sampled_from(TRAPS) | st.from_regex(r"[A-Za-z0-9][A-Za-z0-9-]{0,11}", fullmatch=True)
texts = st.sampled_from(
    [*TRAPS, "${x}", "$${x}", "a: b", "#", "~", "'", '"', "*a", " x "]
) | st.text(st.characters(codec="utf-8"), min_size=1, max_size=20)
fields = st.lists(
    st.sampled_from(["Name", "SoldToContactId", "CostCenter__c"]), min_size=1, max_size=3
)
tenants = st.fixed_dictionaries(
    {
        "sets": st.dictionaries(names, st.integers(1, 10**12), max_size=4),
        "group": st.none() | st.builds(lambda x: invoice_group("__DEFAULT__", *x), fields),
        "profiles": st.dictionaries(
            st.sampled_from(["A", "${b}", "C: d"]) | texts, texts, max_size=3
        ),
    }
)


def fill(tenant, content):
    for name, start in content["sets"].items():
        tenant.add_sets(
            sequence_set(
                name, start, invoice={"prefix": f"{name}-{start % 7}x", "startNumber": start}
            )
        )
    if content["group"]:
        tenant.by_hand("POST", "/settings/invoice-groups", content["group"])
    for name, description in content["profiles"].items():
        profile = {"name": name, "description": description, "locale": "en_US"}
        tenant.by_hand("POST", "/settings/communication-profiles", profile)


@settings(max_examples=25)
@given(first=tenants, second=tenants)
def test_export_then_plan_is_empty_for_any_tenant(tmp_path_factory, monkeypatch, first, second):
    """The second tenant is exported over the first one's files."""
    project = Project(tmp_path_factory.mktemp("repository"))
    monkeypatch.chdir(project.root)
    for content, earlier in ((first, {}), (second, first)):
        with served(Tenant.new(accept_duplicates=True)) as tenant:
            shared = {
                "sets": {name: start + 1 for name, start in earlier.get("sets", {}).items()},
                "profiles": dict.fromkeys(earlier.get("profiles", {}), "changed"),
                "group": content["group"] or earlier.get("group"),
            }
            for key in ("sets", "profiles"):
                known = {name.lower().strip() for name in shared[key]}
                shared[key] |= {
                    k: v for k, v in content[key].items() if k.lower().strip() not in known
                }
            fill(tenant, shared)
            project.connect(tenant)
            project.run(
                "export",
                "--only",
                "sequenceSets",
                "--only",
                "invoiceGroups",
                "--only",
                "communicationProfiles",
            )
            project.assert_in_sync()
            files = project.files()
            project.run("export")
            assert project.files() == files


styles = st.fixed_dictionaries(
    {
        "default_flow_style": st.sampled_from([False, True, None]),
        "default_style": st.sampled_from([None, '"', "'", "|"]),
        "indent": st.integers(2, 5),
        "width": st.sampled_from([20, 200]),
        "sort_keys": st.booleans(),
        "explicit_start": st.booleans(),
        "explicit_end": st.booleans(),
    }
)


@settings(max_examples=40)
@given(style=styles, declared=fields, live=fields, has_comments=st.booleans())
def test_any_layout_of_yaml_can_be_edited(project, style, declared, live, has_comments):
    tenant = Tenant.new()
    tenant.add_sets(
        sequence_set("AT"), sequence_set("FR", refund={"prefix": "X", "startNumber": 1})
    )
    tenant.by_hand("POST", "/settings/invoice-groups", invoice_group("G", *live))
    old = {"prefix": "OLD"}  # twice, so that it gets an anchor
    document = {
        "x-old": old,
        "sequenceSets": [{"payment": {"prefix": "FP"}, **sequence_set("FR", invoice=old)}],
        "invoiceGroups": [invoice_group("G", *declared)],
        "billingRules": {"timeOfDailyInvoice": 3},
    }
    text = yaml.safe_dump(document, **style)
    if has_comments and style["default_style"] != "|":
        text = text.replace(":\n", ":  # why\n")
    project.write(text.encode())
    with served(tenant):
        project.connect(tenant)
        project.run("export")
        project.assert_in_sync()
    assert yaml.safe_load(project.read())["x-old"] == old
    assert project.read().count("# why") >= text.count("# why") - 1  # one may go with `payment`


def test_an_edit_that_would_misstate_an_object_is_not_written(project, tenant, monkeypatch):
    """The editor is made to slip, and the result is still a valid file."""
    from zconf._config.editing.draft import Draft

    tenant.add_sets(sequence_set("FR", start=7))
    project.write({"sequenceSets": [sequence_set("FR", invoice={"prefix": "X", "startNumber": 7})]})
    content = Draft.content
    monkeypatch.setattr(Draft, "content", lambda draft: content(draft).replace(b"FR-C", b"FR-X"))
    before = project.files()
    assert 'would misstate the sequence set "FR"' in project.errors("export")
    assert project.files() == before
