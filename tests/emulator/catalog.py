"""Requests that the catalog's tests share."""

DATES = {"EffectiveStartDate": "2027-01-01", "EffectiveEndDate": "2099-12-31"}
CHARGE = "ProductRatePlanCharge"


def tiers(*rows):
    rows = [{"Currency": "USD", **row} for row in rows]
    return {"ProductRatePlanChargeTierData": {"ProductRatePlanChargeTier": rows}}


def targets(plan, charge=None):
    row = {"AppliedProductRatePlanId": plan, "AppliedProductRatePlanChargeId": charge}
    return {"ProductDiscountApplyDetailData": {"ProductDiscountApplyDetail": [row]}}


class Shop:
    """A tenant with one new product and one plan, in USD and EUR."""

    def __init__(self, api):
        self.api = api
        api.headers["X-Zuora-WSDL-Version"] = "141"
        self.product = self.create("Product", Name="Storage")
        self.plan = self.create("ProductRatePlan", Name="Monthly", ActiveCurrencies="USD,EUR")

    def body(self, type, **changes):
        if type == "Product":
            return {"Name": "New", **DATES, **changes}
        if type == "ProductRatePlan":
            return {"Name": "New", "ProductId": self.product, **DATES, **changes}
        return {
            "Name": "Fee",
            "ProductRatePlanId": self.plan,
            "ChargeType": "Recurring",
            "ChargeModel": "Flat Fee Pricing",
            "TriggerEvent": "ContractEffective",
            "BillCycleType": "DefaultFromCustomer",
            "BillingPeriod": "Month",
            "UseDiscountSpecificAccountingCode": False,
            **tiers({"Price": 14}, {"Currency": "EUR", "Price": 12.5}),
            **changes,
        }

    def act(self, action, type, *objects, **options):
        body = {"type": type, "objects": objects}
        return self.api.ok("POST", f"/v1/action/{action}", body, **options)

    def create(self, type, **changes):
        (result,) = self.act("create", type, self.body(type, **changes))
        assert result["Success"], result
        return result["Id"]

    def update(self, type, id, **changes):
        """The message of the refusal, if there is one."""
        (result,) = self.act("update", type, {"Id": id, **changes})
        return None if result["Success"] else result["Errors"][0]["Message"]

    def charge(self, id):
        return self.api.read(f"/v1/product-rate-plan-charges/{id}")

    def prices(self, id):
        return {each["currency"]: each["price"] for each in self.charge(id)["pricing"]}

    def tiers(self, id):
        return self.api.query("product-rate-plan-charge-tiers", f"productrateplanchargeid.EQ:{id}")
