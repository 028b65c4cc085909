"""Missing engine particulars."""

from shipmon.estimators.engine import NETWORKS, estimate_engine
from shipmon.particulars.builder import ParticularsBuilder


def estimate_machinery(builder: ParticularsBuilder) -> None:
    """Fill fuel, specific consumption and efficiencies with usual values, and the engine's power by regression."""
    usual = "as usual for a merchant ship"
    builder.fill_text("fuel_type", "hfo", usual)
    builder.fill("sfoc_g_per_kwh", 175, usual)
    builder.fill("mechanical_efficiency", 0.98, "as usual for brake power (state 1 if the log holds shaft power)")
    builder.fill("propulsive_efficiency", 0.7, "at ISO 19030's default")
    _estimate_mcr(builder)


def _estimate_mcr(builder: ParticularsBuilder) -> None:
    vessel = builder.stated
    network = NETWORKS.get(vessel.type or "")
    if vessel.type is None or network is None or (capacity := getattr(vessel, network.capacity_key)) is None:
        return
    speed_kn = vessel.design_speed_kn or network.mean_speed_kn
    estimate = estimate_engine(vessel.type, capacity, speed_kn)
    if estimate.mcr_kw == 0:
        return
    speed = "design speed" if vessel.design_speed_kn else f"the type's mean speed of {speed_kn:g} kn"
    inside = network.capacity_range.holds(capacity) and network.speed_range.holds(speed_kn)
    trust = f"RMS error {estimate.mcr_rmse_kw:,.0f} kW" if inside else "outside the model's range"
    builder.fill("mcr_kw", estimate.mcr_kw, f"from capacity and {speed} (Cepowski and Chorab 2021, {trust})")
