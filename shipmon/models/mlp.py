"""The neural network of DeKeyser et al.: their six features and their layers, trained until it has converged."""

import warnings
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shipmon.arrays import known
from shipmon.constants import MS_PER_KN
from shipmon.errors import NotEnoughData
from shipmon.models.base import ModelContext, column
from shipmon.models.corrections import total_wave_height_m
from shipmon.physics.sea import peak_period_from_height_s
from shipmon.stats.regression import unexplained_spread

HIDDEN_LAYERS = (64, 32, 16, 8)
"""As in the paper. The constants below were chosen on the LPG carrier and the demo ships."""

MIN_RECORDS = 30
BATCH_SIZE = 128
MANY_ROWS = 2_000
"""From here on, half as many steps of twice the batch size train as well, and sooner."""

FIRST_STAGE = (5e-3, 800)
ANNEALING = ((2e-3, 500), (5e-4, 250), (2e-4, 100))
"""Stages of training, each a learning rate and a number of steps."""

MAX_ANNEALINGS = 4
CONVERGED_GAIN = 0.03
"""Training has converged when its last stage takes less than this share off the squared error."""

MAX_ATTEMPTS = 3
FAILED_RATIO = 1.25
"""A network whose squared error on its own training rows is this many times a linear regression's has failed."""

PENALTY_RECORDS = 1_500
"""The L2 penalty is the linear regression's residual variance, times this over the number of independent records."""

MAX_PENALTY_RATIO = 10
INDEPENDENT_AFTER_H = 6

_NEGLIGIBLE_ERROR = 0.005
_WAVE_KNEE_M2S = 25.0
_LEAST_SPREAD = np.array([0.05, 0.5, 20, 20, 0.2, 0.2])
"""Floors on the standard deviations by which features are scaled, so that noise in a constant one stays small."""

_ROWS_AT_ONCE = 20_000


def features(conditions: pd.DataFrame) -> np.ndarray:
    """The paper's Table 2: speed, mean draft, and the wind product and wave power along and across the ship.

    Missing wind is still air and missing waves are none. Swell adds its power to the wind sea's. Port and starboard are
    alike, so the parts across the ship lose their sign.
    """
    speed_kn = column(conditions, "stw_kn")
    wind_ms = column(conditions, "wind_rel_speed_ms")
    wind_rad = np.where(np.isnan(wind_ms), 0, np.radians(column(conditions, "wind_rel_angle_deg", 0)))
    wind_product = np.where(np.isnan(wind_ms), speed_kn * MS_PER_KN, wind_ms) ** 2
    along, across = np.zeros((2, len(conditions)))
    for sea in ("wave", "swell"):
        height_m, period_s = column(conditions, f"{sea}_height_m", 0), column(conditions, f"{sea}_peak_period_s")
        power = height_m**2 * np.where(np.isnan(period_s), peak_period_from_height_s(height_m), period_s)
        angle_rad = np.radians(column(conditions, f"{sea}_rel_angle_deg", 0))
        along, across = along + power * np.cos(angle_rad), across + power * np.abs(np.sin(angle_rad))
    wind = wind_product * np.cos(wind_rad), wind_product * np.abs(np.sin(wind_rad))
    return np.column_stack([speed_kn, column(conditions, "draft_mean_m"), *wind, along, across])


def _log_scaled(conditions: pd.DataFrame) -> np.ndarray:
    """The features with speed and wave power on logarithmic scales, and NaN where unknown."""
    values = features(conditions)
    values[:, 0] = np.log(np.maximum(values[:, 0], 0.1))
    values[:, 4:] = np.arcsinh(values[:, 4:] / _WAVE_KNEE_M2S)
    if "wind_true_speed_ms" in conditions:  # A gap in a log's wind is unknown weather, and takes the ship's mean.
        gap = np.isnan(column(conditions, "wind_true_speed_ms")) & np.isnan(column(conditions, "wind_rel_speed_ms"))
        values[gap, 2:4] = np.nan
        values[gap & np.isnan(total_wave_height_m(conditions)), 4:] = np.nan
    return values


@dataclass(frozen=True)
class MlpFit:
    """The scaling and the layers. `input_gain` is 0 for a feature that the ship does not record."""

    input_mean: np.ndarray
    input_gain: np.ndarray
    log_power_mean: float
    log_power_spread: float
    weights: tuple[np.ndarray, ...] = ()
    biases: tuple[np.ndarray, ...] = ()

    def inputs(self, conditions: pd.DataFrame) -> np.ndarray:
        return np.nan_to_num((_log_scaled(conditions) - self.input_mean) * self.input_gain)

    def predict(self, conditions: pd.DataFrame) -> np.ndarray:
        parts = np.array_split(self.inputs(conditions), len(conditions) // _ROWS_AT_ONCE + 1)
        output = np.concatenate([self._forward(part) for part in parts])
        return np.exp(self.log_power_mean + self.log_power_spread * output)

    def _forward(self, signal: np.ndarray) -> np.ndarray:
        for weight, bias in zip(self.weights[:-1], self.biases[:-1], strict=True):
            signal = np.tanh(signal @ weight + bias)
        return (signal @ self.weights[-1] + self.biases[-1])[:, 0]


@dataclass(frozen=True)
class MlpModel:
    """A multilayer perceptron for ln P. A training that fails starts again with other weights and less penalty."""

    id: str = "mlp"
    label: str = "Neural network"

    def missing_requirement(self, blocks: pd.DataFrame, context: ModelContext) -> str | None:
        if len(blocks) < MIN_RECORDS:
            return f"The network needs at least {MIN_RECORDS} steady records or blocks, and has {len(blocks)}."
        return None

    def fit(self, blocks: pd.DataFrame, context: ModelContext) -> MlpFit:
        scaling = _scaling(blocks)
        inputs, weights = scaling.inputs(blocks), column(blocks, "hours") / blocks["hours"].mean()
        target = (np.log(column(blocks, "power_kw")) - scaling.log_power_mean) / scaling.log_power_spread
        negligible = (_NEGLIGIBLE_ERROR / scaling.log_power_spread) ** 2
        linear = np.column_stack([np.ones(len(inputs)), inputs])
        linear_error = unexplained_spread(target, linear, weights) ** 2 + negligible
        independent = np.minimum(column(blocks, "hours") / INDEPENDENT_AFTER_H, 1).sum()
        penalty = linear_error * min(PENALTY_RECORDS / independent, MAX_PENALTY_RATIO)
        for attempt in range(MAX_ATTEMPTS):
            training = _Training(inputs, target, weights, penalty / 3**attempt, [context.seed, attempt])
            if training.converge(negligible) <= FAILED_RATIO * linear_error:
                network = training.network
                return replace(scaling, weights=tuple(network.coefs_), biases=tuple(network.intercepts_))
        raise NotEnoughData(f"The network did not converge to a useful fit in {MAX_ATTEMPTS} attempts.")


def _scaling(blocks: pd.DataFrame) -> MlpFit:
    wind, waves = known(blocks, "wind_rel_speed_ms"), known(blocks, "wave_height_m") or known(blocks, "swell_height_m")
    recorded = np.array([True, known(blocks, "draft_mean_m"), wind, wind, waves, waves])
    values = np.where(recorded, _log_scaled(blocks), 0)
    log_power = np.log(column(blocks, "power_kw"))
    gain = recorded / np.maximum(np.nanstd(values, axis=0), _LEAST_SPREAD)
    return MlpFit(np.nanmean(values, axis=0), gain, float(log_power.mean()), max(float(log_power.std()), 0.01))


class _Training:
    """Adam with a falling learning rate, which scikit-learn offers only as one `fit` after another."""

    def __init__(
        self, inputs: np.ndarray, target: np.ndarray, weights: np.ndarray, penalty: float, seed: list[int]
    ) -> None:
        from sklearn.neural_network import MLPRegressor  # slow to import, and not needed to predict

        self._inputs, self._target, self._weights = (values.astype("float32") for values in (inputs, target, weights))
        self._batch_factor = 2 if len(target) >= MANY_ROWS else 1
        self._batches = -(-len(target) // (BATCH_SIZE * self._batch_factor))
        self.network = MLPRegressor(
            hidden_layer_sizes=HIDDEN_LAYERS,
            activation="tanh",
            alpha=penalty * self._batch_factor,  # scikit-learn divides it by the batch size
            batch_size=-(-len(target) // self._batches),  # even batches: a last one of a few rows jolts the weights
            random_state=np.random.RandomState(np.random.SeedSequence(seed).generate_state(1)),
            warm_start=True,
            n_iter_no_change=np.inf,
        )

    def converge(self, negligible: float) -> float:
        """The mean squared error on the training rows once it has stopped falling, or infinity if it never does."""
        self._stage(*FIRST_STAGE)
        for _ in range(MAX_ANNEALINGS):
            *_, before, after = (self._stage(rate, steps) for rate, steps in ANNEALING)
            if before - after <= CONVERGED_GAIN * (before + negligible):
                return after
        return np.inf

    def _stage(self, rate: float, steps: int) -> float:
        from sklearn.exceptions import ConvergenceWarning

        epochs = max(2, round(steps / self._batch_factor / self._batches))
        self.network.set_params(learning_rate_init=rate, max_iter=epochs)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ConvergenceWarning)  # every stage ends on its count of epochs
            self.network.fit(self._inputs, self._target, sample_weight=self._weights)
        return float(np.average((self.network.predict(self._inputs) - self._target) ** 2, weights=self._weights))
