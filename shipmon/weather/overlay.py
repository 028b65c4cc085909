"""Where a hindcast's values take a place in the records, and where the ship's own stay."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.arrays import values
from shipmon.weather.providers import credits


@dataclass(frozen=True)
class WeatherKind:
    """One kind of weather. `fields` are those that a hindcast gives: the size first, then what goes with it."""

    label: str
    source_column: str
    fields: tuple[str, ...]
    logged_prefixes: tuple[str, ...]


KINDS: dict[str, WeatherKind] = {
    "waves": WeatherKind(
        "Waves", "wave_source", ("wave_height_m", "wave_peak_period_s", "wave_from_deg"), ("wave_", "swell_")
    ),
    "wind": WeatherKind("Wind", "wind_source", ("wind_true_speed_ms", "wind_true_from_deg"), ("wind_",)),
    "current": WeatherKind("Current", "current_source", ("current_speed_kn", "current_to_deg"), ("current_",)),
    "temperature": WeatherKind("Sea temperature", "water_temp_source", ("water_temp_c",), ("water_temp_c",)),
    "depth": WeatherKind("Depth", "depth_source", ("depth_m",), ("depth_m",)),
}


@dataclass(frozen=True)
class Joined:
    """The weather found for some records, under their index, with each kind's sources and what the user should know."""

    values: pd.DataFrame
    sources: dict[str, list[str]]
    notes: list[str]


@dataclass(frozen=True)
class Overlaid:
    """Records with a hindcast in them. By kind, `hindcast_rows` and `measured_rows` mark where its size came from."""

    records: pd.DataFrame
    hindcast_rows: dict[str, np.ndarray]
    measured_rows: dict[str, np.ndarray]
    assumptions: list[str]

    def sources(self) -> dict[str, pd.Categorical]:
        """For each joined kind a text column, such as `wave_source`: "measured", "hindcast" or empty."""
        return {
            KINDS[key].source_column: pd.Categorical.from_codes(
                np.select([rows, self.measured_rows[key]], [1, 0], -1), ["measured", "hindcast"]
            )
            for key, rows in self.hindcast_rows.items()
        }


@dataclass(frozen=True)
class Hindcast:
    """A ship's joined weather. `values` has its records' index, and `sources` names the providers of each kind."""

    values: pd.DataFrame
    sources: dict[str, list[str]]
    preferred: frozenset[str] = frozenset()

    def overlay(self, records: pd.DataFrame) -> Overlaid:
        """Fill in the weather that the ship did not measure, and replace the kinds for which the hindcast is preferred.

        `records` are the ship's, or some of them, after adjustments: a sensor's correction must not reach the hindcast.
        """
        joined = self.values if self.values.index.equals(records.index) else self.values.reindex(records.index)
        hindcast_rows, measured_rows = {}, {}
        assumptions: list[str] = []
        used: list[str] = []
        for key, kind in KINDS.items():
            if kind.fields[0] not in joined:
                continue
            covered, measured = _has(joined, kind.fields[0]), is_measured(records, key)
            whole = covered if key in self.preferred else covered & ~measured
            logged = [name for name in records if name.startswith(kind.logged_prefixes)]
            # A direction or period that the ship logged without a size is kept, unless the hindcast is preferred.
            blanked = logged if key in self.preferred else [name for name in logged if name.startswith("wind_rel_")]
            records = records.assign(**{name: records[name].mask(whole) for name in blanked})
            completed = np.zeros(len(records), dtype=bool)
            for name in (name for name in kind.fields if name in joined):
                rows = _has(joined, name) & ~_has(records, name) & (whole | _completes(records, name))
                if rows.any():
                    records = records.assign(**{name: np.where(rows, values(joined, name), values(records, name))})
                    completed |= rows & ~whole
            hindcast_rows[key], measured_rows[key] = whole, measured & ~whole
            if sentences := self._sentences(key, whole, completed):
                assumptions += sentences
                used += self.sources.get(key, [])
        return Overlaid(records, hindcast_rows, measured_rows, assumptions + credits(used))

    def _sentences(self, key: str, whole: np.ndarray, completed: np.ndarray) -> list[str]:
        label, source = KINDS[key].label, source_text(self.sources.get(key, []))
        where = "in preference to the ship's own" if key in self.preferred else "where the ship measured none"
        sentences = [f"{label}: the hindcast ({source}) is used {where}, in {_share(whole)}."] if whole.any() else []
        if completed.any():
            sentences.append(
                f"{label}: the ship logged no direction or period in {_share(completed)}, "
                f"which take the hindcast's ({source})."
            )
        return sentences


def source_text(sources: list[str]) -> str:
    return ", ".join(sources[:3]) + (f" and {len(sources) - 3} more" if len(sources) > 3 else "")


def is_measured(records: pd.DataFrame, key: str) -> np.ndarray:
    """The records in which the ship logged this kind of weather in a form that the models can use."""
    measured = _has(records, KINDS[key].fields[0])
    if key == "waves":  # A hindcast gives the whole sea, which beside a logged swell would count the swell twice.
        return measured | _has(records, "swell_height_m")
    return measured | _anemometer(records) if key == "wind" else measured


def _completes(records: pd.DataFrame, name: str) -> np.ndarray | bool:
    """The records whose logged height or speed may take this direction or period from the hindcast."""
    if name == "wind_true_from_deg":
        return _has(records, "wind_true_speed_ms") & ~_has(records, "wind_true_rel_angle_deg") & ~_anemometer(records)
    if name in ("wave_peak_period_s", "wave_from_deg"):
        whole_sea = _has(records, "wave_height_m") & ~(values(records, "swell_height_m") > 0)
        return whole_sea & ~_has(records, "wave_rel_angle_deg") if name == "wave_from_deg" else whole_sea
    return False


def _anemometer(records: pd.DataFrame) -> np.ndarray:
    return _has(records, "wind_rel_speed_ms") & _has(records, "wind_rel_angle_deg")


def _has(frame: pd.DataFrame, name: str) -> np.ndarray:
    return ~np.isnan(values(frame, name))


def _share(rows: np.ndarray) -> str:
    return "all records" if rows.all() else f"{min(max(100 * rows.mean(), 1), 99):.0f} % of records"
