"""Per-ship work that worker processes can import."""

import os
import signal

from shipmon.errors import ShipmonError


def total_power(ship):
    if ship.memos.get("fate") == "always dies":
        os.kill(os.getpid(), signal.SIGKILL)
    if ship.memos.get("fate") == "refuses":
        raise ShipmonError("No power.")
    ship.cached("total", lambda: (ship.records()["power_kw"].sum(), os.getpid()))
