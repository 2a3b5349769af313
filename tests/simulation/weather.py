"""Decides how long each call takes, and which fault it meets."""

from tests.simulation import faults


class Weather:
    def __init__(self, world, *, replays_everything):
        self.faults_left = 0
        self.has_cut = self.has_rival = False
        self.replays_everything = replays_everything
        self._world = world
        self._hook = None

    def with_hook(self, hook, forward):
        """Forward a call, running `hook` inside Zuora once the call's key is in progress."""
        self._hook = hook
        try:
            return forward()
        finally:
            self._hook = None

    def run_hook(self):
        hook, self._hook = self._hook, None
        if hook:
            hook()

    def _is_guaranteed(self, call, fault):
        """False for what docs/guarantees.md lists as not guaranteed."""
        if fault in faults.NEED_REPLAY and not self.replays_everything:
            return False
        is_timed = "-t" in (call.key or "")
        return not (is_timed and self.has_rival and fault in faults.PUT_OFF_THE_WRITE)

    def intercept(self, call, forward):
        world, is_write = self._world, call.is_write
        world.time.advance(world.random.uniform(0.02, 0.4))
        fault = None
        if self.faults_left and world.random.random() < (0.5 if is_write else 0.03):
            writes = faults.CREATES if call.key else faults.UPDATES
            fault = world.random.choice(writes if is_write else faults.READS)
            if call.path == "/oauth/token":
                fault = faults.rate_limit
            elif not self._is_guaranteed(call, fault):
                fault = faults.expired_token
            self.faults_left -= 1
            world.met["faults", fault.__name__] += 1
        if is_write or fault:
            sent = call.content.decode() if is_write else ""
            world.note(
                call.method, call.path, (call.key or "")[66:], fault and fault.__name__, sent
            )
        return fault(world, call, forward) if fault else forward()
