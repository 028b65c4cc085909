"""The demo fleet: six simulated ships, each with its own story. Their particulars are in data/vessels."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

import pandas as pd

from shipmon.fields import fuel_field
from shipmon.fuels import FUELS
from shipmon.paths import DATA
from shipmon.simulation.hindcast import hindcast_netcdf
from shipmon.simulation.run import Simulated, simulate
from shipmon.simulation.scenario import NOON_S, SENSOR_FIELDS, Cleaning, Fault, Scenario, without
from shipmon.vessel import Vessel

_WAVES = 2.0  # amid the published formulas, which differ among themselves by a factor of three
_HINDCAST_WIND = ("wind_true_speed_ms", "wind_true_from_deg")
_SWELL = ("swell_height_m", "swell_peak_period_s", "swell_from_deg")
_BIOFUEL = "b30"


@dataclass(frozen=True)
class DemoShip:
    story: str
    scenario: Scenario
    has_trial_curves: bool = False
    reports_ports: bool = True
    biofuel_from_day: int | None = None

    def simulate(self) -> Simulated:
        simulated = simulate(self.scenario)
        records = simulated.records if self.reports_ports else simulated.records.drop(columns=["port_from", "port_to"])
        if self.biofuel_from_day is not None:
            first = pd.Timestamp(self.scenario.date_of(self.biofuel_from_day), tz="UTC")
            records = _on_biofuel(records, simulated.ship.fuel_type, records["time"] >= first)
        return replace(simulated, records=records)

    def hindcast(self) -> bytes:
        """A NetCDF file of the waves that the ship met, with a hindcast's errors."""
        return hindcast_netcdf(simulate(replace(self.scenario, fields=SENSOR_FIELDS)).records)


def _on_biofuel(records: pd.DataFrame, usual_fuel: str, rows: pd.Series) -> pd.DataFrame:
    """The main engine takes the same energy from the blend in these rows."""
    usual = records["fuel_t_per_day"].where(~rows, 0)
    blend = (
        (records["fuel_t_per_day"] - usual) * FUELS[usual_fuel].lcv_mj_per_kg / FUELS[_BIOFUEL].lcv_mj_per_kg
    ).round(3)
    return records.assign(
        **{"fuel_t_per_day": usual + blend, fuel_field(usual_fuel): usual, fuel_field(_BIOFUEL): blend}
    )


def demo_fleet(end: date) -> list[DemoShip]:
    """The fleet with records up to the day before `end`."""

    def ship(file: str, story: str, *, days: int, ports: str, **knobs: Any) -> DemoShip:
        vessel = Vessel.from_toml((DATA / "vessels" / f"{file}.toml").read_bytes())
        own = {key: knobs.pop(key) for key in DemoShip.__dataclass_fields__ if key in knobs}
        knobs |= {"days": days, "ports": tuple(ports.split()), "wave_resistance": _WAVES}
        return DemoShip(story, Scenario(vessel=vessel, start=end - timedelta(days), **knobs), **own)

    return [
        ship(
            "aurora",
            "Fouling since her docking, faster during a long wait at anchor, and due for a cleaning.",
            ports="FRLEH MACAS USORF GBIMM BRSSZ NLRTM",
            seed=11,
            days=900,
            has_trial_curves=True,
            breakpoint_kn=11.5,
            speeds_kn=(10.2, 14.6),
            initial_fouling_pct=14,
            fouling_pct_per_year=9,
            cleanings=(Cleaning(20, "dry_dock"),),
            idle=((560, 35),),
            idle_fouling_pct_per_month=2.5,
        ),
        ship(
            "borealis",
            "Aurora's sister: a better coating, cleaned on time, and healthy.",
            ports="ESBIO GBLIV CAHAL ESVLC BRSSZ ITGOA GRPIR USNYC",
            seed=12,
            days=900,
            has_trial_curves=True,
            breakpoint_kn=11.5,
            speeds_kn=(9.4, 14.0),
            initial_fouling_pct=9,
            fouling_pct_per_year=4.5,
            cleanings=(Cleaning(30, "dry_dock"), Cleaning(430), Cleaning(790)),
        ),
        ship(
            "calypso",
            "Had a hull cleaning that nobody logged. Logs sea and swell apart, and lately burns a B30 blend.",
            ports="NLRTM GBFXT DEBRV USNYC USORF ESVLC ITGOA CAHAL",
            biofuel_from_day=760,
            seed=13,
            days=1000,
            has_trial_curves=True,
            fields=without() + _SWELL,
            breakpoint_kn=16.0,
            exponents=(2.5, 3.4),
            speeds_kn=(13.5, 20.3),
            ballast_draft=0.82,
            port_days=(0.8, 2.0),
            initial_fouling_pct=10,
            fouling_pct_per_year=8,
            cleanings=(Cleaning(25, "dry_dock"), Cleaning(640, logged=False)),
        ),
        ship(
            "delphine",
            "Has sensor faults: a drifting speed log, a frozen anemometer, reversed waves, stale drafts and a gap. "
            "Burns LNG, and logs positions but no ports.",
            ports="PTSIE NLRTM USGLS ITGOA EGALY FRLEH BRSSZ",
            reports_ports=False,
            seed=14,
            days=820,
            speeds_kn=(11.0, 15.2),
            ballast_draft=0.55,
            initial_fouling_pct=8,
            fouling_pct_per_year=2,
            cleanings=(Cleaning(18, "dry_dock"),),
            log_drift_pct_per_year=1.8,
            faults=(
                Fault("gap", day=230, days=16),
                Fault("frozen", "wind_rel_speed_ms", 350, 21),
                Fault("spikes", "water_temp_c", 420, 40, size=99.9),
                Fault("frozen", "draft_fore_m", 500, 110),
                Fault("frozen", "draft_aft_m", 500, 110),
                Fault("reversed", "wave_from_deg", 690),
            ),
        ),
        ship(
            "eider",
            "Sends noon reports only, has few particulars on file, and sails between British ports too.",
            ports="GBIMM GBLIV GRPIR ESBIO CAHAL NOSVG MACAS",
            seed=15,
            days=1050,
            interval_s=NOON_S,
            speeds_kn=(11.0, 14.5),
            ballast_draft=0.7,
            initial_fouling_pct=12,
            fouling_pct_per_year=10,
            cleanings=(Cleaning(40, "dry_dock"), Cleaning(600, recovery=0.85)),
        ),
        ship(
            "fulmar",
            "Logs fuel but no power, has hindcast wind and no waves, and moved to slow steaming. "
            "Never calls in Europe. Comes with a simulated wave hindcast to join.",
            ports="QARLF LKCMB SAJUB INCOK AEJEA INNML",
            port_days=(1.0, 3.0),
            seed=16,
            days=760,
            fields=without("power", "torque", "wind", "wave") + _HINDCAST_WIND,
            speeds_kn=(12.5, 16.0),
            ballast_draft=0.68,
            slow_from_day=400,
            fouling_pct_per_year=3,
            cleanings=(Cleaning(14, "dry_dock"), Cleaning(500, "propeller_polish", recovery=0.4)),
        ),
    ]
