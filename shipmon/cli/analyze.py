"""`shipmon analyze`: the calm-water curve, and the benchmark of every model."""

import argparse

from shipmon.cli.common import add_period_arguments, add_vessel_argument, emit, open_ship, progress, text_table
from shipmon.models.catalog import MODELS
from shipmon.models.folds import SPLITS
from shipmon.services.analysis import Analysis, analyze
from shipmon.views.models import breakpoint_sentence, exponent_table, ranking_table, skipped_lines


def configure_analyze(parser: argparse.ArgumentParser) -> None:
    add_vessel_argument(parser)
    parser.add_argument(
        "--split", choices=SPLITS, default="time", help="hold out time blocks (the default) or shuffled records"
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
    emit(args, found.to_dict(), _text(found))


def _text(analysis: Analysis) -> str:
    scored, summary = analysis.benchmark, analysis.calm_water.summary
    counts, period, results = scored.records, scored.period, scored.results
    ranking = ranking_table(results).drop(columns="Model", errors="ignore").reset_index(names="Model")
    sections = [
        f"{analysis.vessel.title}: {counts.steady:,} of {counts.total:,} records are steady, and {counts.used:,} "
        f"from {period.start} to {period.end} are used.\n{results.verdict()}",
        f"Benchmark ({SPLITS[scored.setup.split].lower()})\n{text_table(ranking)}",
        f"Calm water\n{breakpoint_sentence(summary)}\n{text_table(exponent_table(summary))}",
        _listed("Not run", skipped_lines(results)),
        _listed("Assumptions", analysis.assumptions),
    ]
    return "\n\n".join(filter(None, sections))


def _listed(title: str, lines: list[str]) -> str:
    return "\n- ".join([title, *lines]) if lines else ""
