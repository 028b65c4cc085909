"""The published design-stage estimators, for ships with no records."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shipmon.constants import MS_PER_KN
from shipmon.errors import NotEnoughData
from shipmon.estimators import cepowski, engine, head_seas, martic, submarine
from shipmon.estimators.ranges import Range, range_warnings, require_possible
from shipmon.models.wave_methods import WAVE_METHODS, Encounter, wave_hull
from shipmon.particulars import Particulars, complete, networks
from shipmon.particulars.builder import numbers
from shipmon.physics.basics import GRAVITY_MS2
from shipmon.physics.spectra import GAMMA
from shipmon.physics.waves import liu, mittendorf, stawave2
from shipmon.physics.waves.inputs import Sailing, Sea
from shipmon.vessel import Vessel

KCS = Vessel(
    name="KCS",
    type="container",
    lpp_m=martic.KCS.lpp_m,
    beam_m=martic.KCS.beam_m,
    design_draft_m=martic.KCS.draft_m,
    block_coefficient=martic.KCS.block_coefficient,
    prismatic_coefficient=martic.KCS.prismatic_coefficient,
    lcb_m=martic.KCS.lcb_m,
    pitch_gyradius=0.25,
    design_speed_kn=martic.KCS_SPEED_KN,
)
PAPER_BULK_CARRIER = Vessel(
    name="The paper's example",
    type="bulk_carrier",
    lpp_m=187,
    beam_m=29,
    waterplane_coefficient=0.85,
    design_speed_kn=15,
)
FORMULAS = ("stawave2", "liu", "mittendorf")
_OMEGA_RAD_S = np.round(np.arange(0.1, 1.501, 0.01), 2)


@dataclass(frozen=True)
class HeadSea:
    """The default is the sea of Cepowski's worked example, whose mean period is 8 s."""

    height_m: float = 3.0
    peak_period_s: float = 10.37
    spectrum: str = "pierson_moskowitz"


@dataclass(frozen=True)
class WaveEstimate:
    """`curves` has `omega_rad_s`, `wavelength_over_lpp`, and the coefficient by the network and by each formula."""

    model: str
    speed_kn: float
    sea: HeadSea
    mean_newton: float
    formulas_newton: dict[str, float]
    curves: pd.DataFrame
    error: str
    assumptions: list[str]
    warnings: list[str]


@dataclass(frozen=True)
class ContainerEstimate(WaveEstimate):
    """`tank_test` has the measured and the estimated coefficient, if the ship is KCS at 24 kn."""

    size_class: int
    tank_test: pd.DataFrame | None


@dataclass(frozen=True)
class BulkEstimate(WaveEstimate):
    """`route` is the paper's Table 5 for this ship, and `search` its Fig. 6."""

    route_index_newton: float
    best_waterplane_coefficient: float
    route: pd.DataFrame
    search: pd.DataFrame


def container_in_waves(
    vessel: Vessel, speed_kn: float, sea: HeadSea, volume_m3: float | None = None
) -> ContainerEstimate:
    """Martić's network beside the formulas. The vessel needs a length; other gaps are estimated."""
    particulars = _sized(vessel, "container")
    hull = networks.container_hull(particulars.vessel, volume_m3)
    shared = _beside_formulas("martic", hull, martic.FREQUENCY, particulars, speed_kn, sea)
    tank_test = _tank_test(hull, speed_kn)
    error = f"Against the paper's own calculations, class {hull.size_class}'s RMS error is "
    error += f"{100 * martic.TEST_NRMSE[hull.size_class]:.0f} % of the coefficient's standard deviation."
    if tank_test is not None:
        rms = np.sqrt(np.mean((tank_test["martic"] - tank_test["measured"]) ** 2))
        error += f" Against the tank test, the coefficient's RMS error is {rms:.2f}."
    warnings = [*hull.warnings(), *shared.warnings, *filter(None, [hull.breakdown(speed_kn)])]
    return ContainerEstimate(
        **vars(replace(shared, error=error, warnings=warnings)), size_class=hull.size_class, tank_test=tank_test
    )


def bulk_carrier_in_waves(vessel: Vessel, speed_kn: float, sea: HeadSea) -> BulkEstimate:
    """Cepowski's network beside the formulas, with the route index and the search for its least value."""
    particulars = _sized(vessel, "bulk_carrier")
    hull = networks.bulk_hull(particulars.vessel)
    shared = _beside_formulas("cepowski", hull, cepowski.FREQUENCY, particulars, speed_kn, sea)
    route = pd.DataFrame(cepowski.NORTH_ATLANTIC, columns=["mean_period_s", "share"])
    indices = cepowski.search_waterplane(hull, speed_kn)
    search = pd.DataFrame(indices.items(), columns=["waterplane_coefficient", "route_index_newton"])
    search["in_range"] = [not replace(hull, waterplane_coefficient=value).warnings() for value in indices]
    candidates = search[search["in_range"]] if search["in_range"].any() else search
    shared = replace(
        shared,
        error=f"Against the paper's own calculations, the coefficient's mean absolute error is {cepowski.TEST_MAE}.",
        warnings=[*hull.warnings(), *shared.warnings],
        assumptions=[*shared.assumptions, "As in the paper, the mean takes only waves of 0.4 to 1.0 rad/s."],
    )
    return BulkEstimate(
        **vars(shared),
        route_index_newton=cepowski.route_index_newton(hull, speed_kn),
        best_waterplane_coefficient=min(candidates["waterplane_coefficient"], key=indices.__getitem__),
        route=route.assign(mean_newton=cepowski.route_newton(hull, speed_kn)),
        search=search,
    )


def engine_by_capacity(ship_type: str, speed_kn: float, capacity: float) -> pd.DataFrame:
    """`capacity`, `mcr_kw` and `fuel_t_per_day` across the model's range, and on to this capacity."""
    span = engine.network_for(ship_type).capacity_range
    capacities = np.linspace(min(span.low, capacity), max(span.high, capacity), 60)
    estimates = [engine.estimate_engine(ship_type, value, speed_kn) for value in capacities]
    return pd.DataFrame(estimates).drop(columns="warnings").assign(capacity=capacities)


def fleet_engines(vessels: Iterable[Vessel], ship_type: str) -> pd.DataFrame:
    """The ships of this type with a stated capacity: their stated MCR, if any, beside the estimate at their speed."""
    network = engine.network_for(ship_type)
    rows = [
        (
            vessel.title,
            capacity,
            vessel.design_speed_kn,
            vessel.mcr_kw,
            complete(replace(vessel, mcr_kw=None)).vessel.mcr_kw,
        )
        for vessel in vessels
        if vessel.type == ship_type and (capacity := getattr(vessel, network.capacity_key))
    ]
    frame = pd.DataFrame(rows, columns=["name", "capacity", "design_speed_kn", "stated_mcr_kw", "estimated_mcr_kw"])
    return frame.astype(dict.fromkeys(frame.columns[1:], float))


def submarine_equations(
    length_m: float, diameter_m: float, speed_ms: float, direction: str
) -> list[submarine.SubmarineEstimate]:
    """By each of the direction's three equations."""
    return [
        submarine.estimate_submarine(length_m, diameter_m, speed_ms, number)
        for number, equation in submarine.EQUATIONS.items()
        if equation.direction == direction
    ]


def submarine_by_speed(length_m: float, diameter_m: float, direction: str) -> pd.DataFrame:
    """The direction's three equations across the speeds that they cover."""
    span = submarine.speed_range(direction, diameter_m)
    speeds_ms = np.linspace(span.low, min(span.high, 30), 40)
    return pd.DataFrame(row for ms in speeds_ms for row in submarine_equations(length_m, diameter_m, ms, direction))


def filled(vessel: Vessel) -> Vessel:
    """The vessel with its gaps estimated, to start a form from."""
    return complete(vessel).vessel


def _sized(vessel: Vessel, ship_type: str) -> Particulars:
    particulars = complete(replace(vessel, type=ship_type))
    if not particulars.has_size:
        raise NotEnoughData("Give the ship's length and beam.")
    return particulars


def _beside_formulas(
    model: str, hull: head_seas.HeadSeaModel, band: Range, particulars: Particulars, speed_kn: float, sea: HeadSea
) -> WaveEstimate:
    require_possible(
        (Range("Speed", 0, 50, "kn"), speed_kn),
        (Range("Wave height", 0, 25, "m"), sea.height_m),
        (Range("Peak period", 1, 35, "s"), sea.peak_period_s),
    )
    vessel = particulars.vessel
    sailing = Sailing(speed_kn * MS_PER_KN, *numbers(vessel, "design_draft_m", "design_draft_m"))
    met = Encounter(vessel, sailing, Sea(sea.height_m, sea.peak_period_s, 0, GAMMA[sea.spectrum]), None, True)
    omega, form = _OMEGA_RAD_S[band.holds(_OMEGA_RAD_S)], wave_hull(vessel)
    curves = {
        "omega_rad_s": omega,
        "wavelength_over_lpp": 2 * np.pi * GRAVITY_MS2 / omega**2 / hull.lpp_m,
        model: hull.coefficient(omega, speed_kn),
        "stawave2": stawave2.coefficient(omega, form, sailing),
        "liu": np.maximum(liu.formula(form).coefficient(omega, 0, sailing), 0),
        "mittendorf": np.maximum(mittendorf.formula(form).coefficient(omega, 0, sailing), 0),
    }
    periods = Range("Peak period", round(2 * np.pi / band.high, 1), round(2 * np.pi / band.low, 1), "s")
    return WaveEstimate(
        model=model,
        speed_kn=speed_kn,
        sea=sea,
        mean_newton=float(head_seas.mean_newton(hull, speed_kn, met.sea)),
        formulas_newton={method: max(0.0, float(WAVE_METHODS[method].newton(met))) for method in FORMULAS},
        curves=pd.DataFrame(curves),
        error="",
        assumptions=particulars.assumptions([*WAVE_METHODS[model].keys, *WAVE_METHODS["liu"].keys, "design_draft_m"]),
        warnings=range_warnings((hull.speed_range, speed_kn), (periods, sea.peak_period_s)),
    )


def _tank_test(hull: martic.ContainerHull, speed_kn: float) -> pd.DataFrame | None:
    main = ("lpp_m", "beam_m", "draft_m", "block_coefficient")
    ours, theirs = ([getattr(ship, key) for key in main] for ship in (hull, martic.KCS))
    if not np.allclose([*ours, speed_kn], [*theirs, martic.KCS_SPEED_KN], rtol=0.005):
        return None
    test = pd.DataFrame(martic.KCS_TANK_TEST, columns=["wavelength_over_lpp", "measured"])
    omega = np.sqrt(2 * np.pi * GRAVITY_MS2 / (test["wavelength_over_lpp"].to_numpy() * hull.lpp_m))
    return test.assign(omega_rad_s=omega, martic=hull.coefficient(omega, speed_kn))
