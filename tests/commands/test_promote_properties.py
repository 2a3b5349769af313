"""Generated layers and tenants, against a model of what promotion keeps."""

import re

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.project import Project
from tests.support.tenant import Tenant, served

# Each is one value, declared on one line; `{}` takes a number or a variable.
SLOTS = {
    "sequenceSets/FR/invoice.prefix": "FR{}-I",
    "sequenceSets/FR/creditMemo.prefix": "FR{}-C",
    "paymentTerms/A/intervalNumber": "{}",
    "paymentTerms/a/b/intervalNumber": "{}",
    "billingRules/timeOfDailyInvoice": "{}",
}
VARIABLE = {"dev": 8, "staging": 9}
said = st.sampled_from([1, 2, 3, "${v}"])
stories = st.fixed_dictionaries(
    {
        "base": said,
        "dev": st.none() | said,
        "staging": st.none() | said,
        "by_hand": st.none() | st.integers(1, 4),  # in dev's tenant, afterwards
        "keep": st.sampled_from([None, None, "dev", "staging"]),
    }
)


def declarations(values, layer):
    invoice, memo, first, second, hour = (
        None if values[slot] is None else f'"{form.format(values[slot])}"  # {layer} {slot}'
        for slot, form in SLOTS.items()
    )
    lines = [f"# The layer {layer}.", "sequenceSets:", "  # France", "  - name: FR"]
    lines += ["    debitMemo: {prefix: FR-D}"] * (layer == "base")
    for field, text in (("invoice", invoice), ("creditMemo", memo)):
        lines += [f"    {field}:", f"      prefix: {text}"] if text else []
    lines.append("paymentTerms:  # terms")
    for name, text in (("A", first), ("a/b", second)):
        lines += [f"  - name: {name}", f"    intervalNumber: {text}"] if text else []
    lines += ["billingRules:", f"  timeOfDailyInvoice: {hour}"] if hour else []
    return "\n".join(lines) + "\n"


def held(tenant):
    france = tenant.named("FR")
    prefixes = (int(france[key]["prefix"][2:-2]) for key in ("invoice", "creditMemo"))
    days = (tenant.named(name, "payment-terms")["intervalNumber"] for name in ("A", "a/b"))
    hour = tenant.by_hand("GET", "/settings/billing-rules")["timeOfDailyInvoice"]
    return dict(zip(SLOTS, [*prefixes, *days, hour], strict=True))


def filled(value, environment):
    return VARIABLE[environment] if value == "${v}" else value


def expected(story, overwrite):
    """What staging's tenant should hold afterwards."""
    theirs, mine = story["dev"] or story["base"], story["staging"] or story["base"]
    source, target = story["by_hand"] or filled(theirs, "dev"), filled(mine, "staging")
    is_override = story["staging"] and source == filled(story["base"], "dev")
    if story["keep"] or (not overwrite and (is_override or mine == "${v}")):
        return target
    return filled(theirs, "staging") if source == filled(theirs, "dev") else source


@settings(max_examples=15)
@given(tale=st.fixed_dictionaries(dict.fromkeys(SLOTS, stories)), overwrite=st.booleans())
def test_promotion_keeps_what_it_should_and_settles(tmp_path_factory, monkeypatch, tale, overwrite):
    project = Project(tmp_path_factory.mktemp("repository"))
    monkeypatch.chdir(project.root)
    for layer in ("base", "dev", "staging"):
        project.write(declarations({slot: x[layer] for slot, x in tale.items()}, layer), env=layer)
    with served(Tenant.new()) as dev, served(Tenant.new()) as staging:
        for name, tenant in (("dev", dev), ("staging", staging)):
            keep = [slot for slot, story in tale.items() if story["keep"] == name]
            shared = {"extends": ["../base"], "policy": "upsert"}
            project.connect(tenant, name, vars={"v": VARIABLE[name]}, keep=keep, **shared)
        # Dev's tenant has been changed by hand: it holds what other files would have given it.
        edited = {slot: x["by_hand"] or x["dev"] or x["base"] for slot, x in tale.items()}
        project.write(declarations(edited, "base"), env="by-hand")
        project.connect(dev, "by-hand", vars={"v": VARIABLE["dev"]}, policy="upsert")
        project.apply("by-hand")
        project.apply("staging")

        before = project.files()
        promotion = ("promote", "dev", "staging", *["--overwrite"] * overwrite)
        project.run(*promotion)
        after = project.files()
        project.run(*promotion, "--apply", "--auto-approve")
        assert held(staging) == {slot: expected(x, overwrite) for slot, x in tale.items()}
        assert "No changes" in project.run(*promotion).out
        assert project.files() == after

    for path, content in before.items():
        assert re.findall(b"#.*", after[path]) == re.findall(b"#.*", content)
        assert after[path] == content or path == project.path("main.yaml", "staging")
