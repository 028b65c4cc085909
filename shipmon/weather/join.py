"""The weather along a track from any number of grids: bilinear in space, linear in time, and never extrapolated."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_DAY, US_PER_H, as_times, turn_deg
from shipmon.errors import ShipmonError
from shipmon.progress import Progress, part, silent
from shipmon.weather.files import open_grids, reading
from shipmon.weather.grid import Axis, Bracket, Grid
from shipmon.weather.overlay import KINDS, Joined
from shipmon.weather.track import TrackSamples, Weather, track_of
from shipmon.weather.variables import QUANTITIES

_NEEDED = {"waves": ["wave_height"], "wind": ["wind_east", "wind_north"], "current": ["current_east", "current_north"]}
_NO_RANK = 99
_MOST_FILES_EXPLAINED = 4


def join_files(
    records: pd.DataFrame, files: Sequence[Path | tuple[str, bytes]], *, progress: Progress = silent
) -> Joined:
    """The weather for these records. If none is covered, the error says whether time or place missed."""
    track = track_of(records)
    with open_grids(files, part(progress, 0, 0.2)) as (grids, notes):
        sampler = _Sampler(track)
        sampler.sample(grids, part(progress, 0.2, 1))

    values = pd.DataFrame(track.fields(sampler.weather), index=records.index[track.rows]).dropna(how="all")
    kinds = [key for key, kind in KINDS.items() if kind.fields[0] in values]
    used = [(grid, name) for grid, name in sampler.used if QUANTITIES[name] in kinds]
    files_used = {grid.file_name for grid, _ in used}
    unused = {grid.file_name: grid for grid in grids if grid.file_name not in files_used}
    misses = [_why_unused(grid, track, sampler) for grid in list(unused.values())[:_MOST_FILES_EXPLAINED]]
    if len(unused) > len(misses):
        misses.append(f"Other files that gave nothing: {len(unused) - len(misses)}.")
    if values.empty:
        raise ShipmonError(f"No record is covered, so nothing was joined. {' '.join(misses)}")
    sources: dict[str, list[str]] = defaultdict(list)
    for grid, name in used:
        notes += grid.layers[name].notes
        if grid.source not in sources[QUANTITIES[name]]:
            sources[QUANTITIES[name]].append(grid.source)
    return Joined(values, dict(sources), list(dict.fromkeys([*track.notes, *misses, *notes])))


@dataclass
class _Sampler:
    """Collects each quantity at the track's samples. `used` lists the grids that gave each."""

    track: TrackSamples
    weather: Weather = field(default_factory=dict)
    ranks: dict[str, np.ndarray] = field(default_factory=dict)
    used: list[tuple[Grid, str]] = field(default_factory=list)

    def sample(self, grids: list[Grid], progress: Progress) -> None:
        """Finer grids come first, with the seams between them. Coarser ones fill in what those take for land."""

        def step_deg(grid: Grid) -> float:
            return round(grid.latitude.step, 3)

        done = 0
        tiers = [list(tier) for _, tier in groupby(sorted(grids, key=step_deg), step_deg)]
        for tier in tiers:
            for grid in tier:
                self._within(grid, part(progress, done / len(grids), (done + 1) / len(grids)))
                done += 1
            for quantity in self.weather:
                self._between([grid for grid in tier if quantity in grid.layers], quantity)
        for quantity in self.weather:  # A provider may change its grid from one file to the next.
            if len(set(map(step_deg, holders := [grid for grid in grids if quantity in grid.layers]))) > 1:
                self._between(holders, quantity)

    def _within(self, grid: Grid, progress: Progress) -> None:
        """Sample the points that lie wholly inside one grid, where no better one has a value."""
        track, count = self.track, len(self.track.time_us)
        wanted = np.zeros(count, dtype=bool)
        for name, layer in grid.layers.items():
            if name not in self.weather:
                self.weather[name] = np.full(count, np.nan + 0j * np.nan if name == "wave_from" else np.nan)
                self.ranks[name] = np.full(count, _NO_RANK, np.int8)
            wanted |= self.ranks[name] > layer.rank
        rows = np.flatnonzero(wanted & _in_period(grid.time, track.time_us))
        brackets = [
            _when(grid.time, track.time_us[rows]),
            *grid.place(track.latitude_deg[rows], track.longitude_deg[rows]),
        ]
        inside = brackets[0].inside & brackets[1].inside & brackets[2].inside
        if not inside.any():
            return
        if not inside.all():
            rows, brackets = rows[inside], [bracket.take(inside) for bracket in brackets]
        with reading(grid.file_name):
            sums = grid.weighted_sums(list(grid.layers), brackets, lambda done: progress(done, grid.file_name))
        for name, (total, weight) in sums.items():
            better = (weight > 0) & (self.ranks[name][rows] > grid.layers[name].rank)
            if better.any():
                self.weather[name][rows[better]] = total[better] / weight[better]
                self.ranks[name][rows[better]] = grid.layers[name].rank
                self.used.append((grid, name))

    def _between(self, grids: list[Grid], quantity: str) -> None:
        """Sample the points whose corners lie in several grids: between two days' files, or two tiles."""
        missing = np.flatnonzero(self.ranks[quantity] == _NO_RANK)
        if len(grids) < 2 or not len(missing):
            return
        time_us = self.track.time_us[missing]
        near = [(grid, *touching) for grid in grids if (touching := self._near(grid, missing))]
        before_us, after_us, widest_us = _times_around(time_us, [(grid, rows) for grid, rows, _ in near])
        blended, givers = np.zeros(len(missing), self.weather[quantity].dtype), []
        later = (time_us - before_us) / np.maximum(after_us - before_us, 1)
        for side_us, side_weight in ((before_us, 1 - later), (after_us, later)):
            total, wet, held = np.zeros_like(blended), np.zeros(len(missing)), np.zeros(len(missing))
            for grid, rows, place in near:
                when = _when(grid.time, side_us[rows])
                if not (has := when.inside & (when.share == 0)).any():
                    continue
                (north, north_held), (east, east_held) = (_own_side(bracket.take(has)) for bracket in place)
                with reading(grid.file_name):
                    sums, weights = grid.weighted_sums([quantity], [when.take(has), north, east])[quantity]
                rows, share = rows[has], north_held * east_held
                total[rows] += sums * share
                wet[rows] += weights * share
                held[rows] += share
                givers.append((grid, rows))
            whole = (held > 0.99) & (wet > 0) & (after_us - before_us <= widest_us)
            blended += np.where(whole, side_weight * total / np.maximum(wet, 1e-30), np.nan)
        found = ~np.isnan(blended)
        self.weather[quantity][missing[found]] = blended[found]
        self.ranks[quantity][missing[found]] = max(grid.layers[quantity].rank for grid in grids)
        self.used += [(grid, quantity) for grid, rows in givers if found[rows].any()]

    def _near(self, grid: Grid, samples: np.ndarray) -> tuple[np.ndarray, list[Bracket]] | None:
        """Which of the samples have a corner in this grid, and their places in it."""
        rows = np.flatnonzero(_in_period(grid.time, self.track.time_us[samples], margin=True))
        place = grid.place(self.track.latitude_deg[samples[rows]], self.track.longitude_deg[samples[rows]])
        touches = np.all([np.maximum(bracket.lower, bracket.upper) >= 0 for bracket in place], axis=0)
        return (rows[touches], [bracket.take(touches) for bracket in place]) if touches.any() else None


def _times_around(
    time_us: np.ndarray, near: list[tuple[Grid, np.ndarray]]
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each point the nearest times that any grid has before and after it, and how far apart they may be."""
    far_us = 1000 * US_PER_DAY
    before, after, widest = time_us - far_us, time_us + far_us, np.zeros(len(time_us))
    for grid, rows in near:
        if grid.time is None:
            before[rows] = after[rows] = time_us[rows]
            continue
        nodes = np.r_[time_us.min() - far_us, grid.time.nodes, time_us.max() + far_us]
        before[rows] = np.maximum(before[rows], nodes[np.searchsorted(nodes[1:-1], time_us[rows], "right")])
        after[rows] = np.minimum(after[rows], nodes[np.searchsorted(nodes[1:-1], time_us[rows]) + 1])
        widest[rows] = np.maximum(widest[rows], grid.time.widest)
    return before, after, widest


def _own_side(bracket: Bracket) -> tuple[Bracket, np.ndarray]:
    """A bracket that reaches past its grid's edge, cut back to the edge; and the weight that the grid holds."""
    lower, upper, share = bracket
    held = (lower >= 0) * (1 - share) + (upper >= 0) * share
    return Bracket(np.where(lower < 0, upper, lower), np.where(upper < 0, lower, upper), share), held


def _in_period(axis: Axis | None, time_us: np.ndarray, *, margin: bool = False) -> np.ndarray:
    if axis is None:
        return np.ones(len(time_us), dtype=bool)
    reach = axis.widest if margin else 0
    return (time_us >= axis.nodes[0] - reach) & (time_us <= axis.nodes[-1] + reach)


def _when(axis: Axis | None, time_us: np.ndarray) -> Bracket:
    zeros = np.zeros(len(time_us), np.intp)
    return Bracket(zeros, zeros, zeros.astype(np.float32)) if axis is None else axis.bracket(time_us)


def _why_unused(grid: Grid, track: TrackSamples, sampler: _Sampler) -> str:
    name, in_period = grid.file_name, _in_period(grid.time, track.time_us)
    north, east = grid.place(track.latitude_deg, track.longitude_deg)
    in_area, area = north.inside & east.inside, _area(grid.latitude.extent, grid.longitude.extent)
    if grid.time is not None and not in_period.any():
        text = f"The time missed: {name} runs {_period(grid.time.nodes)}, and the records {_period(track.time_us)}."
        return text if in_area.any() else f"{text} The place missed too: the file covers {area}."
    if not (inside := in_period & in_area).any():
        longitude = np.unwrap(track.longitude_deg[in_period], period=360)
        sailed = _area(*((x.min(), x.max()) for x in (track.latitude_deg[in_period], longitude)))
        return f"The place missed: {name} covers {area}, and the ship was then within {sailed}."
    if grid.time is not None and not grid.time.bracket(track.time_us[inside]).inside.any():
        return (
            f"The time missed: the records fall where {name} has a gap of over {grid.time.widest / US_PER_H:g} hours."
        )
    needed = {each for quantity in grid.layers for each in _NEEDED.get(QUANTITIES[quantity], [quantity])}
    if lacking := sorted(needed - sampler.weather.keys()):
        return f"{name} is of no use without the {' and '.join(lacking).replace('_', ' ')}: join those files together."
    found = [sampler.weather[quantity][inside] for quantity in needed]
    if not any((x > 0 if grid.time is None else ~np.isnan(x)).any() for x in found):
        return f"The place missed: {name} has no data at the ship's positions, which it takes for land or ice."
    return f"{name} adds nothing: it covers under half of each report's leg, or another file covers the same records."


def _period(time_us: np.ndarray) -> str:
    first, last = as_times(np.array([time_us.min(), time_us.max()])).strftime("%Y-%m-%d %H:%M")
    return f"from {first} to {last} UTC"


def _area(latitudes: tuple[float, float], longitudes: tuple[float, float]) -> str:
    north_south = " to ".join(f"{abs(x):.1f}° {'S' if x < 0 else 'N'}" for x in latitudes)
    if longitudes[1] - longitudes[0] >= 359:
        return f"{north_south}, all round the globe"
    east_west = " to ".join(f"{abs(x):.1f}° {'W' if x < 0 else 'E'}" for x in turn_deg(np.array(longitudes)))
    return f"{north_south} and {east_west}"
