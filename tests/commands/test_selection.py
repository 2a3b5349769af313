import pytest

import zconf
from tests.support.samples import invoice

NAMES = ("Net 10", "Net *", "Net [1]", "zz a/b", "zzTrial")


@pytest.fixture(autouse=True)
def _declared(project, tenant):
    terms = [{"name": name, "intervalNumber": 5} for name in NAMES]
    project.write({"paymentTerms": terms, "unitsOfMeasure": [{"name": "Crate", "precision": 3}]})


@pytest.mark.parametrize(
    ("flags", "names"),
    [
        (["--only", "*"], {*NAMES, "Crate"}),
        (["--only", "paymentTerms/zz*"], {"zz a/b", "zzTrial"}),
        (["--only", "paymentTerms/Net *"], {"Net *"}),
        (["--only", "paymentTerms/Net*"], {"Net 10", "Net *", "Net [1]"}),
        (["--only", "paymentTerms/*[1]"], {"Net [1]"}),
        (["--only", "*/C*"], {"Crate"}),
        (["--only", "units*"], {"Crate"}),
        (["--exclude", "paymentTerms"], {"Crate"}),
        (["--exclude", "paymentTerms/Net *", "--exclude", "*/zz*"], {"Net 10", "Net [1]", "Crate"}),
        (["--only", "paymentTerms/zz*", "--exclude", "paymentTerms/zz a/b"], {"zzTrial"}),
    ],
)
def test_patterns_pick_and_leave_out(project, flags, names):
    planned = project.plan(*flags)
    assert (set(planned.actions), planned.json["warnings"]) == (names, [])


def test_what_is_excluded_is_not_read_written_or_listed(project, tenant):
    project.apply("--exclude", "paymentTerms")
    assert not any(b"payment-terms" in call.content for call in tenant.calls)
    unmanaged = project.plan("--exclude", "paymentTerms/Net 30").json["unmanaged"]
    assert {"kind": "paymentTerms", "name": "Net 30"} not in unmanaged and unmanaged


def test_a_slip_in_a_pattern_is_not_passed_over(project, tenant):
    def errors(*flags):
        return project.errors("apply", "--auto-approve", *flags)

    assert 'Did you mean "paymentTerms"?' in errors("--exclude", "paymentTerm/zz*")
    assert 'Did you mean "zzTrial"?' in errors("--exclude", "paymentTerms/zzTrail")
    assert 'there is no "yy*"' in errors("--only", "paymentTerms/yy*")
    assert "empty name" in errors("--exclude", "paymentTerms/")
    assert "applied whole" in errors("--exclude", "paymentTerms", "--plan", "a.plan.json")
    assert tenant.writes == []
    assert 'there is no "yy*"' in project.plan("--exclude", "paymentTerms/yy*").err
    assert "leaves out all" in project.plan("--only", "paymentTerms", "--exclude", "pay*").err


def test_the_library_takes_both():
    plan = zconf.plan(zconf.load_environment("dev"), only="payment*", exclude=["*/Net*"])
    assert [change.name for change in plan.changes] == ["zz a/b", "zzTrial"]


def test_the_hint_names_the_flag_that_leaves_a_needed_object_out(project, tenant):
    project.connect(tenant, allowDocuments=True)
    documents = {"invoices": [invoice("I", paymentTerm="New")]}
    project.write(documents | {"paymentTerms": [{"name": "New", "intervalNumber": 9}]})
    said = project.errors("plan", "--exclude", "paymentTerms/N*")
    assert '--exclude "paymentTerms/N*" holds it back' in said and "--only" not in said
    said = project.errors("plan", "--only", "invoices")
    assert "Add paymentTerms to --only." in said and "--exclude" not in said


@pytest.mark.parametrize("command", ["plan", "export"])
def test_leaving_everything_out_is_said(project, command):
    assert "it leaves out everything" in project.run(command, "--exclude", "*").err
