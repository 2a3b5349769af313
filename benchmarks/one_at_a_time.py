"""The script that zconf replaces: look an object up, create it if it is missing, and repeat.

Usage: one_at_a_time.py URL KIND, in a folder with main.yaml. It saves the time of its loop.
"""

import sys
import time
from pathlib import Path
from typing import Any

import httpx
import yaml


def _ensured(api: httpx.Client, type: str, body: dict[str, Any], parent: str = "") -> str:
    """The id of the catalog object of this name."""
    where = f"{parent.lower()}.EQ:{body[parent]}" if parent else f"name.EQ:{body['Name']}"
    rows = api.get(f"/object-query/{type}s", params={"filter[]": where}).json()["data"]
    found = next((row["id"] for row in rows if row["name"] == body["Name"]), None)
    return str(found or api.post(f"/v1/object/{type}", json=body).json()["Id"])


def _product(api: httpx.Client, product: dict[str, Any]) -> None:
    dates = {f"Effective{x}Date": str(product[f"effective{x}Date"]) for x in ("Start", "End")}
    product_id = _ensured(api, "product", {"Name": product["name"], **dates})
    for plan in product["productRatePlans"]:
        body = {"Name": plan["name"], "ProductId": product_id, "ActiveCurrencies": "USD,EUR"}
        plan_id = _ensured(api, "product-rate-plan", body | dates, "ProductId")
        for charge in plan["productRatePlanCharges"]:
            tiers = [{"Currency": x["currency"], "Price": x["price"]} for x in charge["pricing"]]
            fields = {
                "Name": charge["name"],
                "ProductRatePlanId": plan_id,
                "ChargeType": charge["type"],
                "ChargeModel": "Flat Fee Pricing",
                "BillingPeriod": charge["billingPeriod"],
                "BillCycleType": "DefaultFromCustomer",
                "TriggerEvent": "ContractEffective",
                "UseDiscountSpecificAccountingCode": False,
                "ProductRatePlanChargeTierData": {"ProductRatePlanChargeTier": tiers},
            }
            _ensured(api, "product-rate-plan-charge", fields, "ProductRatePlanId")


def main(url: str, kind: str) -> None:
    text = Path("main.yaml").read_text().replace("2027-01-05", "'2027-01-05'")
    objects = yaml.safe_load(text.replace("2027-01-01", "'2027-01-01'"))[kind]
    with httpx.Client(base_url=url, headers={"Zuora-Version": "2025-08-12"}) as api:
        form = dict.fromkeys(("client_id", "client_secret"), "emulator")
        token = api.post("/oauth/token", data=form | {"grant_type": "client_credentials"}).json()
        api.headers["Authorization"] = f"Bearer {token['access_token']}"
        started = time.perf_counter()
        for each in objects:
            if kind == "products":
                _product(api, each)
                continue
            if kind == "invoices":
                path = "/v1/invoices/batch"
                exists = api.get(f"/v1/invoices/{each['invoiceNumber']}").is_success
            else:
                path = "/v1/sequence-sets"
                exists = api.get(path, params={"name": each["name"]}).json()[kind]
            if not exists:
                api.post(path, json={kind: [each]}).raise_for_status()
        Path("loop-seconds").write_text(str(time.perf_counter() - started))


if __name__ == "__main__":
    main(*sys.argv[1:])
