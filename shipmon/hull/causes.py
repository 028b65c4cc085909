"""The likely cause of a step in power, from its witnesses and from what the ship was doing at the time."""

from collections.abc import Mapping
from dataclasses import dataclass

from shipmon.constants import CUBE_LAW
from shipmon.hull.witnesses import FUEL, GPS, RPM, SLIP, SLIP_PER_POWER, moved, stayed
from shipmon.stats.estimate import Estimate

LARGEST_HULL_STEP = 40.0
"""In 100·ln, so −33 % or +49 %. The largest drop at a docking among eight real container ships was 36."""


@dataclass(frozen=True)
class Circumstances:
    """What is known of the stay in which a step came."""

    stopped: bool = False
    """The ship stopped, or went unrecorded, long enough for divers to work."""
    idle_days: int = 0
    idle_recorded: bool = False
    """False for a gap in the records, in which the ship may have sailed."""
    work_logged: bool = False
    """Logged work could account for a step in this direction."""
    sensor_change_logged: bool = False
    power_source_changed: bool = False
    rpm_control_changed: bool = False
    power_from_fuel: bool = False
    speed_from_gps: bool = False


@dataclass(frozen=True)
class Attribution:
    """`cause` is a key of `results.CAUSES`."""

    cause: str
    bridged: bool
    """Not the hull's doing, so the level runs on across the step."""
    settled: bool
    """False where the evidence leaves open whether the hull or an instrument caused the step."""
    error: Estimate | None = None
    """The instrument's effect on power, where a witness measures it better than the step itself does."""


def likely_cause(size: Estimate, seen: Mapping[str, Estimate], at: Circumstances) -> Attribution:
    """`size` is the step in power at a speed and `seen` those of the witnesses, all in 100·ln."""
    if at.power_source_changed:
        return Attribution("power_source", bridged=True, settled=True)
    if at.rpm_control_changed:
        return Attribution("constant_rpm", bridged=True, settled=True)
    accused = _accused_instrument(size, seen)
    if at.sensor_change_logged and not (accused and accused.settled):
        return Attribution("sensor_change", bridged=True, settled=not (at.idle_recorded and size.value > 0))
    return accused or _by_circumstance(size.value, seen, at)


def _accused_instrument(size: Estimate, seen: Mapping[str, Estimate]) -> Attribution | None:
    """The speed log or the power meter, if it moved against GPS or fuel by enough to explain the step."""
    for cause, name, power_per_point in (("speed_log", GPS, CUBE_LAW), ("power_meter", FUEL, 1.0)):
        if not moved(seen.get(name), -size.value / power_per_point):
            continue
        error = Estimate.normal(-power_per_point * seen[name].value, power_per_point * seen[name].sd)
        # Fuel per kWh also moves with the fuel and its meter, but then power does not.
        if name == FUEL and not moved(seen.get(RPM, size), error.value):
            continue
        explains_all = abs(size.value - error.value) < 3 * (size.sd**2 + error.sd**2) ** 0.5
        settled = explains_all or abs(size.value) > LARGEST_HULL_STEP
        return Attribution(cause, bridged=True, settled=settled, error=error if explains_all else None)
    return None


def _by_circumstance(size: float, seen: Mapping[str, Estimate], at: Circumstances) -> Attribution:
    rise, slip = size > 0, size * SLIP_PER_POWER
    fuel_agrees = stayed(seen.get(FUEL), -size)
    propeller_unmoved = stayed(seen.get(SLIP), slip)
    power_real = fuel_agrees or moved(seen.get(SLIP), slip)
    speed_real = at.speed_from_gps or stayed(seen.get(GPS), -size / CUBE_LAW)
    power_reading = "fuel" if at.power_from_fuel else "power_meter"

    if rise and at.idle_recorded and (fuel_agrees or not propeller_unmoved):
        return Attribution("idle_growth", bridged=False, settled=True)
    if abs(size) > LARGEST_HULL_STEP and not (power_real and speed_real):
        return Attribution("speed_log" if power_real else power_reading, bridged=True, settled=True)
    if at.work_logged and (fuel_agrees or not propeller_unmoved):
        return Attribution("logged_work", bridged=False, settled=True)
    if propeller_unmoved:
        # A damaged or polished propeller looks much the same, so this is never settled.
        return Attribution("other_load" if fuel_agrees else power_reading, bridged=True, settled=False)
    if rise and at.idle_days:
        return Attribution("idle_growth", bridged=False, settled=power_real and speed_real)
    if not rise and at.stopped:
        return Attribution("cleaning", bridged=False, settled=power_real and speed_real)
    if power_real == speed_real:
        return Attribution("damage" if rise and power_real else "unexplained", bridged=not rise, settled=False)
    return Attribution("speed_log" if power_real else power_reading, bridged=not rise, settled=False)
