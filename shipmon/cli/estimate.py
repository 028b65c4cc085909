"""`shipmon estimate`"""

import argparse
from dataclasses import replace
from typing import Any

from shipmon.cli.common import action_adder, emit, open_ship, text_table, warn
from shipmon.errors import ShipmonError
from shipmon.estimators import engine, submarine
from shipmon.services import estimates
from shipmon.services.estimates import HeadSea, WaveEstimate
from shipmon.settings.methods import SPECTRA
from shipmon.vessel import Vessel
from shipmon.views import estimates as views

_FLAGS = {
    "dwt_t": ("--dwt", "N", "deadweight in tonnes, of a bulk carrier or tanker"),
    "teu": ("--teu", "N", "capacity of a container ship"),
    "sfoc_g_per_kwh": ("--sfoc", "G", f"g/kWh, for fuel from power (default: {engine.PAPER_SFOC_G_PER_KWH:g})"),
    "lpp_m": ("--lpp", "M", "length between perpendiculars"),
    "beam_m": ("--beam", "M", "beam"),
    "design_draft_m": ("--draft", "M", "design draft"),
    "block_coefficient": ("--cb", "C", "block coefficient"),
    "prismatic_coefficient": ("--cp", "C", "prismatic coefficient (default: estimated)"),
    "waterplane_coefficient": ("--cwl", "C", "waterplane coefficient (default: estimated)"),
    "lcb_m": ("--lcb", "M", "centre of buoyancy from the aft perpendicular (default: estimated)"),
    "pitch_gyradius": ("--gyradius", "K", "pitch radius of gyration over Lpp (default: 0.25)"),
    "speed_kn": ("--speed", "KN", "speed in knots (default: the vessel's design speed)"),
}
_HULL = ("lpp_m", "beam_m", "design_draft_m", "block_coefficient")


def configure_estimate(parser: argparse.ArgumentParser) -> None:
    add = action_adder(parser)
    power = add("engine", _engine, "engine power, daily fuel and CO2 (Cepowski and Chorab)", vessel=False)
    power.add_argument("--type", metavar="T", choices=engine.NETWORKS, help=", ".join(engine.NETWORKS))
    _add_particulars(power, "dwt_t", "teu", "sfoc_g_per_kwh")

    container = add("container", _container, "a container ship's added resistance in head waves (Martić)", vessel=False)
    _add_particulars(container, *_HULL, "prismatic_coefficient", "lcb_m", "pitch_gyradius")
    container.add_argument("--volume", type=float, metavar="M3", help="displaced volume (default: CB·L·B·T)")
    _add_sea(container)

    bulk = add("bulk", _bulk, "a bulk carrier's added resistance in head waves, and RI (Cepowski)", vessel=False)
    _add_particulars(bulk, *_HULL, "waterplane_coefficient")
    _add_sea(bulk)

    bare = add("submarine", _submarine, "resistance of a submarine's bare hull (Saghi)", vessel=False)
    bare.add_argument("--length", type=float, required=True, metavar="M", help="of the cylinder, without the ends")
    bare.add_argument("--diameter", type=float, required=True, metavar="M")
    bare.add_argument("--speed-ms", type=float, required=True, metavar="V", help="speed in m/s")
    bare.add_argument("--direction", choices=submarine.DEFAULT_EQUATION, help="default: ahead, or the equation's")
    bare.add_argument("--equation", type=int, choices=submarine.EQUATIONS, help="default: 19 ahead, 22 sideways")


def _add_particulars(parser: argparse.ArgumentParser, *keys: str) -> None:
    parser.add_argument("--vessel", metavar="VESSEL", help="start from this stored vessel's particulars")
    for key in (*keys, "speed_kn"):
        flag, metavar, text = _FLAGS[key]
        parser.add_argument(flag, dest=key, type=float, metavar=metavar, help=text)


def _add_sea(parser: argparse.ArgumentParser) -> None:
    usual = HeadSea()
    for flag, default, metavar, text in (
        ("--wave-height", usual.height_m, "M", "significant wave height"),
        ("--peak-period", usual.peak_period_s, "S", "peak period"),
    ):
        parser.add_argument(flag, type=float, default=default, metavar=metavar, help=f"{text} (default: {default:g})")
    parser.add_argument("--spectrum", choices=SPECTRA, default=usual.spectrum)


def _ship(args: argparse.Namespace) -> tuple[Vessel, float]:
    """The stored vessel, if one is named, with the flags laid over it; and the speed."""
    given: dict[str, Any] = {key: value for key in (*_FLAGS, "type") if (value := vars(args).get(key)) is not None}
    vessel = open_ship(args).vessel if args.vessel else Vessel(name="Design")
    if (speed_kn := given.pop("speed_kn", vessel.design_speed_kn)) is None:
        raise ShipmonError("Give the speed in knots with --speed.")
    return replace(vessel, **given, loa_m=None if "lpp_m" in given else vessel.loa_m), speed_kn


def _engine(args: argparse.Namespace) -> None:
    vessel, speed_kn = _ship(args)
    if vessel.type is None:
        raise ShipmonError(f"Give the ship's type with --type: {', '.join(engine.NETWORKS)}.")
    network = engine.network_for(vessel.type)
    if (capacity := getattr(vessel, network.capacity_key)) is None:
        raise ShipmonError(f"The estimate for type {vessel.type} needs {_FLAGS[network.capacity_key][0]}.")
    result = engine.estimate_engine(
        vessel.type, capacity, speed_kn, vessel.sfoc_g_per_kwh or engine.PAPER_SFOC_G_PER_KWH
    )
    warn(result.warnings)
    figures = [f"{name:<19}{value} ({note})" for name, value, note in views.engine_figures(result)]
    emit(args, views.estimate_payload(result, vessel), "\n".join([*figures, *views.engine_method(network)]))


def _sized_ship(args: argparse.Namespace, ship_type: str) -> tuple[Vessel, float, HeadSea]:
    vessel, speed_kn = _ship(args)
    if vessel.type not in (None, ship_type):
        warn(f"The model is for type {ship_type}, and {vessel.name} is of type {vessel.type}.")
    if estimates.filled(replace(vessel, type=ship_type)).lpp_m is None:
        raise ShipmonError("Give the ship's size with --lpp and --beam, or name a --vessel that has them.")
    return vessel, speed_kn, HeadSea(args.wave_height, args.peak_period, args.spectrum)


def _container(args: argparse.Namespace) -> None:
    vessel, speed_kn, sea = _sized_ship(args, "container")
    _emit_waves(args, vessel, estimates.container_in_waves(vessel, speed_kn, sea, args.volume))


def _bulk(args: argparse.Namespace) -> None:
    vessel, speed_kn, sea = _sized_ship(args, "bulk_carrier")
    result = estimates.bulk_carrier_in_waves(vessel, speed_kn, sea)
    _emit_waves(args, vessel, result, views.route_sentence(result))


def _emit_waves(args: argparse.Namespace, vessel: Vessel, result: WaveEstimate, *more: str) -> None:
    warn(result.warnings)
    lines = [
        views.waves_sentence(result),
        *(f"  {label:<12}{force:>11}" for label, force in views.waves_figures(result).items()),
        *more,
        "\nCoefficient in regular waves:",
        text_table(views.curves_frame(result).iloc[::5].round(2)),
        f"\n{result.error}",
        *views.waves_method(result),
    ]
    emit(args, views.estimate_payload(result, vessel), "\n".join(lines))


def _submarine(args: argparse.Namespace) -> None:
    number = args.equation or submarine.DEFAULT_EQUATION[args.direction or "ahead"]
    result = submarine.estimate_submarine(args.length, args.diameter, args.speed_ms, number)
    if args.direction not in (None, result.direction):
        raise ShipmonError(f"Equation {number} is for motion {result.direction}, not {args.direction}.")
    warn(result.warnings)
    every = estimates.submarine_equations(args.length, args.diameter, args.speed_ms, result.direction)
    lines = [
        f"{views.submarine_sentence(result)} By Equation {number}.",
        text_table(views.submarine_table(every).frame()),
    ]
    emit(args, views.submarine_payload(result, every), "\n".join([*lines, *views.SUBMARINE_METHOD]))
