"""The wave methods by id: what each needs of a ship, what it gives, and where it holds."""

from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np

from shipmon.constants import MS_PER_KN
from shipmon.estimators import head_seas
from shipmon.particulars import Particulars, networks
from shipmon.particulars.builder import numbers
from shipmon.physics.basics import Array, floats
from shipmon.physics.waves import kreitner, liu, mittendorf, snnm_mean, stawave1, stawave2
from shipmon.physics.waves.inputs import Hull, Sailing, Sea, in_head_seas
from shipmon.physics.waves.snnm import Formula
from shipmon.vessel import Vessel

_HULL_KEYS = tuple(spec.name for spec in fields(Hull))
_NEAR_DESIGN_DRAFT = 0.2


@dataclass(frozen=True)
class Encounter:
    """A ship, with its particulars filled, in one sea. `spreading` is None for long crests."""

    vessel: Vessel
    sailing: Sailing
    sea: Sea
    spreading: int | None
    smooth_bow: bool


def missing_dimensions(particulars: Particulars) -> str | None:
    if not particulars.has_size:
        return "It needs the ship's size: state its length and beam, or at least a cargo ship's type and deadweight."
    return None


@dataclass(frozen=True)
class WaveMethod:
    """`keys` are the particulars it uses. `missing_requirement` says why it cannot serve a ship, or gives None."""

    label: str
    range: str
    keys: tuple[str, ...]
    newton: Callable[[Encounter], Array]
    outside: Callable[[Encounter], Array]
    missing_requirement: Callable[[Particulars], str | None] = missing_dimensions


def wave_hull(vessel: Vessel) -> Hull:
    return Hull(*numbers(vessel, *_HULL_KEYS))


def _off_the_bow(met: Encounter) -> Array:
    return np.logical_not(in_head_seas(met.sea.angle_deg))


def _any_heading(label: str, formula: Callable[..., Formula], most_trim: str) -> WaveMethod:
    def of(met: Encounter) -> Formula:
        return formula(wave_hull(met.vessel), smooth_bow=met.smooth_bow)

    return WaveMethod(
        label,
        f"any heading; trim up to {most_trim}; a plausible draft and speed",
        _HULL_KEYS,
        lambda met: snnm_mean.mean_newton(of(met), met.sailing, met.sea, met.spreading),
        lambda met: of(met).is_clamped(met.sailing),
    )


def _network(
    label: str,
    keys: tuple[str, ...],
    hull_of: Callable[[Vessel], head_seas.HeadSeaModel],
    misfit: Callable[[Particulars], str | None],
) -> WaveMethod:
    """The networks learned from hulls at their design draft, so a record's draft only decides its range."""

    def outside(met: Encounter) -> Array:
        speeds, speed_kn = hull_of(met.vessel).speed_range, floats(met.sailing.speed_ms) / MS_PER_KN
        off_design = np.abs(met.sailing.mean_draft_m / met.vessel.design_draft_m - 1) > _NEAR_DESIGN_DRAFT
        return _off_the_bow(met) | off_design | np.logical_not(speeds.holds(speed_kn))

    return WaveMethod(
        label,
        "waves within 45° of the bow, and 0 beyond; the network's range of speed; "
        f"within {100 * _NEAR_DESIGN_DRAFT:g} % of the design draft",
        keys,
        lambda met: head_seas.mean_newton(hull_of(met.vessel), floats(met.sailing.speed_ms) / MS_PER_KN, met.sea),
        outside,
        lambda particulars: missing_dimensions(particulars) or misfit(particulars),
    )


_KREITNER_KEYS = ("loa_m", "beam_m", "block_coefficient")
_STAWAVE1_KEYS = ("beam_m", "bow_length_m")

WAVE_METHODS: dict[str, WaveMethod] = {
    "kreitner": WaveMethod(
        "Kreitner",
        f"waves up to {kreitner.MAX_HEIGHT_M:g} m",
        _KREITNER_KEYS,
        lambda met: kreitner.mean_newton(met.sea.height_m, met.sea.angle_deg, *numbers(met.vessel, *_KREITNER_KEYS)),
        lambda met: floats(met.sea.height_m) > kreitner.MAX_HEIGHT_M,
    ),
    "stawave1": WaveMethod(
        "STAwave-1",
        "waves within 45° of the bow, and 0 beyond",
        _STAWAVE1_KEYS,
        lambda met: stawave1.mean_newton(met.sea.height_m, met.sea.angle_deg, *numbers(met.vessel, *_STAWAVE1_KEYS)),
        _off_the_bow,
    ),
    "stawave2": WaveMethod(
        "STAwave-2",
        "waves within 45° of the bow, and 0 beyond; length 75 to 350 m, length over beam 4 to 9, "
        "beam over draft 2.2 to 5.5, block coefficient 0.5 to 0.9, Froude number 0.1 to 0.3",
        ("lpp_m", "beam_m", "block_coefficient", "pitch_gyradius"),
        lambda met: stawave2.mean_newton(wave_hull(met.vessel), met.sailing, met.sea),
        lambda met: _off_the_bow(met) | stawave2.outside_range(wave_hull(met.vessel), met.sailing),
    ),
    "liu": _any_heading("Liu", liu.formula, "2.9 % of the length"),
    "mittendorf": _any_heading("Mittendorf", mittendorf.formula, "2.9 % of the length, or 2.3 % for a full hull"),
    "martic": _network("Martić", networks.CONTAINER_KEYS, networks.container_hull, networks.container_misfit),
    "cepowski": _network("Cepowski", networks.BULK_KEYS, networks.bulk_hull, networks.bulk_misfit),
}
