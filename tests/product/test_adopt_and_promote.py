"""What the example's page says of each step is so."""

import shlex

import yaml

from tests.product.test_examples import EXAMPLES, commands_in, copy

EXAMPLE = EXAMPLES / "adopt-and-promote"


def run(project, line):
    command, _, file = line.partition(" > ")
    outcome = project.run(*shlex.split(command)[1:])
    if file:
        (project.root / file).write_text(outcome.out)
    return outcome


def test_production_gets_what_was_meant_and_no_more(project):
    copy(EXAMPLE, project)
    runs = {x: run(project, x) for x in commands_in(EXAMPLE / "README.md")}

    first = runs["zconf promote dev staging --exclude paymentTerms/Pilot"]
    assert 'invoice.prefix stays "STG-INV", not "FINV"' in first.out
    assert "timeOfDailyInvoice stays 2, not 14" in first.out
    assert '"KRE"' in first.err and "has reached 58" in first.err
    assert "STG-INV}  # so that" in project.read("settings.yaml", "staging")
    assert '"FAK${year}-"' in project.read("sequence-sets.yaml", "production")

    assert "renamedFrom: Nett 25" in project.read("payment-terms.yaml", "production")
    undone = runs["zconf undo production --report applied.json --auto-approve"].out
    assert '"FAK2072-" -> "FAK2027-"' in undone and "Undo complete: 2 updated" in undone

    def snapshot(name):
        (content,) = yaml.safe_load((project.root / "snapshot" / name).read_text()).values()
        return content if isinstance(content, dict) else {x["name"]: x for x in content}

    sets, terms = snapshot("sequence-sets.yaml"), snapshot("payment-terms.yaml")
    assert sets["FR"]["invoice"]["prefix"] == "FINV"
    assert sets["NO"]["invoice"] == {"prefix": "FAK2027-", "startNumber": 5000}
    assert sets["NO"]["creditMemo"] == {"prefix": "KRE", "startNumber": 1}
    assert {"Net 10", "Net 25"} <= terms.keys()
    assert terms.keys().isdisjoint({"Pilot", "zzTrial", "Nett 25"})
    rules = snapshot("billing-rules.yaml")
    assert (rules["daysInMonth"], rules["timeOfDailyInvoice"]) == ("Assume30Days", 2)
