"""Check a column's stated unit against its values, or guess the unit from them, and convert the values."""

import numpy as np

from shipmon.constants import MS_PER_KN, UNDER_WAY_KN
from shipmon.ingest.headers.quantities import EFFORTS, SPEEDS
from shipmon.ingest.headers.recognise import parse_unit
from shipmon.ingest.headers.units import UNITS, Unit, density_t_per_m3, named
from shipmon.ingest.headers.words import GRADES
from shipmon.ingest.options import IGNORE, Question
from shipmon.ingest.values import gaps
from shipmon.ingest.values.columns import SourceColumn
from shipmon.ingest.values.plausibility import USUAL_T_PER_DAY_PER_KW, misfit
from shipmon.ingest.values.reading import Reading, level, thinned
from shipmon.physics.propulsion import power_from_torque_kw

_LEAST_POWER_UNDER_WAY_KW = 40
_ENOUGH_WIND_RECORDS = 300
_SAME_UNIT = {
    "fuel_t_per_day": "fuel_t_per_day",
    "fuel_return": "fuel_t_per_day",
    "longitude_deg": "latitude_deg",
    "aux_fuel_t_per_day": "fuel_t_per_day",
    "draft_aft_m": "draft_fore_m",
}
_FUEL_RATES = ("t/day", "kg/h", "t/h", "kg/s", "kg/min", "kg/day")


def resolve_unit(column: SourceColumn, reading: Reading, like: Unit | None = None, share: float = 1.0) -> bool:
    """Convert the column's values, or return False if they contradict its header.

    Of twins, `like` is the other's unit, and `share` this one's part of their sum.
    """
    column.density_t_per_m3 = density_t_per_m3(GRADES.get(column.meaning.phrase.grade, reading.context.fuel_type or ""))
    suspects = gaps.find_sentinels(column)
    raw = column.values[suspects]
    column.values[suspects] = np.nan
    check = _UnitCheck(column, reading, share)
    unit = check.unit(like)
    column.values[suspects] = raw
    if unit is None:
        return False
    column.unit = unit
    column.assumed = column.assumed or column.has_guessed_unit
    cells = column.values
    column.values = _in_field_unit(column, unit, cells, _hours(column, unit, reading))
    gaps.blank_sentinels(column, suspects, raw, reading.notes)
    gaps.blank_zeros(column, reading)
    if unit.per_report:
        per_hour = _in_field_unit(column, unit, np.ones(1), 1.0)[0]
        column.amount_factor = per_hour / 24 if column.quantity.dimension == "fuel" else per_hour
        column.amounts = cells * column.amount_factor
        column.amounts[suspects[np.isnan(column.values[suspects])]] = np.nan
    return True


def _hours(column: SourceColumn, unit: Unit, reading: Reading) -> np.ndarray | float:
    if not unit.per_report:
        return 1.0
    return reading.interval_h if column.quantity.name == "aux_fuel_t_per_day" else reading.hours


def _in_field_unit(column: SourceColumn, unit: Unit, raw: np.ndarray, hours: np.ndarray | float) -> np.ndarray:
    values, name = unit.convert(raw), column.quantity.name
    if unit.by_volume:
        values = values * column.density_t_per_m3
    if unit.per_report:
        values = values / np.where(np.greater(hours, 0), hours, np.nan)
    if column.quantity.dimension == "direction":
        return np.where((values < 0) & (values >= -360), values + 360, values)
    if name in ("rudder_deg", "longitude_deg"):
        return np.where((values > (180 if name == "longitude_deg" else 270)) & (values <= 360), values - 360, values)
    return values


class _UnitCheck:
    """Tries units on a sample of a column."""

    def __init__(self, column: SourceColumn, reading: Reading, share: float) -> None:
        self.column, self.reading, self.quantity, self.share = column, reading, column.quantity, share
        # Thinning could miss every cell of a sparse column.
        self.rows = thinned(np.flatnonzero(np.isfinite(column.values) & (column.values != 0)))
        self.raw = column.values[self.rows]

    def unit(self, like: Unit | None) -> Unit | None:
        meaning, stated = self.column.meaning, self.column.meaning.unit
        if meaning.exact:
            return stated
        if not meaning.chosen and self._is_something_else():
            return None
        if stated is None:
            return self._guess(like)
        if stated.name == "t/day" and not meaning.chosen and self._follows_the_hours():
            self.column.remarks.append(
                f"'{self.column.name}' falls with the hours, so it is read as tonnes per report."
            )
            return named("fuel", "t")
        if self._is_possible(stated) and not self._is_too_weak(stated):
            return stated
        if self.quantity.dimension in ("distance", "duration", "energy") and not meaning.chosen:
            return None
        raise self._question(f"'{self.column.name}' is said to be in {stated.name}, but its values cannot be")

    def _guess(self, like: Unit | None) -> Unit | None:
        dimension = self.quantity.dimension
        usual = parse_unit(self.quantity, self.reading.usual_units.get(self.column.name, "-"))
        guesses = [named(dimension, name) for name in self._likely()]
        evident = [parse_unit(self.quantity, name) for name in self._evident()]
        inherited = [like, *(evident if self.quantity.name in _SAME_UNIT and self._has_sibling() else [])]
        for unit in filter(None, [like, *evident, usual, *guesses]):
            if (
                self._is_possible(unit)
                and (unit is like or self._is_usual(unit))
                and (unit in inherited or not self._misfit(unit))
            ):
                return unit
        if not self.column.meaning.chosen and self.quantity.name not in (*SPEEDS, *EFFORTS):
            return None
        cause = "its values fit none for certain"
        if guesses and self._is_possible(first := guesses[0]) and not self._is_too_weak(first, 100):
            if not (fault := self._misfit(first)):
                return first
            cause = f"in {first.name} its values are {fault} for this ship"
        elif any(self._is_possible(unit) and self._misfit(unit) for unit in guesses):
            cause = "no usual one makes sense for this ship"
        raise self._question(f"'{self.column.name}' states no unit, and {cause}")

    def _has_sibling(self) -> bool:
        return bool(self.reading.sources(_SAME_UNIT[self.quantity.name]))

    def _misfit(self, unit: Unit) -> str:
        return misfit(self.quantity.name, self._converted(unit) / (self.share or 1), self.rows, self.reading)

    def _converted(self, unit: Unit) -> np.ndarray:
        hours = _hours(self.column, unit, self.reading)
        return _in_field_unit(self.column, unit, self.raw, hours[self.rows] if isinstance(hours, np.ndarray) else hours)

    def _follows_the_hours(self) -> bool | None:
        """Whether short reports at the usual speed show less fuel, as amounts do and rates do not. None if unclear."""
        reading = self.reading
        if self.quantity.name != "fuel_t_per_day" or not reading.is_reports or reading.speed_kn is None:
            return None
        hours, knots = reading.values.get("duration_h", reading.gap_h)[self.rows], reading.speed_kn[self.rows]
        usual = np.abs(knots - level(knots)) < 0.2 * level(knots)
        long, short = usual & (hours > 20), usual & (hours > 0) & (hours < 14)
        if not long.any() or short.sum() < (2 if "duration_h" in reading.values else 1):
            return None
        shares = self.raw[short] / np.median(self.raw[long])
        if 0.75 < np.median(shares) < 1.33:
            return False
        return True if 0.7 < np.median(shares / hours[short] * np.median(hours[long])) < 1.4 else None

    def _is_possible(self, unit: Unit) -> bool:
        values = self._converted(unit)
        if self.quantity.name in SPEEDS and (values < -UNDER_WAY_KN / 2).sum() > 0.5 * len(values):
            return False  # No ship goes astern most of the time.
        return 2 * ((values < self.quantity.low) | (values > self.quantity.high)).sum() <= np.isfinite(values).sum()

    def _is_usual(self, unit: Unit) -> bool:
        low, high = self.quantity.usual
        values = self._converted(unit)
        if not np.isfinite(values).any():
            return True
        if self.quantity.dimension == "duration":  # It must be about the time from one record to the next.
            step_h, least = self.reading.step_h, 0.1 * (self.quantity.name not in ("manoeuvring_h", "stopped_h"))
            most_h = 3 * max(step_h, 24) if self.reading.is_reports else 1.5 * step_h
            return least * min(step_h, 24) <= level(values) and np.median(values) <= most_h
        if self.quantity.name == "power_kw" and unit.name == "MW":
            high = 30_000 * self._is_under_way()  # Larger numbers may as well be per cent of full load.
        return low <= level(values) <= high

    def _is_under_way(self) -> bool:
        speed = self.reading.speed_kn
        return speed is not None and level(speed[self.rows]) > 1.5 * UNDER_WAY_KN

    def _is_too_weak(self, unit: Unit, least_kw: float = _LEAST_POWER_UNDER_WAY_KW) -> bool:
        """Megawatts under a header that says kilowatts are within every limit, but cannot drive a ship."""
        if self.quantity.name != "power_kw" or not self._is_under_way() or not len(self.raw):
            return False
        return np.abs(self._converted(unit)).max() < least_kw and not self._is_idle_twin()

    def _is_idle_twin(self) -> bool:
        return bool(self.column.meaning.phrase.instance and self.reading.sources("power_kw"))

    def _is_something_else(self) -> bool:
        """A percentage, a flag, a component, or hours that are not the record's own."""
        column, stated, raw = self.column, self.column.meaning.unit, self.raw
        dimension = self.quantity.dimension
        if dimension == "duration":
            return stated is not None and not self._is_usual(stated)
        if "counter" in column.ideas and not column.is_counter and not self.reading.is_reports:
            return stated is None or stated.per_report
        if self.quantity.name == "current_speed_kn":  # With a sign it is only the part along the ship.
            return (raw < -0.2 * level(raw)).sum() > 0.05 * len(raw)
        if dimension == "direction" and stated is None and len(raw) >= 20 and self.reading.span_days > 10:
            return raw.min() > 0 and raw.max() <= 36 and not (raw % 1).any() and len(np.unique(raw)) > 3  # Sectors.
        if "thruster" in column.ideas:
            return not self._rises_with_speed()
        if self.quantity.name == "power_kw" and stated is None and "power" not in column.ideas:
            return level(raw) <= 120
        return dimension == "fuel" and stated is None and len(raw) > 10 and bool((raw == 1).all())

    def _rises_with_speed(self) -> bool:
        """Thrusters that drive the ship work hardest at speed. Those for berthing are idle then."""
        if self.reading.speed_kn is None:
            return False
        knots, power = thinned(self.reading.speed_kn), thinned(self.column.values)
        at_speed = power[(knots > max(UNDER_WAY_KN, 0.8 * level(knots))) & np.isfinite(power)]
        return len(at_speed) > 0 and np.percentile(at_speed, 75) > 0.5 * level(power) > 0

    def _likely(self) -> tuple[str, ...]:
        """The units to try in order, by what such a header and such a log usually hold."""
        ideas, words = self.column.ideas, set(self.column.meaning.phrase.words)
        dimension, is_whole = self.quantity.dimension, bool((self.raw % 0.5 == 0).all())
        if dimension == "sea" and "state" in ideas:  # Gaps in a sea state may have been filled with means.
            is_whole = is_whole or ((self.raw % 1 == 0).mean() >= 0.5 and self.raw.max() <= 9)
        if dimension == "fuel" and self.column.is_counter:
            return ("t", "kg")
        if dimension == "wind" and "speed" not in ideas and not ideas & {"east", "north"} and level(self.raw) <= 12:
            return ("Bft",)
        if ideas & {"east", "north"} and dimension in ("wind", "speed"):
            return ("m/s", "cm/s")
        if self.quantity.name == "current_speed_kn" and level(self.raw) < 20:  # Then cm/s would be a guess too far.
            return ("kn",)
        if dimension == "wind" and (words & {"tws", "aws", "rws"} or self._is_noon_log() or self._is_strong_wind()):
            return ("kn", "km/h")
        if dimension == "sea" and "height" not in ideas and ideas & {"state", "force", "sea"} and is_whole:
            return ("m",) if ideas >= {"swell", "force"} else ("Douglas",)
        if dimension == "period":
            return ("Te",) if "mwp" in words else ("T1",) if "mean" in ideas else ("Tp",)
        if dimension == "fuel" and self.reading.is_reports and not ideas & {"per_day", "per_hour", "daily", "flow"}:
            follows = self._follows_the_hours()
            is_amount = "duration_h" in self.reading.values if follows is None else follows
            return ("t", "kg") if is_amount else ("t/day", "kg/day")
        if dimension == "fuel" and "per_hour" in ideas:
            return ("t/h",) if level(self.raw) < 15 else ("kg/h",)
        if dimension == "fuel" and self.quantity.name == "fuel_t_per_day" and self._is_under_way():
            if level(self.raw) > 150 and level(np.asarray(self.reading.speed_kn)) < 18:  # No ship so slow burns that.
                return ("kg/h",)
            return () if level(self.raw) < 1.5 else self.quantity.guesses
        return self.quantity.guesses

    def _is_noon_log(self) -> bool:
        return self.reading.span_days > 0 and self.reading.step_h > 6

    def _is_strong_wind(self) -> bool:
        """Too strong on average, over weeks, to be in m/s."""
        limit = 17 if "relative" in self.column.ideas else 12
        return self.reading.span_days > 14 and len(self.raw) > 0 and float(np.median(self.raw)) > limit

    def _evident(self) -> list[str]:
        """The unit that follows from other columns or from the values themselves, if any."""
        values, name, raw = self.reading.values, self.quantity.name, self.raw
        if self.quantity.dimension == "direction" and len(raw) >= 20:
            return ["rad"] if np.abs(raw).max() <= 6.2832 and raw.std() > 0.3 and (raw % 1).any() else []
        if name in _SAME_UNIT and self._has_sibling():
            siblings = [c for c in self.reading.sources(_SAME_UNIT[name]) if c.is_counter == self.column.is_counter]
            return [column.unit.name for column in siblings if column.unit][:1]
        if name in SPEEDS:
            known_kn = self.reading.track_speed_kn() if self.reading.speed_kn is None else self.reading.speed_kn
            return [] if known_kn is None else self._nearest(known_kn, ("kn", "m/s", "km/h"), 1.2)
        if self.quantity.dimension == "distance" and self.reading.speed_kn is not None:
            return self._nearest(self.reading.speed_kn, ("nm", "km"), 1.1)
        if (
            name == "fuel_t_per_day"
            and "power_kw" in values
            and not (self.reading.is_reports or self.column.is_counter)
        ):
            expected = values["power_kw"] * USUAL_T_PER_DAY_PER_KW
            return [] if self.column.meaning.phrase.grade else self._nearest(expected, _FUEL_RATES, 1.5)
        if name == "torque_knm" and {"power_kw", "shaft_rpm"} <= values.keys():
            per_knm = power_from_torque_kw(1.0, np.where(values["shaft_rpm"] > 0, values["shaft_rpm"], np.nan))
            return self._nearest(values["power_kw"] / per_knm, ("kNm", "Nm", "MNm", "tm"), 1.3)
        if name == "wind_rel_speed_ms" and "wind_rel_angle_deg" in values and self.reading.span_days > 30:
            return self._by_own_headwind(values["wind_rel_angle_deg"])
        return []

    def _nearest(self, expected: np.ndarray, names: tuple[str, ...], tolerance: float) -> list[str]:
        expected = expected[self.rows] * self.share
        working = (expected > 0.3 * level(expected)) & (self.raw > 0)
        if not working.any() or (self.quantity.name in SPEEDS and level(expected) < UNDER_WAY_KN):
            return []
        ratios = {
            name: self._converted(named(self.quantity.dimension, name))[working] / expected[working] for name in names
        }
        misses = {name: abs(np.log(np.median(ratio))) for name, ratio in ratios.items()}
        return [name for name in sorted(misses, key=misses.__getitem__) if misses[name] < np.log(tolerance)][:1]

    def _by_own_headwind(self, angle_deg: np.ndarray) -> list[str]:
        """Over many headings the true wind cancels, and the mean wind from ahead is the ship's own speed."""
        if self.reading.speed_kn is None:
            return []
        own_ms, ahead = (
            self.reading.speed_kn[self.rows] * MS_PER_KN,
            self.raw * np.cos(np.radians(angle_deg[self.rows])),
        )
        usable = (own_ms > UNDER_WAY_KN * MS_PER_KN) & np.isfinite(ahead)
        if usable.sum() < _ENOUGH_WIND_RECORDS:
            return []
        ratio = ahead[usable].mean() / own_ms[usable].mean()
        return ["m/s"] if 0.6 < ratio < 1.35 else ["kn"] if 1.55 < ratio < 2.6 else []

    def _question(self, cause: str) -> Question:
        units = UNITS[self.quantity.dimension]
        if self.quantity.dimension == "fuel":
            units = [named("fuel", name) for name in (*_FUEL_RATES, "l/h", "t", "kg")]
        fitting = [u for u in units if self._is_possible(u) and self._is_usual(u) and not self._is_too_weak(u)]
        fitting = [unit for unit in fitting if not self._misfit(unit)] or fitting
        if self.quantity.name in SPEEDS:  # No ship's speed is logged in cm/s, which would make any number fit.
            backwards = np.median(self.raw) < 0
            fitting = [named("speed", "kn").times(-1)] if backwards else [u for u in fitting if u.name != "cm/s"]
        if self.quantity.name == "power_kw":
            fitting = [unit for unit in fitting if unit.name not in ("hp", "PS")] or [named("power", "MW")]
        choices = {f"{self.quantity.name}:{unit.name}": f"It is in {unit.name}" for unit in fitting[:4]}
        cause = f"{cause}: they are around {float(np.median(self.raw)):,.6g}."
        return Question(cause, "columns", choices | {IGNORE: "Leave it out"}, self.column.name)
