"""Ship speed-power monitoring. The names in `__all__` are the public API; every submodule is internal."""

from typing import TYPE_CHECKING, Any

from shipmon.errors import ShipmonError
from shipmon.vessel import Vessel

if TYPE_CHECKING:
    from shipmon.api import Workspace

__all__ = ["ShipmonError", "Vessel", "Workspace"]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that a command does not wait for the models that it does not need.
    if name == "Workspace":
        from shipmon.api import Workspace

        return Workspace
    if name == "__version__":
        from importlib.metadata import version

        return version("shipmon")
    raise AttributeError(f"module 'shipmon' has no attribute {name!r}")
