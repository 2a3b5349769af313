"""One HTTP exchange. httpx's errors and types stop here."""

import os
import ssl
import zlib
from collections.abc import Mapping
from functools import cache
from typing import Any

import httpx

from zconf._core import limits
from zconf._core.diagnostics import refusal
from zconf._zuora.proxies import proxy_for
from zconf._zuora.replies import NoReply, RawReply

# Zuora's gateway answers 504 after 120 seconds; giving up sooner would only hide the outcome.
_TIMEOUT = httpx.Timeout(130, connect=15)
_CA_FILE_VARIABLES = ("SSL_CERT_FILE", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE")


@cache
def _usual_roots(_folder: str | None) -> ssl.SSLContext:
    """Loading them is slow, so tenants share them. httpx takes them from that folder, if set."""
    return httpx.create_ssl_context()


def _trust(url: str) -> Any:
    if not url.startswith("https:"):
        return None  # none is used, and left to itself httpx would make one
    for name in _CA_FILE_VARIABLES:
        if bundle := os.environ.get(name):
            try:
                return ssl.create_default_context(cafile=bundle)
            except OSError as problem:
                raise refusal(
                    f"{name} does not name a readable CA bundle: {problem.strerror}.",
                    "Point it at a PEM file, or unset it.",
                ) from problem
    return _usual_roots(os.environ.get("SSL_CERT_DIR"))


def _network(url: str) -> httpx.HTTPTransport:
    proxy, trust = proxy_for(url), _trust(url)
    unlimited = httpx.Limits(max_connections=None, max_keepalive_connections=None)
    if not proxy:
        return httpx.HTTPTransport(trust, limits=unlimited)
    try:
        return httpx.HTTPTransport(trust, limits=unlimited, proxy=proxy.url)
    except (ValueError, ImportError, httpx.InvalidURL):
        # The cause stays out of the message: a proxy's URL can hold a password.
        raise refusal(
            f"{proxy.variable} names a proxy that zconf cannot use to reach {url}.",
            "Give it an http:// or https:// URL, or add that host to NO_PROXY.",
        ) from None


class Wire:
    def __init__(self, url: str, app: Any = None) -> None:
        """With a WSGI `app`, requests go to it in-process instead of over the network."""
        try:
            self._http = httpx.Client(
                base_url=url,
                transport=httpx.WSGITransport(app) if app else _network(url),
                timeout=_TIMEOUT,
                follow_redirects=False,
            )
        except (ValueError, httpx.InvalidURL) as problem:
            raise refusal(f"{url} cannot be used: {problem}.", "Correct tenant.url.") from None

    def close(self) -> None:
        self._http.close()

    def exchange(
        self, method: str, target: str, headers: Mapping[str, str], content: bytes | None
    ) -> RawReply:
        try:
            with self._http.stream(method, target, headers=headers, content=content) as response:
                return RawReply(response.status_code, response.headers, _content(response))
        except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError) as problem:
            is_lasting = "CERTIFICATE_VERIFY_FAILED" in str(problem)
            cause = f"Cannot connect to {self._http.base_url}: {problem}"
            raise NoReply(cause, was_sent=False, is_lasting=is_lasting) from None
        except (httpx.HTTPError, zlib.error) as problem:
            cause = f"The reply was lost: {str(problem) or type(problem).__name__}"
            raise NoReply(cause, was_sent=True) from None


def _content(response: httpx.Response) -> bytes:
    """Decompresses here because httpx would inflate a reply of any size."""
    is_gzip = response.headers.get("content-encoding", "").lower() == "gzip"
    inflater = zlib.decompressobj(wbits=31) if is_gzip else None
    content = bytearray()
    for chunk in response.iter_raw():
        room = limits.REPLY_BYTES + 1 - len(content)
        content += inflater.decompress(chunk, room) if inflater else chunk
        if len(content) > limits.REPLY_BYTES:
            cause = f"The reply is larger than the limit of {limits.REPLY_BYTES // 2**20} MB"
            raise NoReply(cause, was_sent=True, is_lasting=True)
    if inflater and content and not inflater.eof:
        raise zlib.error("it ends early")
    return bytes(content)
