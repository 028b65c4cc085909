"""Where the exponent changes: proposed by binary segmentation, refined on Eq. 10, and kept only on evidence."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from shipmon.models.calm_water.curve import hinges
from shipmon.models.calm_water.sample import CalmWaterSample
from shipmon.models.folds import time_folds
from shipmon.stats.regression import least_squares, robust_fit
from shipmon.stats.robust import weighted_quantile

# The limits here are judgements, checked on planted breakpoints by `benchmarks.accuracy`.
MIN_RECORDS = 40
MIN_EXPONENT_STEP = 0.4
MIN_GAP_KN = 1.5
MIN_GAIN_SIGMAS = (1.5, 2.3, 2.3)
"""The held-out gain, in standard errors, that each breakpoint needs. Hulls often have one, and seldom more."""

TIME_BLOCKS = 10

_MARGIN_KN = 0.6
_MARGIN_SHARE = 0.04
_GRID_STEP_KN = 0.05
_REACH_KN = 1.5
_SPEED_BINS = 100
_MIN_BINS_PER_SEGMENT = 4


class BreakpointSearch:
    """Eq. 10 for any breakpoints on a grid of speeds, and for any choice of time blocks.

    The cross-products of all columns are summed once for each time block, after which a fit costs the same at any
    number of records. The private methods take breakpoints as `places`, their indices in the grid.
    """

    def __init__(self, sample: CalmWaterSample, terms: tuple[str, ...], time_blocks: int = TIME_BLOCKS) -> None:
        self._sample = sample
        self._base = sample.terms(terms)
        self._grid_kn = _candidates_kn(sample)
        blocks = time_folds(sample.hours, time_blocks)
        pilot, self._weights = robust_fit(sample.flexible_terms(terms), sample.log_power, sample.hours)
        by_draft = [index for index, name in enumerate(terms) if name.endswith("_per_m")]
        self._at_mean_draft = sample.log_power - self._base[:, by_draft] @ pilot[by_draft]
        self._products = np.array([self._cross_products(blocks == block) for block in np.unique(blocks)])

    def find(self) -> list[tuple[float, ...]]:
        """Every set of breakpoints that is better than all smaller ones, the smallest first."""
        if len(self._grid_kn) < 3 or len(self._products) < 3:
            return []
        segmentation, edges_kn = self._segmentation()
        everything = self._products.sum(axis=0)
        accepted: list[list[int]] = []
        to_beat = [self._held_out_errors([])]
        for count, sigmas in enumerate(MIN_GAIN_SIGMAS, start=1):
            # An S-shaped curve may need two breakpoints before either helps, so one failure does not end the search.
            if (count > 2 and not accepted) or len(edges_kn) < 2 * count * _MIN_BINS_PER_SEGMENT:
                break
            proposed_kn = edges_kn[segmentation.predict(n_bkps=count)[:-1]]
            places = self._refine(self._places(proposed_kn), everything)
            if self._is_supported(places, everything):
                errors = self._held_out_errors(places)
                gains = np.array(to_beat) - errors
                if (gains.mean(axis=1) > sigmas * gains.std(axis=1, ddof=1) / np.sqrt(len(errors))).all():
                    accepted.append(places)
                to_beat.append(errors)
        return [self._speeds_kn(places) for places in accepted]

    def moved_kn(self, breakpoints_kn: tuple[float, ...], block_weights: np.ndarray) -> tuple[float, ...]:
        """These breakpoints refitted with the given weight on each time block, for the bootstrap."""
        products = np.tensordot(block_weights, self._products, axes=1)
        return self._speeds_kn(self._refine(self._places(breakpoints_kn), products))

    def _refine(self, places: list[int], products: np.ndarray) -> list[int]:
        """Move each breakpoint in turn to the nearby speed with the least squared error, until none moves."""
        places = list(places)
        for _ in range(8):
            before = list(places)
            for index, place in enumerate(places):
                others = places[:index] + places[index + 1 :]
                allowed = np.abs(self._grid_kn - self._grid_kn[place]) <= _REACH_KN
                for other in others:
                    allowed &= np.abs(self._grid_kn - self._grid_kn[other]) >= MIN_GAP_KN
                if allowed.any():
                    places[index] = int(np.where(allowed, self._gains(others, products), -1).argmax())
            if places == before:
                break
        return sorted(places)

    def _places(self, speeds_kn: Iterable[float]) -> list[int]:
        return [int(np.abs(self._grid_kn - speed).argmin()) for speed in speeds_kn]

    def _speeds_kn(self, places: list[int]) -> tuple[float, ...]:
        return tuple(round(float(speed), 2) for speed in self._grid_kn[places])

    def _cross_products(self, rows: np.ndarray) -> np.ndarray:
        sample = self._sample
        table = np.column_stack(
            [self._base[rows], hinges(sample.speed_kn[rows], self._grid_kn), sample.log_power[rows]]
        )
        table *= np.sqrt(self._weights[rows])[:, None]
        return table.T @ table

    def _columns(self, places: list[int]) -> list[int]:
        width = self._base.shape[1]
        return [*range(width), *(width + place for place in places)]

    def _solve(self, places: list[int], products: np.ndarray) -> np.ndarray:
        columns = self._columns(places)
        return np.linalg.lstsq(products[np.ix_(columns, columns)], products[columns, -1], rcond=1e-12)[0]

    def _gains(self, fixed: list[int], products: np.ndarray) -> np.ndarray:
        """How far the squared error falls when one more breakpoint is put at each place."""
        columns, grid = self._columns(fixed), slice(self._base.shape[1], -1)
        shared = products[columns]
        projection = np.linalg.pinv(shared[:, columns], rcond=1e-12, hermitian=True) @ shared[:, grid]
        covariance = products[-1, grid] - shared[:, -1] @ projection
        variance = products.diagonal()[grid] - (shared[:, grid] * projection).sum(axis=0)
        return covariance**2 / np.maximum(variance, 1e-12 * products[0, 0])

    def _held_out_errors(self, places: list[int]) -> np.ndarray:
        """Each time block's squared error, with the breakpoints placed and the curve fitted without it."""
        everything, errors = self._products.sum(axis=0), []
        for held_out in self._products:
            rest = everything - held_out
            moved = self._refine(places, rest)
            columns, residual = [*self._columns(moved), -1], np.append(self._solve(moved, rest), -1)
            errors.append(residual @ held_out[np.ix_(columns, columns)] @ residual)
        return np.array(errors)

    def _segmentation(self) -> tuple[Any, np.ndarray]:
        """Binary segmentation of ln P against ln V, and the speed at which each of its bins starts.

        Bins of equal count keep it quick at any size.
        """
        from shipmon.models.calm_water.segmentation import line_segmentation  # ruptures is slow to import

        order = np.argsort(self._sample.speed_kn, kind="stable")
        starts = np.linspace(0, len(order), min(_SPEED_BINS, len(order)), endpoint=False).astype(int)
        table = np.column_stack([np.ones(len(order)), self._sample.log_speed, self._at_mean_draft])
        weight, log_speed, log_power = np.add.reduceat((table * self._weights[:, None])[order], starts).T
        search = line_segmentation(log_speed / weight, log_power / weight, _MIN_BINS_PER_SEGMENT)
        return search, self._sample.speed_kn[order[starts]]

    def _is_supported(self, places: list[int], products: np.ndarray) -> bool:
        """Whether the bends are inside the data, well apart, large, and not the work of any one time block."""
        speeds_kn, steps = self._grid_kn[places], self._solve(places, products)[-len(places) :]
        if places[0] == 0 or places[-1] == len(self._grid_kn) - 1 or (np.diff(speeds_kn) < MIN_GAP_KN - 1e-9).any():
            return False
        if np.abs(steps).min() < MIN_EXPONENT_STEP:
            return False
        without_each = np.array([self._solve(places, products - block)[-len(places) :] for block in self._products])
        return _confirm(steps, without_each) and self._shows_in_reverse(speeds_kn, steps)

    def _shows_in_reverse(self, speeds_kn: np.ndarray, steps: np.ndarray) -> bool:
        """Whether the bends are there too when speed is regressed on power.

        Noise in the speed log flattens the curve at both ends of the data and within each set speed. Held-out data
        shares that noise and so confirms the bend, but the reverse regression does not.
        """
        sample, log_power = self._sample, self._at_mean_draft
        shares = [float(np.average(sample.speed_kn < speed, weights=sample.hours)) for speed in speeds_kn]
        above = np.maximum(log_power[:, None] - weighted_quantile(log_power, shares, sample.hours), 0)
        design = np.column_stack([np.ones(len(log_power)), log_power, above])
        slopes = np.cumsum(least_squares(design, sample.log_speed, self._weights)[1:])
        return bool(slopes.min() > 0) and _confirm(steps, np.diff(1 / slopes))


def _confirm(steps: np.ndarray, other_estimates: np.ndarray) -> bool:
    """Whether other estimates of the steps in the exponent go the same way, and are not negligible."""
    return bool((other_estimates * np.sign(steps) > MIN_EXPONENT_STEP / 2).all())


def _candidates_kn(sample: CalmWaterSample) -> np.ndarray:
    """The speeds that have enough records, and enough range of speed, on both sides."""
    shares = [0.01, _MARGIN_SHARE, 1 - _MARGIN_SHARE, 0.99]
    slowest, slow, fast, fastest = weighted_quantile(sample.speed_kn, shares, sample.hours)
    first, last = max(slowest + _MARGIN_KN, slow), min(fastest - _MARGIN_KN, fast)
    return np.arange(np.ceil(first / _GRID_STEP_KN), np.floor(last / _GRID_STEP_KN) + 1) * _GRID_STEP_KN
