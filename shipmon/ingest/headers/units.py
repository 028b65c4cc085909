"""Units and conventions, by dimension, with their spellings."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from shipmon.constants import MS_PER_KN
from shipmon.fields import FIELDS
from shipmon.physics.sea import beaufort_ms
from shipmon.physics.spectra import PERIOD_OVER_PEAK

_DOUGLAS_M = (0, 0.05, 0.3, 0.875, 1.875, 3.25, 5, 7.5, 11.5, 14)  # The middle of each degree; the last is open.


@dataclass(frozen=True)
class Unit:
    """`factor`, then `function`, lead to the field's unit. An amount `per_report` is also divided by its hours."""

    name: str
    spellings: tuple[str, ...]
    factor: float = 1.0
    function: Callable[[np.ndarray], np.ndarray] | None = None
    per_report: bool = False
    by_volume: bool = False

    def convert(self, values: np.ndarray) -> np.ndarray:
        scaled = values if self.factor == 1 else values * self.factor
        return self.function(scaled) if self.function else scaled

    def times(self, scale: float) -> "Unit":
        return self if scale == 1 else replace(self, name=f"x{scale:g} {self.name}", factor=self.factor * scale)


def _unit(name: str, spellings: str, factor: float = 1.0, function: Callable | None = None, **flags: bool) -> Unit:
    """In `spellings`, "_" stands for a space and "/" for "per"."""
    spelled = (each.replace("/", " per ").replace("_", " ").strip() for each in spellings.split())
    return Unit(name, tuple(spelled), factor, function, **flags)


def _douglas_m(degree: np.ndarray) -> np.ndarray:
    return np.interp(degree, range(10), _DOUGLAS_M, left=-1, right=99)


def _sector_deg(sector: np.ndarray) -> np.ndarray:
    return np.where(sector == 0, np.nan, (sector - 1) * 45)


def _degrees_and_minutes(packed: np.ndarray) -> np.ndarray:
    degrees, minutes = np.divmod(np.abs(packed), 100)
    return np.sign(packed) * np.where(minutes <= 60, degrees + minutes / 60, 999)


def _hours_and_minutes(packed: np.ndarray) -> np.ndarray:
    return np.trunc(packed) + np.round(packed % 1, 2) / 0.6


def _opposite(degrees: np.ndarray) -> np.ndarray:
    return np.where(np.abs(degrees) <= 360, (degrees + 180) % 360, degrees)


def _speeds(base_ms: float) -> list[Unit]:
    return [
        _unit("kn", "kn kt kts knot knots kns knoten knop nm/h nudos noeuds nds", MS_PER_KN / base_ms),
        _unit("m/s", "m/s ms mps m_s m/sec m_s_1 ms_1 meters/second metres/second meter/second", 1 / base_ms),
        _unit("km/h", "km/h kmh kph km_h kmph km/hr", 1 / 3.6 / base_ms),
        _unit("mph", "mph", 0.44704 / base_ms),
        _unit("cm/s", "cm/s", 0.01 / base_ms),
    ]


_TONNES = "t mt mts ton tons tonne tonnes metric_tons metric_tonnes m/t tonn tonnen toneladas"
_DEGREES = "deg degs degree degrees grad deg_t deg_true"
_HOURS = "h hr hrs hour hours"


def _fuel_units() -> list[Unit]:
    amounts = [("t", _TONNES, 1), ("kg", "kg kgs", 1e-3), ("l", "l lt ltr ltrs litre litres liter liters", 1e-3)]
    amounts += [("m3", "m_3 cbm kl", 1), ("g", "g", 1e-6), ("gal", "gal gals gallon gallons", 3.785e-3)]
    periods = [("day", "d day 24_h 24_hr 24_hrs 24_hours", 1), ("h", _HOURS, 24), ("min", "min", 1440)]
    periods += [("s", "s sec", 86400)]
    short = {"t/day": "tpd mtpd mtd", "t/h": "tph", "kg/h": "kgh kgph", "l/h": "lph lh", "gal/h": "gph"}
    units = []
    for amount, amount_words, tonnes in amounts:
        by_volume = amount in ("l", "m3", "gal")
        for period, period_words, per_day in periods:
            name = f"{amount}/{period}"
            words = [f"{a}{mark}{p}" for a in amount_words.split() for p in period_words.split() for mark in "/_"]
            words = [word for word in words if "_24" not in word]  # "MT 24 hrs" is one report's amount.
            units.append(_unit(name, f"{' '.join(words)} {short.get(name, '')}", tonnes * per_day, by_volume=by_volume))
        units.append(_unit(amount, amount_words, tonnes * 24, per_report=True, by_volume=by_volume))
    return units


_RATIOS = PERIOD_OVER_PEAK["pierson_moskowitz"]
_ANGLES = [_unit("deg", _DEGREES), _unit("rad", "rad rads radian radians", 180 / np.pi)]
_LENGTHS = [
    _unit("m", "m mtr mtrs meters metres metre"),
    _unit("ft", "ft feet foot", 0.3048),
    _unit("dm", "dm", 0.1),
    _unit("cm", "cm", 0.01),
    _unit("mm", "mm", 0.001),
]

UNITS: dict[str, list[Unit]] = {
    "speed": _speeds(MS_PER_KN),
    "wind": [*_speeds(1), _unit("Bft", "bft bf beaufort bfs bn", function=beaufort_ms)],
    "power": [
        _unit("kW", "kw k_w kilowatt kilowatts"),
        _unit("MW", "mw megawatt megawatts", 1e3),
        _unit("W", "w watt watts", 1e-3),
        _unit("hp", "hp", 0.7457),
        _unit("PS", "metric_hp cv", 0.7355),
    ],
    "rotation": [
        _unit("rpm", "rpm rpms 1/min r/min rev/min revs/min u/min min_1"),
        _unit("rps", "rps hz 1/s rev/s r/s", 60),
        _unit("rad/s", "rad/s rad_s", 30 / np.pi),
    ],
    "torque": [
        _unit("kNm", "knm kn_m k_nm k_n_m"),
        _unit("Nm", "nm n_m", 1e-3),
        _unit("MNm", "mnm mn_m", 1e3),
        _unit("tm", "tm t_m tf_m tfm ton_m", 9.80665),
        _unit("kgfm", "kgfm kgf_m kgm kg_m", 9.80665e-3),
    ],
    "fuel": _fuel_units(),
    "stock": [unit for unit in _fuel_units() if unit.per_report],
    "length": _LENGTHS,
    "sea": [*_LENGTHS, _unit("Douglas", "douglas dss", function=_douglas_m)],
    "depth": [*_LENGTHS[:2], _unit("fathoms", "fathom fathoms fm", 1.8288)],
    "mass": [_unit("t", _TONNES), _unit("kg", "kg", 1e-3), _unit("m3", "m_3 cbm", 1.025)],
    "angle": _ANGLES,
    "direction": [
        *_ANGLES,
        _unit("deg-reversed", "deg_reversed", function=_opposite),
        _unit("rad-reversed", "rad_reversed", 180 / np.pi, _opposite),
        _unit("sector", "sector sectors", function=_sector_deg),
    ],
    "position": [*_ANGLES, _unit("ddmm", "ddmm dddmm nmea", function=_degrees_and_minutes)],
    "period": [
        _unit("Tp", "tp"),
        _unit("T1", "t_1 tm_01 tm_1 t_01", 1 / _RATIOS["mean"]),
        _unit("Tz", "tz t_2 tm_02 t_02", 1 / _RATIOS["zero_crossing"]),
        _unit("Te", "te tm_10", 1 / _RATIOS["energy"]),
    ],
    "temperature": [
        _unit("C", "c deg_c degc celsius degrees_c degrees_celsius deg_celsius oc"),
        _unit("K", "k kelvin deg_k", function=lambda kelvin: kelvin - 273.15),
        _unit("F", "f deg_f degf fahrenheit", function=lambda fahrenheit: (fahrenheit - 32) / 1.8),
    ],
    "duration": [
        _unit("h", f"{_HOURS} hh_mm stunden"),
        _unit("hh.mm", "", function=_hours_and_minutes),
        _unit("min", "min mins minute minutes", 1 / 60),
        _unit("s", "s sec secs second seconds", 1 / 3600),
        _unit("days", "d day days", 24),
    ],
    "distance": [
        _unit("nm", "nm nmi mile miles nautical_miles n_miles sm mn", per_report=True),
        _unit("km", "km", 1 / 1.852, per_report=True),
        _unit("m", "m meters metres", 1 / 1852, per_report=True),
    ],
    "energy": [
        _unit("kWh", "kwh kw_h", per_report=True),
        _unit("MWh", "mwh mw_h", 1e3, per_report=True),
    ],
    "none": [_unit("", "")],
}

BY_SPELLING = {
    dimension: {spelling: unit for unit in units for spelling in unit.spellings} for dimension, units in UNITS.items()
}
FOREIGN = {
    "percent",
    "pct",
    "bar",
    "mbar",
    "hpa",
    "kpa",
    "mpa",
    "psi",
    "kva",
    "kvar",
    "volt",
    "amp",
    "ppm",
}
"""Units that no rule reads: a column in one of them is something else."""
SPELLINGS = FOREIGN.union(*BY_SPELLING.values())

# Each field's unit is also a dimension with that one unit, so that a new field needs no entry above.
for _field in FIELDS.values():
    UNITS.setdefault(_field.unit, [_unit(_field.unit, _field.unit.lower().replace("%", "percent"))])
    BY_SPELLING.setdefault(_field.unit, dict.fromkeys(UNITS[_field.unit][0].spellings, UNITS[_field.unit][0]))

_DENSITY_T_PER_M3 = {"lfo": 0.91, "mgo": 0.86, "lng": 0.45, "propane": 0.51, "butane": 0.58, "ethane": 0.54}
_DENSITY_T_PER_M3 |= {
    "methanol": 0.79,
    "ethanol": 0.79,
    "fame": 0.88,
    "hvo": 0.78,
    "bio_lng": 0.45,
    "bio_methanol": 0.79,
}


def density_t_per_m3(fuel: str) -> float:
    """A usual density at the flow meter. Fuel of no stated type is taken for heated heavy oil."""
    return _DENSITY_T_PER_M3.get(fuel, 0.94)


def named(dimension: str, name: str) -> Unit:
    return next(unit for unit in UNITS[dimension] if unit.name == name)
