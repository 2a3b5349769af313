"""Where credentials may go, and which hosts are production."""

import ipaddress
import os
import re
from urllib.parse import urlsplit

from zconf._core.diagnostics import Place, refusal
from zconf._core.text import quoted

_SANDBOXES = {
    f"{name}.zuora.com"
    for name in (
        "rest.sandbox.na",
        "rest.apisandbox",
        "rest.sandbox.eu",
        "rest.test",
        "rest.test.eu",
        "rest.test.ap",
    )
}
# Scheme, host and port alone, so that no two URL parsers can disagree on the host.
BASE_URL = re.compile(r"https?://([a-z0-9]([a-z0-9._-]*[a-z0-9])?|\[[0-9a-f:]+\])(:[0-9]{1,5})?")


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def is_production(url: str) -> bool:
    """A host that Zuora does not list as a sandbox counts as production."""
    host = urlsplit(url).hostname or ""
    return host not in _SANDBOXES and not is_loopback(host)


def require_trusted(url: str, place: Place | None) -> None:
    parts = urlsplit(url)
    host, secure = parts.hostname or "", parts.scheme == "https"
    if is_loopback(host) or (secure and host.endswith(".zuora.com")):
        return
    allowed = set(os.environ.get("ZCONF_ALLOWED_HOSTS", "").lower().replace(",", " ").split())
    # Plain HTTP has to be spelt out, or a pull request could downgrade an allowed host.
    spellings = {url, f"{parts.scheme}://{host}"} | ({host, parts.netloc} if secure else set())
    if not allowed & spellings:
        raise refusal(
            f"Credentials may not go to {quoted(url)}.",
            "They go only to https://*.zuora.com and to loopback. If you trust this host, add "
            f"{host if secure else f'http://{host}'} to ZCONF_ALLOWED_HOSTS.",
            place,
        )
