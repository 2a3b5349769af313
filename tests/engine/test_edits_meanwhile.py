"""What somebody enters in Zuora while an apply is under way is not written over."""

from tests.support.catalog import amounts, charge, prices, shown, storage, tiers

EARLIER = {"batchAliases": [{"batch": "Batch20", "displayName": "Ours"}]}


def during_the_earlier_write(tenant, *call):
    def enter(_call, _forward):
        tenant.by_hand(*call)

    tenant.on("PUT", "/settings/batch-aliases", enter, times=1)


def test_a_row_that_was_only_to_be_added(project, tenant):
    def currencies():
        return tenant.objects("currencies")[0]["currencies"]

    theirs = [*currencies(), {"currencyCode": "PLN", "active": True, "roundingMode": "Down"}]
    during_the_earlier_write(tenant, "PUT", "/settings/currencies", {"currencies": theirs})
    project.write(EARLIER | {"currencies": [{"currencyCode": "PLN", "roundingMode": "HalfUp"}]})
    project.apply(code=3)
    assert (currencies()[-1]["roundingMode"], len(tenant.writes)) == ("Down", 1)


def test_a_custom_field_that_only_the_last_read_shows(project, tenant):
    path = "/settings/custom-fields/zuora/Account"
    theirs = {"Desk__c": {"type": "string", "label": "Desk", "maxLength": 200}}

    def enter(_call, _forward):
        tenant.by_hand("PUT", path, {"type": "object", "properties": theirs})

    tenant.on("GET", path, enter, times=1, after=1)
    project.connect(tenant, allowCustomFieldWrites=True)
    ours = {"object": "Account", "name": "Desk__c", "type": "string", "maxLength": 40}
    project.write({"customFields": [ours]})
    project.apply(code=1)
    assert tenant.by_hand("GET", path)["schema"]["properties"]["Desk__c"]["maxLength"] == 200


def test_a_further_tier(project, tenant):
    def tiered(*steps):
        return storage(charge(model="Tiered", uom="Each", pricing=prices("tiers", USD=steps)))

    def fee():
        return shown(tenant)["Monthly"]["Fee"]

    project.connect(tenant, policy="upsert")
    project.write(tiered(*tiers((10, 4), (50, 3))))
    project.apply()
    rows = [
        {"Currency": "USD", "StartingUnit": start, "EndingUnit": end, "Price": price}
        | {"PriceFormat": "Per Unit"}
        for start, end, price in ((0, 10, 4), (11, 50, 3), (51, 90, 2))
    ]
    body = {"ProductRatePlanChargeTierData": {"ProductRatePlanChargeTier": rows}}
    path = f"/v1/object/product-rate-plan-charge/{fee()['id']}"
    during_the_earlier_write(tenant, "PUT", path, body)
    project.write(EARLIER | tiered(*tiers((20, 4), (50, 3))))
    project.apply(code=1)
    assert [each["endingUnit"] for each in amounts(fee(), "tiers")["USD"]] == [20, 50, 90]
