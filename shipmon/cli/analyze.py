"""`shipmon analyze`: the calm-water curve, and the benchmark of every model."""

import argparse

from shipmon.cli.common import add_period_arguments, add_vessel_argument, emit, open_ship, progress, text_table
from shipmon.models.catalog import MODELS
from shipmon.models.folds import SPLITS
from shipmon.services.analysis import Analysis, analyze
from shipmon.views.benchmark import (
    analysis_payload,
    hindcast_sentence,
    hindcast_table,
    ranking_table,
    records_sentence,
    skipped_lines,
    verdict,
)
from shipmon.views.speed_power import breakpoint_sentence, exponent_table


def configure_analyze(parser: argparse.ArgumentParser) -> None:
    add_vessel_argument(parser)
    parser.add_argument(
        "--split",
        choices=SPLITS,
        default="time",
        help="hold out time blocks (the default), each next three months in turn, or shuffled records",
    )
    add_period_arguments(parser)
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="for the network and shuffling (default: 0)")
    parser.add_argument(
        "--model",
        action="append",
        default=[],
        metavar="ID",
        help=f"test only this model; may be repeated. One of {', '.join(MODELS)}",
    )
    parser.set_defaults(run=_analyze)


def _analyze(args: argparse.Namespace) -> None:
    ship = open_ship(args)
    with progress() as report:
        found = analyze(ship, args.split, args.start, args.end, seed=args.seed, model_ids=args.model, progress=report)
    emit(args, analysis_payload(found), _text(found))


def _text(analysis: Analysis) -> str:
    scored, summary = analysis.benchmark, analysis.calm_water.summary
    counts, results, gains = scored.records, scored.results, analysis.hindcast_gain
    ranking = ranking_table(results, results.ranking, by_id=True).frame()
    sections = [
        f"{analysis.vessel.title}: {counts.steady:,} of {counts.total:,} records are steady.\n"
        f"{records_sentence(scored)}\n{verdict(results)}",
        _listed("Caveats", results.caveat_lines),
        f"Benchmark ({SPLITS[scored.setup.split].lower()})\n{text_table(ranking)}",
        f"{hindcast_sentence(gains)}\n{text_table(hindcast_table(gains).frame())}" if gains else "",
        f"Calm water\n{breakpoint_sentence(summary)}\n{text_table(exponent_table(summary).frame())}",
        _listed("Not run", skipped_lines(results)),
        _listed("Assumptions", analysis.assumptions),
    ]
    return "\n\n".join(filter(None, sections))


def _listed(title: str, lines: list[str]) -> str:
    return "\n- ".join([title, *lines]) if lines else ""
