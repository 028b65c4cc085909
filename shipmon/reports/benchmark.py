"""The vessel report's sections on the calm-water curve and on the benchmark."""

from shipmon.charts.benchmark import binned_chart
from shipmon.charts.speed_power import curve_chart
from shipmon.reports.document import Block, Section, Text
from shipmon.services.analysis import Analysis
from shipmon.views import benchmark, speed_power


def model_sections(analysis: Analysis) -> list[Section]:
    curve, scored = analysis.calm_water, analysis.benchmark
    results = scored.results
    on_the_curve: list[Block] = [
        Text(f"{speed_power.power_sentence(curve)} {speed_power.breakpoint_sentence(curve.summary)}"),
        curve_chart(curve),
        Text(" ".join([curve.period.description, *curve.curve.notes])),
        speed_power.exponent_table(curve.summary),
    ]
    sentences = [benchmark.verdict(results), benchmark.hindcast_sentence(analysis.hindcast_gain), *results.caveat_lines]
    on_the_models: list[Block] = [Text(" ".join(filter(None, sentences)))]
    if results.models:
        on_the_models += [
            binned_chart(results, next(iter(results.binned)), results.contenders, least_share_pct=1),
            benchmark.ranking_table(results, results.listed()),
            Text(benchmark.records_sentence(scored)),
        ]
    return [Section("Speed and power", on_the_curve), Section("How well power can be predicted", on_the_models)]
