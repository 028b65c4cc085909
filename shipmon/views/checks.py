"""The sentences, tables and JSON object of the steady-state filter and the sensor checks."""

from typing import Any

from shipmon.fields import FIELDS
from shipmon.quality.checks.finding import Finding
from shipmon.quality.overview import Overview
from shipmon.quality.reasons import REASONS, label
from shipmon.services.checks import DataQuality
from shipmon.vessel import Vessel
from shipmon.views.tables import Column, Table

NOTHING_FOUND = "The sensor checks found nothing wrong."
LOGGED_SHARE = Column("Logged", "% of records", 1)
_FEW_STEADY = 0.3  # of the records at sea


def quality_payload(vessel: Vessel, quality: DataQuality) -> dict[str, Any]:
    steady = quality.steady
    keys = ("kind", "field", "message", "advice", "start", "end", "severity", "size_pct")
    return {
        "vessel": vessel.name,
        "simulated": vessel.simulated,
        "records": {"total": steady.total, "steady": steady.steady, "removed": steady.removed},
        "findings": [{key: getattr(finding, key) for key in keys} for finding in quality.findings],
        "not_checked": quality.not_checked,
    }


def check_text(vessel: Vessel, quality: DataQuality) -> str:
    lines = [f"{vessel.title}: {headline(quality)}"]
    lines += [f"{count:>11,}  {label(reason)}" for reason, count in quality.steady.removed.items()]
    if warning := few_steady_warning(quality):
        lines.append(f"\n{warning}")
    lines += [f"\n{each.severity.capitalize()}: {each.message}\n  {each.advice}" for each in quality.findings]
    if not quality.findings:
        lines.append(f"\n{NOTHING_FOUND}")
    if quality.not_checked:
        lines += ["\nNot checked:", *(f"  {sentence}" for sentence in quality.not_checked)]
    return "\n".join(lines)


def headline(quality: DataQuality) -> str:
    steady, warnings = quality.steady, sum(finding.severity == "warning" for finding in quality.findings)
    sensors = {0: "No sensor finding needs attention.", 1: "One sensor finding needs attention."}.get(
        warnings, f"{warnings} sensor findings need attention."
    )
    share = f", which is {100 * steady.steady / steady.at_sea:.0f} % of those at sea" if steady.at_sea else ""
    return f"{steady.steady:,} of {steady.total:,} records are steady{share}. {sensors}"


def few_steady_warning(quality: DataQuality) -> str | None:
    steady = quality.steady
    if steady.steady > _FEW_STEADY * steady.at_sea:
        return None
    reason = REASONS[max(steady.removed, key=lambda name: (name != "port", steady.removed[name]))]
    return (
        f"Few records reach the models. The largest loss is “{reason.label}”: "
        f"{reason.meaning} The filter's limits are on the Settings page."
    )


def findings_table(findings: list[Finding]) -> Table:
    return Table(
        "Sensor findings",
        [Column(name) for name in ("Finding", "Severity", "From", "To", "What was found", "What to do")],
        [[each.title, each.severity, each.start, each.end, each.message, each.advice] for each in findings],
    )


def outcomes_table(overview: Overview) -> Table:
    """The records and hours that are steady, and those that each reason removed."""
    totals = overview.months.groupby("reason", sort=False)[["records", "hours"]].sum()
    meanings = {"steady": "What the models use."} | {name: reason.meaning for name, reason in REASONS.items()}
    return Table(
        "Filters",
        [
            Column("Outcome"),
            Column("Records", "", 0),
            Column("Share", "%", 1),
            Column("Hours", "", 1),
            Column("Meaning"),
        ],
        [
            [label(name), records, 100 * records / overview.records, hours, meanings[name]]
            for name, records, hours in totals.itertuples()
        ],
    )


def fields_table(overview: Overview) -> Table:
    return Table(
        "Fields",
        [Column("Field"), LOGGED_SHARE, *(Column(name, "", 2) for name in ("Lowest", "Median", "Highest"))],
        [[FIELDS[name].title, *numbers] for name, *numbers in overview.fields.itertuples(index=False)],
        note="What each sensor gave while the ship was at sea, with adjustments applied.",
    )
