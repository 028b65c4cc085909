"""Speed and accuracy of mean wave resistance on a million simulated records: `python -m benchmarks.waves`.

Times are CPU times of this process, with the look-up tables built inside the time. ship-model-lib is fetched with pip
into a folder that is deleted afterwards.
"""

import logging
import math
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from shipmon.constants import MS_PER_KN
from shipmon.models.corrections import wave_newton
from shipmon.models.wave_methods import WAVE_METHODS, wave_hull
from shipmon.particulars import Particulars, complete
from shipmon.physics.spectra import GAMMA, spreading
from shipmon.physics.waves import liu, mittendorf, snnm_mean
from shipmon.physics.waves.inputs import Sailing
from shipmon.physics.waves.snnm import Formula
from shipmon.settings import MethodSettings
from shipmon.vessel import Vessel
from tests.support.reference import spectrum_m2s

RECORDS = 1_000_000
RIVAL = "ship-model-lib==1.0.2"
FORMULAS = {"liu": liu.formula, "mittendorf": mittendorf.formula}
SHIPS = [
    complete(Vessel(name=name, type=kind, lpp_m=lpp, beam_m=beam, design_draft_m=draft, design_speed_kn=speed))
    for name, kind, lpp, beam, draft, speed in [
        ("190 m bulk carrier", "bulk_carrier", 190, 32, 11.5, 14),
        ("320 m tanker", "tanker", 320, 58, 20.8, 15.5),
        ("230 m container ship", "container", 230, 32.2, 10.8, 24),
    ]
]


def realistic_records(vessel: Vessel, count: int, seed: int = 0) -> pd.DataFrame:
    """Voyages with their own speed, draft and trim, read by noisy sensors, in seas from any angle."""
    rng = np.random.default_rng(seed)
    voyage = np.arange(count) * 200 // count
    ballast = rng.random(200) < 0.45
    draft = vessel.design_draft_m * np.where(ballast, rng.uniform(0.45, 0.7, 200), rng.uniform(0.8, 1.05, 200))
    trim = vessel.lpp_m * np.where(ballast, rng.uniform(0.004, 0.016, 200), rng.normal(0.001, 0.002, 200))
    speed = vessel.design_speed_kn * rng.uniform(0.55, 1, 200)
    height = np.minimum(0.2 + 2.2 * rng.weibull(1.6, count), 10)
    return pd.DataFrame(
        {
            "stw_kn": speed[voyage] + rng.normal(0, 0.6, count),
            "draft_fore_m": (draft - trim / 2)[voyage] + rng.normal(0, 0.05, count),
            "draft_aft_m": (draft + trim / 2)[voyage] + rng.normal(0, 0.05, count),
            "wave_height_m": height,
            "wave_peak_period_s": np.minimum((3 + 3.8 * np.sqrt(height)) * rng.lognormal(0, 0.18, count), 22),
            "wave_rel_angle_deg": rng.uniform(0, 360, count),
        }
    )


def dense_newton(formula: Formula, record: pd.Series, methods: MethodSettings) -> float:
    """The regular-wave formula on 1,500 frequencies, and for short crests on 360 directions."""
    omega = np.geomspace(0.45, 200, 1500) * 2 * np.pi / record.wave_peak_period_s
    offsets = np.arange(-89.75, 90, 0.5) if methods.short_crested else np.zeros(1)
    shares = spreading(np.radians(offsets), 1)
    sailing = Sailing(record.stw_kn * MS_PER_KN, record.draft_fore_m, record.draft_aft_m)
    curve = shares @ formula.coefficient(omega, record.wave_rel_angle_deg + offsets[:, None], sailing) / shares.sum()
    density = spectrum_m2s(omega, record.wave_height_m, record.wave_peak_period_s, GAMMA[methods.spectrum])
    scale = 2 * 1025 * formula.gravity_ms2 * formula.hull.beam_m**2 / formula.hull.lpp_m
    return scale * np.trapezoid(curve * density * omega, np.log(omega))


def loop_newton(
    formula: Formula, speed: float, fore: float, aft: float, height: float, period: float, angle: float
) -> float:
    """The baseline: Mittendorf for one record, with scalars in `math` and 241 frequencies in NumPy."""
    x, hull, g = formula.x, formula.hull, formula.gravity_ms2
    length, beam, block, gyradius = hull.lpp_m, hull.beam_m, hull.block_coefficient, hull.pitch_gyradius
    peak, speed, alpha = 2 * math.pi / period, speed * MS_PER_KN, math.radians(min(angle, 360 - angle))
    omega = _OVER_PEAK * peak
    wavelength, cos, froude = 2 * math.pi * g / omega**2, math.cos(alpha), speed / math.sqrt(g * length)
    draft, trim, (bow, stern) = max(fore, aft), math.atan(abs(aft - fore) / length), formula.end_angles_rad

    def end(half_angle: float, depth: float, sides: list[tuple[float, bool]]) -> np.ndarray:
        steady = sum(math.sin(phi) ** 2 for phi, lit in sides if lit)
        moving = sum(cos - math.cos(half_angle) * math.cos(phi) for phi, lit in sides if lit)
        decay = np.exp(-x[26] * math.pi * depth * (1 / wavelength - 1 / (x[27] * length)))
        return (1 - decay) * (steady + 2 * speed / g * moving * omega)

    form = (0.87 / block) ** ((1 + 4 * froude**0.5) * max(0, (cos - math.cos(bow)) / (1 - math.cos(bow))))
    reflection = form * end(bow, draft, [(bow + alpha, alpha <= math.pi - bow), (bow - alpha, alpha <= bow)])
    stern_sides = [(stern - alpha, alpha >= stern), (stern + alpha, alpha >= math.pi - stern)]
    reflection -= end(stern, draft * (x[28] + abs(cos) ** 0.5) / x[29], stern_sides)

    tuning = (
        x[17] * gyradius ** (1 / 3) * (block / x[20]) ** x[21] * (1 - x[18] / block * math.log(beam / x[19] / draft))
    )
    tuning *= (x[23] * froude - x[22] * froude**2) * abs(cos) + x[24] * (13 + math.cos(2 * alpha)) / x[25]
    w = tuning * np.sqrt(length / wavelength)
    b = np.where(w < 1, x[12], -x[13])
    d = x[14] * (length / beam) ** -x[15] * np.where(w < 1, block ** -x[15], x[16] * trim - 4)
    forward = max(cos, 0)
    size = (
        block ** x[4] * (x[5] * gyradius) ** 2 * (x[6] / block) ** ((1 + froude) * forward) * (1 + 2 * forward) / x[7]
    )
    size *= 0.0072 + x[8] * froude if froude < 0.12 else froude ** x[9] * math.exp(-x[10] * froude)
    if cos < 0:
        group, q, share = g / (2 * omega), 0.87 / block, 2 * alpha / math.pi - 1
        relative = np.maximum(speed - group, 0) / math.sqrt(g * length)
        overtaking = np.where(
            relative <= 0.12, 0.0072 + x[8] * relative, q**relative * relative**1.5 * np.exp(-3.5 * relative)
        )
        astern = q * np.where(speed < group, 0.0072 * (2 * speed / group - 1), overtaking)
        size = (1 - share) * size + share * block**1.34 * (4 * gyradius) ** 2 * astern
    motion = x[1] * x[3] * (1 + x[11] * trim) / math.log(beam / draft) * size * w**b * np.exp(b / d * (1 - w**d))
    density = 5 / 16 * height**2 * peak**4 * omega**-5 * np.exp(-1.25 * (peak / omega) ** 4)
    return 2 * 1025 * g * beam**2 / length * np.trapezoid((x[2] * length / beam * reflection + motion) * density, omega)


_OVER_PEAK = np.geomspace(0.5, 40, 241)


def cpu_seconds(work: Callable[[], object]) -> float:
    """The least of three runs, each with no table built yet."""
    times = []
    for _ in range(3):
        snnm_mean.tabulated_means.cache_clear()
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def rival_seconds(ship: Particulars, records: pd.DataFrame) -> float | None:
    """Per record, for ship-model-lib's short-crested SNNM; None if it cannot be fetched."""
    with tempfile.TemporaryDirectory() as folder:
        fetch = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", folder, RIVAL]
        if subprocess.run(fetch, capture_output=True, check=False).returncode:
            return None
        sys.path.insert(0, folder)
        try:
            from ship_model_lib import added_resistance as rival
        finally:
            sys.path.remove(folder)
    vessel, draft = ship.vessel, ship.vessel.design_draft_m
    method = rival.AddedResistanceBySNNM(
        ship_dimension=rival.ShipDimensionsAddedResistance(
            b_beam_m=vessel.beam_m,
            lpp_length_between_perpendiculars_m=vessel.lpp_m,
            cb_block_coefficient=vessel.block_coefficient,
            ta_draft_aft_m=draft,
            tf_draft_forward_m=draft,
        ),
        wave_spectrum_type=rival.WaveSpectrumType.PIERSON_MOSKOWITZ_ITTC_1978,
        length_of_entrance=vessel.entrance_length_m,
        length_of_run=vessel.run_length_m,
    )
    sea = rival.Weather(
        records.wave_height_m.to_numpy(),
        0.7718 * records.wave_peak_period_s.to_numpy(),
        records.wave_rel_angle_deg.to_numpy(),
    )
    logging.disable(logging.WARNING)
    with warnings.catch_warnings(action="ignore"):
        speeds, headings = records.stw_kn.to_numpy(), np.zeros(len(records))
        return cpu_seconds(lambda: method.get_added_resistance_newton(speeds, sea, headings)) / len(records)


def worst_error_pct(actual: np.ndarray, expected: np.ndarray) -> float:
    return 100 * float(np.max(np.abs(actual - expected) / np.maximum(np.abs(expected), 10_000)))


def report(what: str, figure: str, met: bool, target: str) -> bool:
    print(f"{what:<80}{figure:>10}   target {target:<9}{'met' if met else 'MISSED'}")
    return met


def accuracy(ship: Particulars, records: pd.DataFrame, method: str, methods: MethodSettings) -> bool:
    """On a random sample, and on the records where an error shows most: high seas whose terms cancel."""
    count = 10 if methods.short_crested else 500
    fast = wave_newton(method, records, ship, methods)
    exposure = records.wave_height_m.to_numpy() ** 2 / np.maximum(np.abs(fast), 10_000)
    rows = np.concatenate([np.argsort(-exposure)[:count], np.random.default_rng(1).choice(len(records), count)])
    formula = FORMULAS[method](wave_hull(ship.vessel))
    error = worst_error_pct(fast[rows], np.array([dense_newton(formula, records.iloc[row], methods) for row in rows]))
    crests = "short" if methods.short_crested else "long"
    what = f"Worst error, {ship.vessel.name}, {crests}-crested {method}, {methods.spectrum}"
    return report(what, f"{error:.2f} %", error <= 1, "1 %")


def speed(ship: Particulars, records: pd.DataFrame) -> list[bool]:
    sample, formula = records.sample(3000, random_state=0), mittendorf.formula(wave_hull(ship.vessel))
    rows = sample.to_numpy().tolist()
    loop = cpu_seconds(lambda: [loop_newton(formula, *row) for row in rows]) / len(rows)
    long_crested = cpu_seconds(lambda: wave_newton("mittendorf", records, ship, MethodSettings())) / len(records)
    looped = np.array([loop_newton(formula, *row) for row in rows])
    apart = worst_error_pct(wave_newton("mittendorf", sample, ship, MethodSettings()), looped)
    print(f"Long-crested Mittendorf {1e6 * long_crested:.2f} µs; the loop {1e6 * loop:.0f} µs, within {apart:.1f} %")
    results = [
        report("Times faster than the NumPy loop", f"{loop / long_crested:.0f}", loop > 100 * long_crested, "100")
    ]

    spread = cpu_seconds(lambda: wave_newton("liu", records, ship, MethodSettings(short_crested=True))) / len(records)
    if (rival := rival_seconds(ship, sample[:40])) is None:
        print(f"Short-crested Liu {1e6 * spread:.1f} µs a record. Not compared: pip could not fetch {RIVAL}.")
    else:
        print(f"Short-crested Liu {1e6 * spread:.1f} µs a record; {RIVAL} {1e3 * rival:.1f} ms")
        results.append(
            report("Times faster than ship-model-lib", f"{rival / spread:.0f}", rival > 1000 * spread, "1000")
        )

    usable = [method for method, spec in WAVE_METHODS.items() if not spec.missing_requirement(ship)]
    for count in (5_000, 50_000):
        few = realistic_records(ship.vessel, count)
        seconds = cpu_seconds(lambda few=few: [wave_newton(method, few, ship, MethodSettings()) for method in usable])
        print(f"All {len(usable)} methods on {count:,} records: {1e3 * seconds:.0f} ms")
    return results


def main() -> int:
    results = speed(SHIPS[0], realistic_records(SHIPS[0].vessel, RECORDS))
    for ship in SHIPS:
        records = realistic_records(ship.vessel, RECORDS)
        results += [
            accuracy(ship, records, "mittendorf", MethodSettings()),
            accuracy(ship, records, "liu", MethodSettings(spectrum="jonswap")),
            accuracy(ship, records, "liu", MethodSettings(short_crested=True)),
        ]
    return 0 if all(results) else 1


if __name__ == "__main__":
    with threadpool_limits(1):
        sys.exit(main())
