"""The wave methods by id. Every page, command, chart and benchmark takes its list from `WAVE_METHODS`."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from importlib import import_module

import numpy as np

from shipmon.constants import MS_PER_KN
from shipmon.estimators import head_seas
from shipmon.particulars import Particulars, networks
from shipmon.particulars.builder import numbers
from shipmon.physics.basics import Array, floats
from shipmon.physics.waves import liu, mittendorf, snnm_mean, stawave2
from shipmon.physics.waves.inputs import Hull, Sailing, Sea, in_head_seas
from shipmon.physics.waves.snnm import Formula
from shipmon.vessel import Vessel

_HULL_KEYS = tuple(spec.name for spec in fields(Hull))
_NEAR_DESIGN_DRAFT = 0.2  # share of the design draft; a judgement


@dataclass(frozen=True)
class Encounter:
    """A ship, with its particulars filled, in one sea. `spreading` is None for long crests."""

    vessel: Vessel
    sailing: Sailing
    sea: Sea
    spreading: int | None
    smooth_bow: bool


def missing_dimensions(particulars: Particulars) -> str | None:
    """Why no formula can serve a ship whose size is unknown, or None if it is known."""
    if not particulars.has_size:
        return "It needs the ship's size: state its length and beam, or at least a cargo ship's type and deadweight."
    return None


@dataclass(frozen=True)
class WaveMethod:
    """A way to compute the mean added resistance in waves.

    `keys` are the particulars that it uses. `outside` marks the records beyond the range that `range` describes.
    `missing_requirement` says why it cannot serve a ship, or gives None.
    """

    label: str
    colour: str
    range: str
    keys: tuple[str, ...]
    newton: Callable[[Encounter], Array]
    outside: Callable[[Encounter], Array]
    missing_requirement: Callable[[Particulars], str | None] = missing_dimensions


def wave_hull(vessel: Vessel) -> Hull:
    """The hull of a vessel whose gaps have been filled, as the wave formulas take it."""
    return Hull(*numbers(vessel, *_HULL_KEYS))


def _from_file(label: str, colour: str, name: str) -> WaveMethod:
    """The method in `physics/waves/<name>.py`, which has `PARTICULARS`, `RANGE`, `mean_newton` and `outside_range`.

    Both functions take a `Sailing`, a `Sea`, and then the vessel's values of `PARTICULARS`.
    """
    file = import_module(f"shipmon.physics.waves.{name}")
    return WaveMethod(
        label,
        colour,
        file.RANGE,
        file.PARTICULARS,
        lambda met: file.mean_newton(met.sailing, met.sea, *numbers(met.vessel, *file.PARTICULARS)),
        lambda met: file.outside_range(met.sailing, met.sea, *numbers(met.vessel, *file.PARTICULARS)),
    )


def _off_the_bow(met: Encounter) -> Array:
    return np.logical_not(in_head_seas(met.sea.angle_deg))


def _any_heading(label: str, colour: str, formula: Callable[..., Formula], most_trim: str) -> WaveMethod:
    def of(met: Encounter) -> Formula:
        return formula(wave_hull(met.vessel), smooth_bow=met.smooth_bow)

    return WaveMethod(
        label,
        colour,
        f"any heading; trim up to {most_trim}; a plausible draft and speed",
        _HULL_KEYS,
        lambda met: snnm_mean.mean_newton(of(met), met.sailing, met.sea, met.spreading),
        lambda met: of(met).is_clamped(met.sailing),
    )


def _network(
    label: str,
    colour: str,
    keys: tuple[str, ...],
    hull_of: Callable[[Vessel], head_seas.HeadSeaModel],
    misfit: Callable[[Particulars], str | None],
) -> WaveMethod:
    """A published network. They learned from hulls at the design draft, so a record's draft only decides the range."""

    def outside(met: Encounter) -> Array:
        speeds, speed_kn = hull_of(met.vessel).speed_range, floats(met.sailing.speed_ms) / MS_PER_KN
        off_design = np.abs(met.sailing.mean_draft_m / met.vessel.design_draft_m - 1) > _NEAR_DESIGN_DRAFT
        return _off_the_bow(met) | off_design | np.logical_not(speeds.holds(speed_kn))

    return WaveMethod(
        label,
        colour,
        "waves within 45° of the bow, and 0 beyond; the network's range of speed; "
        f"within {100 * _NEAR_DESIGN_DRAFT:g} % of the design draft",
        keys,
        lambda met: head_seas.mean_newton(hull_of(met.vessel), floats(met.sailing.speed_ms) / MS_PER_KN, met.sea),
        outside,
        lambda particulars: missing_dimensions(particulars) or misfit(particulars),
    )


WAVE_METHODS: dict[str, WaveMethod] = {
    "kreitner": _from_file("Kreitner", "#8c6d31", "kreitner"),
    "stawave1": _from_file("STAwave-1", "#d4b106", "stawave1"),
    "stawave2": WaveMethod(
        "STAwave-2",
        "#e6851f",
        "waves within 45° of the bow, and 0 beyond; length 75 to 350 m, length over beam 4 to 9, "
        "beam over draft 2.2 to 5.5, block coefficient 0.5 to 0.9, Froude number 0.1 to 0.3",
        ("lpp_m", "beam_m", "block_coefficient", "pitch_gyradius"),
        lambda met: stawave2.mean_newton(wave_hull(met.vessel), met.sailing, met.sea),
        lambda met: _off_the_bow(met) | stawave2.outside_range(wave_hull(met.vessel), met.sailing),
    ),
    "liu": _any_heading("Liu", "#009e73", liu.formula, "2.9 % of the length"),
    "mittendorf": _any_heading(
        "Mittendorf", "#c8402f", mittendorf.formula, "2.9 % of the length, or 2.3 % for a full hull"
    ),
    "martic": _network(
        "Martić", "#cc79a7", networks.CONTAINER_KEYS, networks.container_hull, networks.container_misfit
    ),
    "cepowski": _network("Cepowski", "#6b8e23", networks.BULK_KEYS, networks.bulk_hull, networks.bulk_misfit),
}
