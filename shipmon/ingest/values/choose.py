"""Choose among columns for one quantity, and combine twins: columns for different shafts, engines or sides."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from shipmon.ingest.headers.quantities import EFFORTS, SPEEDS
from shipmon.ingest.headers.units import named
from shipmon.ingest.headers.words import IDEAS
from shipmon.ingest.notes import Notes
from shipmon.ingest.options import Question
from shipmon.ingest.values.columns import SourceColumn
from shipmon.ingest.values.confirm import resolve_unit
from shipmon.ingest.values.reading import Reading, level, sum_of_known, thinned

_SUMMED = ("power", "torque", "fuel", "energy", "distance")
_AVERAGED = ("rotation", "angle", "length")
_SPARSE_SHARE, _SPARSE_PENALTY = 0.3, 4  # A nearly empty column loses to a full one with one more unknown word.
_MODES = frozenset({"mode", "sea", "steaming"})


def take_best(candidates: Sequence[SourceColumn], reading: Reading) -> np.ndarray | None:
    """The values of the best-ranked column, or set of twins, whose cells agree with its header."""
    filled = {column: np.isfinite(thinned(column.values)).sum() for column in candidates}

    def rank(column: SourceColumn) -> tuple[float, int]:
        is_sparse = filled[column] < _SPARSE_SHARE * max(filled.values())
        return column.meaning.match_penalty + _SPARSE_PENALTY * is_sparse, -filled[column]

    ranked = sorted(candidates, key=rank)
    questions = []
    while ranked:
        twins = _with_twins(ranked)
        ranked = [column for column in ranked if column not in twins]
        _require_distinct(twins[0], ranked)
        short = _rows_short_of_a_twin(twins, ranked)
        try:
            resolved = _resolve_twins(twins, reading)
        except Question as question:
            meaning = twins[0].meaning
            is_only_fuel = "used" in meaning.phrase.ideas and not (
                meaning.tentative or reading.sources("fuel_t_per_day")
            )
            if meaning.chosen or ((meaning.unit or is_only_fuel) and not meaning.phrase.unknown):
                raise
            if _is_needed(meaning.quantity.name, reading):
                questions.append(question)  # A lower-ranked column may still serve without a question.
            continue
        if resolved:
            _blank_short_total(resolved[0], short, reading.notes)
            return _filled(_combined(resolved, reading.notes), resolved[0], ranked, reading)
    if questions:
        raise questions[0]
    return None


def _is_needed(quantity: str, reading: Reading) -> bool:
    """A column that was only guessed at is worth a question if the log cannot do without it."""
    return any(quantity in group and not reading.values.keys() & group for group in (SPEEDS, EFFORTS))


def instance(column: SourceColumn) -> tuple[str, ...]:
    """Which shaft or engine it is. Fuel and distance may be split into sea, manoeuvring and port."""
    phrase = column.meaning.phrase
    if column.quantity.dimension == "distance":
        return tuple(phrase.ideas & {"sea", "manoeuvring"})
    modes = [word for word in phrase.words if IDEAS.get(word, frozenset()) & _MODES]
    modes += ["in port"] * ("mode" in phrase.ideas and "port" in phrase.words)
    return (*phrase.instance, *(modes if column.quantity.dimension == "fuel" else ()))


def _stem(column: SourceColumn) -> Hashable:
    """What twins have in common: the header without its shaft, engine or mode."""
    return column.ideas - {*_MODES, "manoeuvring"}, column.meaning.phrase.unknown


def _with_twins(ranked: Sequence[SourceColumn]) -> list[SourceColumn]:
    """The best column with its twins. A column for the whole goes before its parts."""
    best = ranked[0]
    twins = [column for column in ranked if column.meaning.chosen] or [best]
    is_whole_distance = best.quantity.dimension == "distance" and not instance(best)
    if best.quantity.dimension not in (*_SUMMED, *_AVERAGED) or is_whole_distance:
        if len(twins) > 1:
            cause = f"'{twins[0].name}' and '{twins[1].name}' are both given as {best.quantity.name}."
            raise Question(cause, "columns", {"ignore": "Leave it out"}, twins[1].name)
        return twins
    if best.meaning.exact or not instance(best):
        return twins
    alike: dict[tuple[str, ...], list[SourceColumn]] = defaultdict(list)
    for column in ranked:
        if _stem(column) == _stem(best) or column.meaning.match_penalty == best.meaning.match_penalty:
            alike[instance(column)].append(column)
    if () in alike and not best.meaning.chosen:
        return alike[()][:1]
    return twins + [each[0] for key, each in alike.items() if key and each[0] not in twins]


def _rows_short_of_a_twin(chosen: Sequence[SourceColumn], others: Sequence[SourceColumn]) -> np.ndarray | None:
    """The rows where a total counts a shaft or engine with no value as zero, though it works whenever the rest do."""
    total = chosen[0]
    if len(chosen) > 1 or instance(total) or total.quantity.dimension not in ("power", "torque"):
        return None
    parts = {instance(column): column.values for column in reversed(others) if instance(column)}
    if len(parts) < 2:
        return None
    values = np.array(list(parts.values()))
    summed = np.nansum(values, axis=0)
    complete = np.isfinite(values).all(axis=0) & (summed > 0) & (total.values > 0)
    if not complete.any():
        return None
    scale = np.median(total.values[complete] / summed[complete])  # The total may be in another unit.
    usually_works = (values[:, complete] > 0.05 * summed[complete]).mean(axis=1) > 0.5
    return np.isnan(values[usually_works]).any(axis=0) & (summed > 0) & (total.values < 1.05 * scale * summed)


def _blank_short_total(total: SourceColumn, rows: np.ndarray | None, notes: Notes) -> None:
    if rows is not None:
        notes.set_aside(total.lines[rows], total.values[rows], "the total lacks a shaft that has no value", total.name)
        total.values[rows] = np.nan


def _require_distinct(best: SourceColumn, others: Sequence[SourceColumn]) -> None:
    if best.meaning.chosen or best.quantity.name not in (*SPEEDS, *EFFORTS):
        return
    for other in others:
        if other.meaning == best.meaning and (np.abs(other.values - best.values) > 0).any():
            cause = f"Two columns have the header '{min(best.name, other.name)}', and their values differ."
            raise Question(cause, "columns", {"ignore": "Leave this one out", best.quantity.name: "Use it"}, other.name)


def _resolve_twins(twins: list[SourceColumn], reading: Reading) -> list[SourceColumn]:
    resolved: list[SourceColumn] = []
    first = twins[0].meaning
    if len(twins) == 1 and first.quantity.name == "power_kw" and first.unit is None and "ps" in first.phrase.words:
        # With no starboard column beside it, PS is metric horsepower and not the port side.
        twins[0].meaning = replace(first, unit=named("power", "PS"), phrase=replace(first.phrase, instance=()))
    levels = {column: level(thinned(column.values)) for column in twins}
    for column in sorted(twins, key=levels.__getitem__, reverse=True):  # An idle twin shows no unit.
        share = levels[column] / (sum(levels.values()) or 1) if first.quantity.dimension in _SUMMED else 1.0
        if (
            resolve_unit(column, reading, resolved[0].unit if resolved else None, share)
            and np.isfinite(column.values).any()
        ):
            resolved.append(column)
            reading.used.append(column)
    return sorted(resolved, key=lambda column: column.position)


def _combined(twins: list[SourceColumn], notes: Notes) -> np.ndarray:
    first, dimension = twins[0], twins[0].quantity.dimension
    if len(twins) == 1:
        if dimension in _SUMMED and {"port", "starboard"} & set(instance(first)) and not first.meaning.chosen:
            notes.warn(f"'{first.name}' is for one side, and no column was found for the other.")
        return first.values
    if dimension in ("rotation", "torque"):  # Shafts that turn opposite ways may be logged with opposite signs.
        for column in twins:
            if np.nansum(column.values) < 0:
                column.values = -column.values
    names = " and ".join(dict.fromkeys(f"'{column.name}'" for column in twins))
    notes.assume(f"{first.quantity.label} is the {'sum' if dimension in _SUMMED else 'mean'} of {names}.")
    if first.unit and first.unit.per_report:
        return sum_of_known([column.values for column in twins])
    total = np.sum([column.values for column in twins], axis=0)
    return total if dimension in _SUMMED else total / len(twins)


def _filled(values: np.ndarray, best: SourceColumn, others: Sequence[SourceColumn], reading: Reading) -> np.ndarray:
    """Fill in from columns that are the same thing in another unit, used where the best one is not."""
    for other in others:
        if abs(other.meaning.match_penalty - best.meaning.match_penalty) > 1 or instance(other) != instance(best):
            continue
        if not (np.isfinite(values) & np.isfinite(other.values)).any():
            if resolve_unit(other, reading):
                values = np.where(np.isnan(values), other.values, values)
                reading.used.append(other)
        elif other.meaning.match_penalty == best.meaning.match_penalty and best.quantity.name in (*SPEEDS, *EFFORTS):
            reading.notes.warn(f"'{best.name}' is used for {best.quantity.label.lower()}; '{other.name}' might be too.")
    return values
