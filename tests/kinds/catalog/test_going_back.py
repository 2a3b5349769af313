"""Undo and promotion of renames at each of the three levels."""

from pathlib import Path

import pytest

from tests.support.catalog import amounts, charge, plan, prices, product, shown, storage

FIRST = storage(charge(), charge("Setup"))


def renamed(levels):
    def named(level, old, new):
        return {"name": new, "renamedFrom": old} if level in levels else {}

    fee = charge(pricing=prices(USD=20, EUR=18)) | named("charge", "Fee", "Rent")
    monthly = plan("Monthly", fee, charge("Setup")) | named("plan", "Monthly", "By month")
    return {"products": [product("Storage", monthly) | named("product", "Storage", "Disk")]}


def undo(project, report, code=0):
    Path("applied.json").write_text(report.out)
    arguments = ("dev", "--report", "applied.json", "--auto-approve", "--format=json")
    return project.run("undo", *arguments, code=code).json


@pytest.mark.parametrize("levels", ["product", "plan", "product plan charge"])
def test_names_and_a_price_go_back_together(project, tenant, upsert, apply, levels):
    apply(FIRST)
    report = apply(renamed(levels))
    undo(project, report)
    project.write(FIRST)
    project.assert_in_sync()
    assert undo(project, report)["results"] == []


def test_a_currency_that_a_charge_has_gained_stays(project, tenant, upsert, apply):
    apply(storage())
    report = apply(storage(charge(pricing=prices(USD=20, EUR=18, GBP=9))))
    (left,) = undo(project, report, code=3)["left"]
    assert left["reason"] == "zconf cannot unset GBP"
    assert amounts(shown(tenant)["Monthly"]["Fee"]) == {"USD": 14, "EUR": 12.5, "GBP": 9}


@pytest.mark.parametrize("is_declared", [True, False])
def test_a_promoted_rename_makes_no_second_object(project, upsert, apply, new_tenant, is_declared):
    project.connect(live := new_tenant(accept_duplicates=True), "live", policy="upsert")
    file = project.write(FIRST, env="live")
    project.write(FIRST)
    project.apply("dev", "live")
    if not is_declared:
        file.unlink()
    project.write(renamed("product plan charge"))
    project.apply("dev")
    count = len(live.objects("products"))
    promote = ("promote", "dev", "live", "--apply", "--auto-approve", "--only")
    assert "Add --only products/Disk." in project.errors(*promote, "products/Disk/By month/Rent")
    project.run(*promote, "products/Disk")
    assert len(live.objects("products")) == count
    assert amounts(shown(live, "Disk")["By month"]["Rent"]) == {"USD": 20, "EUR": 18}
    project.assert_in_sync("live")
