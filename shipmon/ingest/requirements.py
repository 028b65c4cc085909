"""What a log must have, and what is worth a warning once it is read."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from shipmon.constants import UNDER_WAY_KN
from shipmon.fields import FIELDS
from shipmon.formatting import count_text
from shipmon.ingest.headers.quantities import EFFORTS, QUANTITIES, SPEEDS, TEXTS
from shipmon.ingest.headers.recognise import Meaning
from shipmon.ingest.notes import excerpt
from shipmon.ingest.options import IGNORE, Question
from shipmon.ingest.values.burns import TOTALS
from shipmon.ingest.values.columns import SourceColumn
from shipmon.ingest.values.reading import Reading, level, thinned

_USUAL_SFOC = (155, 215)  # g/kWh of marine diesel engines in service: a judgement.
TIME = ("time",)
_NEEDS = {TIME: "date and time", SPEEDS: "speed or distance", EFFORTS: "power, the torque with rpm, or the fuel"}


class NotALog(Question):
    """The table lacks a time, a speed or an effort. Among several sheets or files, such a one is passed over."""

    def __init__(self, lacking: tuple[str, ...], names: Sequence[str], detail: str = "") -> None:
        listed = ", ".join(excerpt(name, 30) for name in names[:12]) + (", …" if len(names) > 12 else "")
        super().__init__(f"No column gives the {_NEEDS[lacking]}. {detail or f'The columns are: {listed}.'}", "columns")
        self.example = "' or '".join(f"COLUMN={field}" for field in lacking)
        if lacking != TIME:
            self.alternative = "If the file only adds to stored records, as weather does, add --partial."


def require_claims(meanings: Iterable[Meaning], names: Sequence[str]) -> None:
    """Judge by the headers alone, before the file is read."""
    quantities = {meaning.quantity.name for meaning in meanings if not (meaning.tentative and meaning.phrase.unknown)}
    fields = {
        "fuel_t_per_day" if name.startswith("fuel_") else QUANTITIES[name].field for name in quantities - set(TEXTS)
    }
    for group in (SPEEDS, EFFORTS):
        if not fields & set(group):
            raise NotALog(group, names)


def require_values(fields: Mapping[str, np.ndarray], columns: Sequence[SourceColumn], reading: Reading) -> None:
    for group in (SPEEDS, EFFORTS):
        present = [name for name in group if name in fields and (name != "torque_knm" or "shaft_rpm" in fields)]
        if not present:
            failed = [column for column in columns if column.quantity.field in group]
            detail = " ".join(f"'{column.name}' {_fault(column, reading)}." for column in failed[:3])
            raise NotALog(group, [column.name for column in columns], detail)
        for name in present:
            _require_possible(name, fields[name], reading)
    speed = reading.speed_kn
    efforts = [name for name in EFFORTS if name in fields]
    under_way = speed is not None and (speed > UNDER_WAY_KN).mean() > 0.2
    if under_way and not any((fields[name] > 0).any() for name in efforts):
        name = reading.source_of(efforts[0])
        raise NotALog(EFFORTS, [], f"'{name}' is never above zero, though the ship is under way.")


def _fault(column: SourceColumn, reading: Reading) -> str:
    if column in reading.used:
        return "has no shaft speed beside it"
    if np.isfinite(column.values).any():
        return "has values that do not fit"
    if column.unreadable:
        lines, texts = column.unreadable[0]
        return f"holds no numbers (line {lines[0]}: '{excerpt(str(texts[0]))}')"
    return "is empty, or holds only codes for no value"


def _outside(name: str, values: np.ndarray) -> np.ndarray:
    return (values < FIELDS[name].low) | (values > FIELDS[name].high)


def _require_possible(name: str, values: np.ndarray, reading: Reading) -> None:
    outside, field = _outside(name, values), FIELDS[name]
    if outside.any() and outside.sum() >= 0.9 * (np.isfinite(values) & (values != 0)).sum():
        column = reading.source_of(name)
        cause = (
            f"'{column}' is impossible throughout: its values are around {np.median(values[outside]):,.6g}, and "
            f"{field.label.lower()} lies between {field.low:,g} and {field.high:,g} {field.unit}."
        )
        others = {f"{name}:{unit}": f"It is in {unit}" for unit in QUANTITIES[name].guesses[1:2]}
        raise Question(cause, "columns", others | {IGNORE: "Leave it out"}, column)


def warn_of_oddities(fields: Mapping[str, np.ndarray], lines: np.ndarray, reading: Reading) -> None:
    for name, values in fields.items():
        outside = _outside(name, values)
        total = next(
            (total for total in TOTALS if name != total and name.startswith(total.removesuffix("t_per_day"))), ""
        )
        if total in fields:  # One warning serves a total and its fuels.
            outside &= ~_outside(total, fields[total])
        if outside.any():
            field, first = FIELDS[name], int(outside.argmax())
            reading.notes.warn(
                f"{field.label} has {count_text(int(outside.sum()), 'value')} outside {field.low:,g} to "
                f"{field.high:,g} {field.unit} (line {lines[first]}: {values[first]:,.6g}). "
                "They are stored, but never analysed."
            )
    _warn_of_false_horsepower(fields, reading)
    if all(name in fields for name in SPEEDS):
        water, ground = (level(thinned(fields[name])) for name in SPEEDS)
        if min(water, ground) > 2 and max(water, ground) > 1.6 * min(water, ground):
            reading.notes.warn(
                f"Speed through water is about {water:.1f} kn and speed over ground {ground:.1f} kn. Check their units."
            )


def _warn_of_false_horsepower(fields: Mapping[str, np.ndarray], reading: Reading) -> None:
    """Forms keep the header "horsepower" long after the meter has changed to kW. The fuel shows it."""
    column = next((each for each in reading.sources("power_kw") if each.unit and each.unit.name in ("hp", "PS")), None)
    if column is None or column.unit is None or column.meaning.chosen or "fuel_t_per_day" not in fields:
        return
    power_kw, fuel = fields["power_kw"], fields["fuel_t_per_day"]
    if (working := (power_kw > 0.5 * level(power_kw)) & (fuel > 0)).any():
        sfoc = float(np.median(fuel[working] / power_kw[working])) * 1e6 / 24
        if _USUAL_SFOC[0] < sfoc * column.unit.factor < _USUAL_SFOC[1] < sfoc:
            reading.notes.warn(
                f"'{column.name}' is read as horsepower, but the fuel suggests kW: {sfoc:.0f} g/kWh against "
                f"{sfoc * column.unit.factor:.0f}. If it is in kW, map it to power_kw:kW."
            )
