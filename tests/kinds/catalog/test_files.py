"""What validate and the layers make of a nested catalog."""

from decimal import Decimal

import jsonschema
import pytest
import yaml

from tests.support.catalog import amounts, charge, plan, prices, product, shown, storage, tiers

YAML = """
products:
  - name: Storage
    effectiveStartDate: 2027-01-01
    effectiveEndDate: 2099-12-31
    productRatePlans:
      - name: Monthly
        productRatePlanCharges:
          - name: Fee
            type: Recurring
            model: FlatFee
            billingPeriod: Month
            pricing: [{currency: EUR, price: 12.50}, {currency: USD, price: 14}]
"""


def override(*charges):
    return {"products": [{"name": "Storage", "productRatePlans": [plan("Monthly", *charges)]}]}


@pytest.fixture
def layered(project, tenant):
    project.connect(tenant, extends=["../base"])
    project.write(YAML, env="base")


def test_a_layer_overrides_one_price_and_adds_a_charge(project, tenant, layered, apply):
    apply(override({"name": "Fee", "pricing": prices(EUR="13.10")}, charge("Support")))
    monthly = shown(tenant)["Monthly"]
    assert amounts(monthly["Fee"]) == {"EUR": Decimal("13.10"), "USD": 14}
    assert (monthly["effectiveEndDate"], monthly["Support"]["type"]) == ("2099-12-31", "Recurring")


def test_a_layer_takes_a_currency_out_with_null(project, tenant, layered, apply):
    apply(override({"name": "Fee", "pricing": prices(EUR=None)}))
    assert amounts(shown(tenant)["Monthly"]["Fee"]) == {"USD": 14}


def test_rate_plans_take_the_dates_that_a_layer_gives_their_product(tenant, layered, apply):
    apply({"products": [{"name": "Storage", "effectiveStartDate": "2028-05-01"}]})
    assert shown(tenant)["Monthly"]["effectiveStartDate"] == "2028-05-01"


def test_a_layer_that_renames_a_product_takes_its_plans_along(project, layered):
    project.write({"products": [{"name": "Disk", "renamedFrom": "Storage"}]})
    assert list(project.plan().actions) == ["Disk", "Disk/Monthly", "Disk/Monthly/Fee"]


def test_type_tells_two_charges_of_one_name_apart(project, tenant, layered):
    once = charge(type="OneTime", billingPeriod=None)
    project.write(storage(charge(), once), env="base")
    project.write(override({"name": "Fee", "type": "OneTime", "pricing": prices(USD=99)}))
    changes = {each["name"]: each.get("prices") for each in project.plan().json["changes"]}
    assert [x["after"] for x in changes["Storage/Monthly/Fee (OneTime)"]] == ["99", "12.50"]
    assert [x["after"] for x in changes["Storage/Monthly/Fee (Recurring)"]] == ["14", "12.50"]
    project.write(override({"name": "Fee", "pricing": prices(USD=99)}))
    assert "Say which it is: Recurring or OneTime." in project.errors()


def test_no_two_names_are_taken_for_one(project, tenant, apply):
    names = ["A/B", "A%2FB", "A", "A ", " A", "A (Usage)", "10% + 5%"]
    outcomes = apply(storage(*map(charge, names))).outcomes
    assert {"Storage/Monthly/A%2FB", "Storage/Monthly/A%20"} < outcomes.keys()
    assert {x["name"] for x in shown(tenant)["Monthly"]["productRatePlanCharges"]} == set(names)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("FlatFee", "Flatfee", 'main.yaml:10:20: error: model is "Flatfee"'),
        ("Period: Month", "Period: Monthly", 'Did you mean "Month"?'),
        ("12.50", '"12,50"', "pricing.EUR.price is"),
        ("USD", "EUR", 'pricing has the currency "EUR" twice'),
        ("currency: USD, ", "", "An entry of pricing has no currency"),
        (", price: 14", "", "has no amount in USD"),
        ("price: 14", "overagePrice: 14", "is FlatFee, but has overagePrice in USD"),
        ("type: Recurring", "id: 8ad0", "Ids belong to one tenant"),
        ("- name: Monthly", "- nme: Monthly", 'Did you mean "name"?'),
        ("- name: Storage", "- nme: Storage", 'Did you mean "name"?'),
        ("productRatePlanCharges", "charges", 'Unknown key "charges" in the rate plan'),
        ("      - name: Monthly", "        name: Monthly", "productRatePlans must be a list"),
        (
            "      - name: Monthly",
            "      - Yearly\n      - name: M",
            "A rate plan must be a mapping",
        ),
        (
            "      - name: Monthly",
            "      - name: M\n      - name: M",
            '"Storage/M" is declared twice',
        ),
        ("2099-12-31", "2020-01-01", "before it starts"),
        ("Storage", "Storage\n    sku: SKU-00000007", "is one that Zuora generates"),
    ],
)
def test_a_slip_is_an_error_with_its_place(project, old, new, said):
    project.write(YAML.replace(old, new))
    assert said in project.errors()


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"billingPeriod": None}, "is Recurring, and has no billingPeriod"),
        ({"model": "PerUnit"}, "is PerUnit, and has no uom"),
        ({"pricing": None}, "has no pricing"),
        ({"taxable": True}, "is taxable, and has no taxCode"),
        ({"productDiscountApplyDetails": ["Storage/Monthly"]}, "is not a discount"),
        (
            {
                "model": "Tiered",
                "uom": "Each",
                "pricing": prices("tiers", USD=tiers((9, 2), (5, 1))),
            },
            "ends at 5, before it starts",
        ),
    ],
)
def test_what_zuora_would_refuse_is_a_warning_offline_and_stops_a_plan(project, fields, said):
    project.write(storage(charge(**fields)))
    assert said in project.run("validate").err
    assert said in project.errors("plan")


def test_the_schema_nests_as_the_files_do(project):
    schema = project.run("schema").json
    jsonschema.validate(yaml.load(YAML, yaml.BaseLoader), schema)
    jsonschema.validate(override({"name": "Fee", "Line__c": "A", "pricing": prices(EUR=1)}), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(override({"name": "Fee", "pricing": [{"price": 1}]}), schema)


def test_only_and_exclude_reach_each_level(project, tenant):
    yearly = plan("Yearly", charge(), charge("Support"))
    project.write({"products": [product("Storage", plan("Monthly"), yearly), product("Mail")]})
    picked = project.plan("--only", "products/Storage", "--exclude", "products/*/*/Support")
    assert list(picked.actions) == [
        "Storage",
        "Storage/Monthly",
        "Storage/Yearly",
        "Storage/Yearly/Fee",
    ]
    said = project.errors("plan", "--only", "products/Storage/Yearly")
    assert 'The product "Storage" is neither in the tenant nor in this plan' in said
