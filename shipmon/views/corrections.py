"""The sentences and tables that compare the wind and wave methods."""

import pandas as pd

from shipmon.models.wave_methods import WAVE_METHODS
from shipmon.services.corrections import CorrectionComparison
from shipmon.views.tables import Column, Table

ANGLE = Column("Angle off the bow", "°", 0)
_OTHER_FORCES = {"low": "Mittendorf, low", "high": "Mittendorf, high", "laden": "Laden", "ballast": "Ballast"}


def headline(result: CorrectionComparison) -> str:
    case, best = result.case, result.summary.loc["mittendorf"]
    low, high = result.waves.loc[case.wave_angle_deg, ["low", "high"]]
    source = {0: "ahead", 180: "astern"}.get(int(case.wave_angle_deg), f"{case.wave_angle_deg:g}° off the bow")
    return (
        f"At {case.speed_kn:g} kn, waves of {case.wave_height_m:g} m from {source} add about {best.kilonewton:,.0f} kN "
        f"({low:,.0f} to {high:,.0f}): {best.power_kw:,.0f} kW, or {best.fuel_t_per_day:.1f} t of fuel a day."
    )


def methods_table(result: CorrectionComparison) -> Table:
    columns = [Column("Method"), Column("Added resistance", "kN", 0), Column("Added power", "kW", 0)]
    columns += [Column("Added fuel", "t/day", 1), Column("Within the method's range")]
    rows = [
        [
            WAVE_METHODS[row.Index].label,
            row.kilonewton,
            row.power_kw,
            row.fuel_t_per_day,
            "Yes" if row.in_range else "No",
        ]
        for row in result.summary.itertuples()
    ]
    return Table("Wave methods", columns, rows)


def by_angle_table(title: str, forces_kn: pd.DataFrame) -> Table:
    """From the `wind`, `waves` or `surface` of a comparison."""
    names = {key: method.label for key, method in WAVE_METHODS.items()} | _OTHER_FORCES
    columns = [Column(names.get(key) or f"At {key:g} s", "kN", 2) for key in forces_kn]
    return Table(title, [ANGLE, *columns], forces_kn.reset_index().to_numpy().tolist())
