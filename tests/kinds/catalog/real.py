"""A catalog with every oddity that real tenants are known to hold, in Zuora's spelling."""

from decimal import Decimal
from random import Random

from tests.support.catalog import TARGETS, charge, discount, plan, prices, product

CURRENCIES = ["USD", "EUR", "GBP", "JPY", "AUD", "CAD", "CHF"]
NAMES = ["Pro + Support", " Legacy", "Old ", "R&D (50%), EU", "Owner's: ${x}", "24/7", "null", "7"]
EXPIRED = {"effectiveStartDate": "2015-01-01", "effectiveEndDate": "2019-06-30"}
STEPS = [
    {"startingUnit": 1, "endingUnit": 10, "price": 0, "priceFormat": "FlatFee"},
    {
        "startingUnit": Decimal("10.01"),
        "endingUnit": 99,
        "price": Decimal("0.000125"),
        "priceFormat": "PerUnit",
    },
]
OPEN = {"startingUnit": 100, "endingUnit": None, "price": 1, "priceFormat": "PerUnit"}
USAGE = {"type": "Usage", "uom": "Each"}
ONCE = {"type": "OneTime", "billingPeriod": None, "endDateCondition": "One_Time"}


def _charges(random, currencies):
    def priced(**amounts):
        return [
            {"currency": each, **amounts} for each in random.sample(currencies, len(currencies))
        ]

    percents = {each: random.choice([0, 100, Decimal("12.5")]) for each in currencies}
    return [
        charge(pricing=priced(price=Decimal("-19.99"), includedUnits=0), description=""),
        charge(**ONCE, pricing=priced(price=0), productRatePlanChargeNumber=None),
        charge(random.choice(NAMES), billingPeriod="Semi_Annual", pricing=priced(price=7)),
        charge(
            "Untaxed",
            taxable=False,
            taxCode="VAT FR",
            taxMode="TaxExclusive",
            pricing=priced(price=1),
        ),
        charge("Seat", model="PerUnit", uom="License", defaultQuantity=0, pricing=priced(price=3)),
        charge("Tiered", model="Tiered", **USAGE, pricing=priced(tiers=[*STEPS, OPEN])),
        charge("Volume", model="Volume", uom="Each", pricing=priced(tiers=STEPS)),
        charge("Over", model="Overage", **USAGE, pricing=priced(includedUnits=5, overagePrice=2)),
        charge(
            "Both", model="TieredWithOverage", **USAGE, pricing=priced(tiers=STEPS, overagePrice=2)
        ),
        charge(
            "Off",
            model="DiscountFixedAmount",
            discountLevel="account",
            applyDiscountTo="RECURRING",
            pricing=priced(discountAmount=5),
        ),
        discount(
            "Free",
            discountLevel="rateplan",
            applyDiscountTo="USAGE",
            pricing=prices("discountPercentage", **percents),
        ),
        charge(
            "Late",
            billingTiming="IN_ARREARS",
            triggerEvent="ServiceActivation",
            endDateCondition="Fixed_Period",
            upToPeriods=2,
            upToPeriodsType="Years",
            pricing=priced(price=4),
        ),
    ]


def plant_writable(tenant, seed=1):
    """Only what zconf can also create elsewhere."""
    random = Random(seed)
    for index, name in enumerate(["Storage", "Environment", "storage!", *NAMES[:3]]):
        plans = [plan("Empty", productRatePlanNumber=None)]
        for own in random.sample(NAMES, 2) if index < 4 else ():
            charges = _charges(random, CURRENCIES[: random.choice([1, 2, 7])])
            plans.append(plan(own, *charges, **random.choice([{}, EXPIRED])))
        fields = {"sku": random.choice([f"SKU-0000010{index}", f"OWN-{index}"]), "description": ""}
        fields |= {"effectiveStartDate": "2015-01-01", "productNumber": None}
        tenant.emulator.plant("products", product(name, *plans[: 3 * (index != 5)], **fields))

    twins = (x for x in tenant.objects("product-rate-plan-charges") if x["name"] == "Fee")
    first, *_, last = twins
    targets = [
        {
            "appliedProductRatePlanId": first["productRatePlanId"],
            "appliedProductRatePlanChargeId": first["id"],
        },
        {
            "appliedProductRatePlanId": last["productRatePlanId"],
            "appliedProductRatePlanChargeId": None,
        },
    ]
    offer = discount("Half", discountLevel="subscription", applyDiscountTo="RECURRING") | {
        TARGETS: targets
    }
    tenant.emulator.plant("products", product("Offers", plan("Spring", offer)))


def plant_unwritable(tenant):
    codes = {"deferredRevenueAccountingCode": "Gone", "recognizedRevenueAccountingCode": ""}
    charges = [
        charge("Biennial", billingPeriod="Two_Years", financeInformation=codes, Class__NS="7"),
        charge(
            "Own rule", revenueRecognitionRuleName="Spread over the contract, by calendar month"
        ),
        charge("Mid-month", billingDay="SpecificDayofMonth", billCycleDay=15),
        charge("Prepaid", isPrepaid=True, prepaidQuantity=100, prepaidUom="Each"),
        charge("Formula", formula='lookup("region__c" = "EU")'),
        charge(
            "No unit", model="PerUnit", sfdcId__c="a0X1", Weight__c=Decimal("2.50"), Old__c=None
        ),
    ]
    foreign = {"IntegrationId__NS": "4711", "Stamp__h": "x", "Active__c": True}
    features = {"productFeatures": [{"code": "SSO", "name": "Single sign-on"}]}
    tenant.emulator.plant(
        "products", product("Legacy", plan("Old", *charges), **foreign, **features)
    )
