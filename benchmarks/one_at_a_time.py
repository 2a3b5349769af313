"""The script that zconf replaces: look an object up, create it if it is missing, and repeat.

Usage: one_at_a_time.py URL KIND, in a folder with main.yaml. It saves the time of its loop.
"""

import sys
import time
from pathlib import Path

import httpx
import yaml


def main(url: str, kind: str) -> None:
    text = Path("main.yaml").read_text().replace("2027-01-05", "'2027-01-05'")
    objects = yaml.safe_load(text.replace("2027-01-01", "'2027-01-01'"))[kind]
    with httpx.Client(base_url=url, headers={"Zuora-Version": "2025-08-12"}) as api:
        form = dict.fromkeys(("client_id", "client_secret"), "emulator")
        token = api.post("/oauth/token", data=form | {"grant_type": "client_credentials"}).json()
        api.headers["Authorization"] = f"Bearer {token['access_token']}"
        started = time.perf_counter()
        for each in objects:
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
