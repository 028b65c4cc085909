"""The quick searches against plain ones."""

from itertools import combinations, pairwise

import numpy as np
import pytest
import ruptures

from shipmon.models.calm_water.segmentation import line_segmentation
from shipmon.stats.changepoints import LineCost, partition
from shipmon.stats.robust import group_medians


def bent_line(seed, points):
    random = np.random.default_rng(seed)
    x = np.sort(random.uniform(0, 10, points))
    return x, sum(random.normal(0, 3) * np.maximum(x - bend, 0) for bend in (3, 7)) + random.normal(0, 0.5, points)


@pytest.mark.parametrize("seed", range(6))
def test_partitioning_finds_the_cheapest_of_all_segmentations(seed):
    (x, y), start, end, least, penalty = bent_line(seed, 36), 2, 35, 7, 1.0

    def cost(edges):
        return sum(np.polyfit(x[a:b], y[a:b], 1, full=True)[1].sum() + penalty for a, b in pairwise(edges))

    every = ([start, *cuts, end] for count in range(4) for cuts in combinations(range(start + 1, end), count))
    cheapest = min((edges for edges in every if np.diff(edges).min() >= least), key=cost)
    line = LineCost(x, y, np.ones(len(x)))
    assert partition(lambda starts, stops: line.error(starts, stops) + penalty, start, end, least) == cheapest[:-1]


@pytest.mark.parametrize("seed", range(6))
def test_the_tabulated_cost_cuts_where_the_linear_cost_of_ruptures_does(seed):
    x, y = bent_line(seed, 100)
    plain = ruptures.Binseg(model="linear", min_size=4, jump=2).fit(np.column_stack([y, np.ones(100), x]))
    assert [line_segmentation(x, y, 4).predict(n) for n in (1, 2, 3)] == [plain.predict(n) for n in (1, 2, 3)]


@pytest.mark.parametrize("groups", [1, 255, 256, 700])
def test_group_medians_are_each_groups_weighted_median(groups):
    random = np.random.default_rng(groups)
    edges = np.append(0, random.integers(1, 9, groups).cumsum())
    values, weights = random.normal(size=edges[-1]).round(1), random.uniform(0.1, 2, edges[-1])
    plain = [np.quantile(values[a:b], 0.5, weights=weights[a:b], method="inverted_cdf") for a, b in pairwise(edges)]
    assert group_medians(values, edges[:-1], weights).tolist() == plain
