"""What `shipmon check` gives scripts."""

from typing import Any

from shipmon.quality.checks.finding import Finding
from shipmon.quality.steady import SteadyState
from shipmon.services.checks import not_checked
from shipmon.workspace.snapshot import VesselSnapshot


def check_payload(ship: VesselSnapshot, steady: SteadyState, findings: list[Finding]) -> dict[str, Any]:
    return {
        "vessel": ship.vessel.name,
        "simulated": ship.vessel.simulated,
        "records": {"total": steady.total, "steady": steady.steady, "removed": steady.removed},
        "findings": [finding.to_dict() for finding in findings],
        "not_checked": not_checked(steady),
    }
