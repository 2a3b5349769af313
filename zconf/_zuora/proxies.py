"""Which proxy, if any, the environment names for one URL.

httpx would set up every proxy and exemption at once, and fail on one meant for another host.
"""

import ipaddress
import re
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import SplitResult, urlsplit
from urllib.request import getproxies

from zconf._zuora.hosts import is_loopback

_PORTS = {"http": 80, "https": 443}


class Proxy(NamedTuple):
    variable: str
    url: str


def proxy_for(url: str) -> Proxy | None:
    target, settings = urlsplit(url), getproxies()
    scheme = next((each for each in (target.scheme, "all") if settings.get(each)), None)
    exemptions = re.findall(r"[^,\s]+", settings.get("no", "").lower())
    if not scheme or any(_exempts(entry, target) for entry in exemptions):
        return None
    address = settings[scheme] if "://" in settings[scheme] else f"http://{settings[scheme]}"
    if address.lower().startswith("socks") and is_loopback(target.hostname or ""):
        return None  # a tunnel would lead to another machine's loopback
    return Proxy(f"{scheme.upper()}_PROXY", address)


def _exempts(entry: str, target: SplitResult) -> bool:
    """An entry of NO_PROXY is `*`, a network, or a host or domain with any scheme and port."""
    if entry == "*":
        return True
    host = target.hostname or ""
    with suppress(ValueError):
        return ipaddress.ip_address(host) in ipaddress.ip_network(entry, strict=False)
    try:
        exempt = urlsplit(entry if "://" in entry else f"//{entry}")
        is_same_port = exempt.port in (None, target.port or _PORTS[target.scheme])
    except ValueError:
        return False
    domain = (exempt.hostname or "").lstrip("*.")
    is_name = not host.replace(".", "").isdigit()
    is_within = host == domain or (is_name and host.endswith(f".{domain}"))
    return is_within and is_same_port and exempt.scheme in ("", "all", target.scheme)
