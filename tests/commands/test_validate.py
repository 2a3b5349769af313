import pytest

from tests.support.samples import invoice_group, sequence_set


def test_every_mistake_is_reported_in_one_run_with_its_place_and_line(project):
    project.write("""
        sequenceSets:
          - name: FR
            invoce: {prefix: FINV}
          - name: much-too-long-for-zuora
            invoice: {prefix: OK, startNumber: ten}
        """)
    project.write("invoiceGroup: []", "groups.yaml")
    assert project.errors() == (
        'environments/dev/groups.yaml:1:1: error: Unknown key "invoiceGroup" in the file.\n'
        "   1 | invoiceGroup: []\n"
        "     | ^\n"
        '  Did you mean "invoiceGroups"?\n'
        "\n"
        'environments/dev/main.yaml:3:5: error: Unknown key "invoce" in the sequence set "FR".\n'
        "   3 |     invoce: {prefix: FINV}\n"
        "     |     ^\n"
        '  Did you mean "invoice"?\n'
        "\n"
        "environments/dev/main.yaml:4:11: error: name is 23 characters long.\n"
        "   4 |   - name: much-too-long-for-zuora\n"
        "     |           ^\n"
        "  Zuora takes at most 15.\n"
        "\n"
        'environments/dev/main.yaml:5:40: error: invoice.startNumber is "ten", which is not a '
        "whole number.\n"
        "   5 |     invoice: {prefix: OK, startNumber: ten}\n"
        "     |                                        ^\n"
        "  Write digits alone, with no comma, point or space.\n"
        "\n"
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"name": "-FR"}, 'starts with "-"'),
        ({"name": "F_R"}, 'holds "_"'),
        ({"invoice": None}, "invoice is missing"),
        ({"invoice": {"prefix": "_X"}}, 'starts with "_"'),
        ({"invoice": {"prefix": "A/B"}}, 'holds "/"'),
        ({"invoice": {"prefix": "X" * 17}}, "17 characters long"),
        ({"invoice": {"prefix": "TMP-INV-"}}, "Zuora reserves"),
        ({"invoice": {"prefix": "X", "startNumber": 0}}, "Use a number from 1"),
        ({"invoice": {"prefix": "X", "startNumber": 10**20}}, "Use a number from 1"),
        ({"payment": {"prefix": "P-"}}, "Zuora reserves"),
        ({"refund": {"prefix": "R2027"}}, "ends in a digit"),
        ({"creditMemo": {"prefix": "FR-I"}}, "already used for invoices"),
        ({"id": "402892c7"}, "Ids belong to one tenant"),
    ],
)
def test_sequence_set_rules(project, change, message):
    declared = {key: value for key, value in (sequence_set("FR") | change).items() if value}
    project.write({"sequenceSets": [declared]})
    assert message in project.errors()


@pytest.mark.parametrize(
    ("group", "message"),
    [
        (invoice_group("50% off"), 'holds "%"'),
        (invoice_group("x" * 255), "255 characters long"),
        ({"name": "Empty", "meta": {}}, "groups by nothing"),
        (
            {"name": "A", "meta": {"subscriptionGroup": [{"objectType": "Acct", "field": "Name"}]}},
            'is "Acct", not Subscription',
        ),
    ],
)
def test_invoice_group_rules(project, group, message):
    project.write({"invoiceGroups": [group]})
    assert message in project.errors()


def test_an_undocumented_grouping_field_is_a_warning(project):
    project.write({"invoiceGroups": [invoice_group("G", "TermType", "Region__c")]})
    (warning,) = project.run("validate", "--format", "json").json["warnings"]
    assert '"TermType" is not a documented grouping field' in warning["message"]


def test_a_prefix_for_two_document_types_is_found_across_files(project):
    project.write({"sequenceSets": [sequence_set("A", invoice={"prefix": "X"})]}, "a.json")
    project.write({"sequenceSets": [sequence_set("B", debitMemo={"prefix": "X"})]}, "b.json")
    errors = project.errors()
    assert errors.startswith("environments/dev/b.json:")
    assert "environments/dev/a.json:" in errors


@pytest.mark.parametrize(
    ("short", "long", "collision"),
    [
        (("2", 310000300), ("23", 10000300), "2310000300"),
        (("INV", 1), ("INV1", 1), "INV100000001"),
        (("INV", 1), ("INV27", 1), None),  # 2.7 billion documents away
        (("INV", 1), ("INV0", 1), None),
        (("INV", 1), ("INV1-", 1), None),
    ],
)
def test_colliding_prefixes_show_the_number(project, short, long, collision):
    sets = [
        sequence_set(name, invoice={"prefix": prefix, "startNumber": start})
        for name, (prefix, start) in zip("AB", (short, long), strict=True)
    ]
    project.write({"sequenceSets": sets})
    warnings = project.run("validate", "--format", "json").json["warnings"]
    assert [f"the number {collision}," in each["message"] for each in warnings] == (
        [True] if collision else []
    )


def test_the_model_decides_a_type_and_yaml_does_not(project, tenant):
    project.write("""
        sequenceSets:
          - name: NO
            invoice: {prefix: 2026-01-01, startNumber: 00000100}
            creditMemo: {prefix: 007}
            debitMemo: {prefix: 1e3}
        """)
    project.apply()
    live = tenant.named("NO")
    assert live["invoice"] == {"prefix": "2026-01-01", "startNumber": 100}
    assert (live["creditMemo"]["prefix"], live["debitMemo"]["prefix"]) == ("007", "1e3")


def test_bad_input_never_reaches_the_tenant(project, tenant):
    project.write({"sequenceSets": [sequence_set("OK"), {"name": "broken"}]})
    project.apply(code=1)
    assert tenant.calls == []


def test_validate_checks_every_environment_with_no_credentials(project, monkeypatch):
    monkeypatch.delenv("ZUORA_CLIENT_SECRET")
    project.write({"tenant": {"url": "http://127.0.0.1:9"}}, "environment.yaml", "other")
    project.write({"sequenceSets": [{"name": "X"}]}, env="other")
    assert project.run("validate", "--format", "json", code=1).json["environments"] == [
        {"name": "dev", "valid": True, "objects": 0},
        {"name": "other", "valid": False, "objects": None},
    ]
    project.run("validate", "dev")
