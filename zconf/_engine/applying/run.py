"""What the steps of one apply share."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from zconf._engine.applying.report import Report, Result
from zconf._engine.planning.planner import look
from zconf._kinds.contract.objects import Declaration, Scene
from zconf._zuora.connection import Tenant

_SLOTS_TRIED = 3  # a read that is always slow must not hold up a write for ever


@dataclass(frozen=True)
class Run:
    tenant: Tenant
    report: Report
    resend_missing: bool = False

    @property
    def settle_seconds(self) -> float:
        return self.tenant.target.settle_seconds

    def result(self, declaration: Declaration) -> Result:
        return self.report.results[declaration.ref]

    def look(self, declarations: Iterable[Declaration]) -> Scene:
        declarations = list(declarations)
        scene = look(self.tenant, replace(self.report.plan.scene, stage="apply"), declarations)
        for each in declarations:
            if live := scene.live[each.kind.key].get(each.name):
                self.result(each).seen = (live, scene)
        return scene

    def moments(self, seconds: float) -> Iterator[None]:
        """Yields now, then at growing intervals; the last time, after `seconds` have passed."""
        client = self.tenant.client
        deadline = client.clock.monotonic() + seconds
        interval = 1.0
        while True:
            is_last = client.clock.monotonic() >= deadline
            yield
            if is_last:
                return
            if interval == 2:
                client.listener.notice(
                    f"Reading the tenant for up to {seconds:.0f} seconds: a write can be slow "
                    "to show."
                )
            client.clock.sleep(min(interval, max(deadline - client.clock.monotonic(), 0) + 0.001))
            interval *= 2

    def slot_after(self, read: Callable[[], None]) -> int:
        """Read at the start of a slot of wall-clock time, which then names a timed key.

        A write late in its slot may not show yet when a rival reads in the next one. So a read
        that takes over a third of the slot is made again in the next.
        """
        client, length = self.tenant.client, max(self.settle_seconds, 0.25)
        for _ in range(_SLOTS_TRIED):
            now = client.clock.now().timestamp()
            slot = math.floor(now / length) + 1
            wait = slot * length - now
            if wait >= 2:
                reason = "to ask again under a fresh idempotency key"
                client.listener.notice(f"Waiting {wait:.0f} seconds {reason}.")
            client.clock.sleep(wait)
            read()
            late = client.clock.now().timestamp() - slot * length
            if late <= length / 3 or not self.settle_seconds:
                break
        return slot
