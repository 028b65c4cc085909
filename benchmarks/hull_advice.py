"""Whether the hull's advice can be trusted: planted faults, and real ships replayed month by month."""

import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

import pandas as pd

from benchmarks.real_ships import REAL_DATA
from shipmon.history import CLEANING_KINDS
from shipmon.hull.choices import BaselineChoice
from shipmon.hull.verdict import HullVerdict
from shipmon.services.hull import hull_verdict
from shipmon.views.hull import headline
from shipmon.workspace.store import WorkspaceStore
from tests.support.hull import add_container_ships
from tests.support.hull_cases import CASES, add_case

FIRST_SEED, SEEDS = 7000, 10
FLEET = REAL_DATA / "container-fleet"
MONTH_ENDS = [day.date() for day in pd.date_range("2023-12-31", "2025-12-31", freq="ME")]
HOLDS_MONTHS = 3
RELEASED_REVERSED, RELEASED_WITHDRAWN = 22 / 121, 15 / 27
"""The two rates of `replays`, measured on the first release (04ad9a0)."""


@contextmanager
def empty_workspace() -> Iterator[WorkspaceStore]:
    with tempfile.TemporaryDirectory() as folder:
        yield WorkspaceStore(Path(folder))


def stance(verdict: HullVerdict) -> str:
    """C for a firm "clean now", W for a firm "watch" or "plan", and ? for anything that is marked uncertain."""
    if verdict.current is None or verdict.current.uncertain:
        return "?"
    return "C" if verdict.advice.action == "clean_now" else "W"


def faults() -> bool:
    print(f"Planted faults and real fouling, {SEEDS} seeds each, hourly logs and noon reports in turn:")
    wrong, stayed_firm = [], []
    for name, case in CASES.items():
        stances, held, causes = "", 0, Counter[str]()
        for seed in range(SEEDS):
            with empty_workspace() as workspace:
                ship, truth = add_case(workspace, case, FIRST_SEED + seed, noon=seed % 2 == 1)
                verdict = hull_verdict(ship)
            assert verdict.current
            stances += stance(verdict)
            held += verdict.current.low <= truth <= verdict.current.high
            causes.update({event.cause for event in verdict.condition.events if event.cause})
        right = "C" if case.fouls else "W"
        wrong += [each not in (right, "?") for each in stances]
        stayed_firm += [each == right for each in stances if not case.edit]
        named = ", ".join(f"{cause} {count}" for cause, count in causes.most_common()) or "none"
        print(
            f"  {name:30} firm and right {stances.count(right):2}, uncertain {stances.count('?'):2}, firm and wrong "
            f"{sum(wrong[-SEEDS:])}; range holds the truth {held:2}; causes: {named}",
            flush=True,
        )
    print(f"  Firm and wrong: {sum(wrong)} of {len(wrong)} (target under 1 %)")
    print(f"  Fouling with sound instruments is firm: {sum(stayed_firm)} of {len(stayed_firm)} (target 95 %)")
    return sum(wrong) < 0.01 * len(wrong) and sum(stayed_firm) >= 0.95 * len(stayed_firm)


def real_ships() -> bool:
    if not FLEET.is_dir():
        print("The real container ships are not here; SHIPMON_REAL_DATA names their folder.")
        return True
    events = pd.read_csv(FLEET / "events.csv", converters={"date": date.fromisoformat})
    return all([named_cases(events), replays(events[events["kind"].isin(CLEANING_KINDS)])])


def _as_of(name: str, day: date) -> HullVerdict:
    with empty_workspace() as workspace:
        add_container_ships(workspace, FLEET, {name: day})
        return hull_verdict(workspace.ship(name))


def named_cases(events: pd.DataFrame) -> bool:
    faulty = _as_of("S11", date(2025, 11, 30))
    print(f"S11 with its speed log failing, on 30 Nov 2025:\n  {headline(faulty)}")
    met = ["speed log" in headline(faulty) and stance(faulty) == "?"]
    print("Three days before each docking, and against the sisters' whole records:")
    dockings = events[events["kind"] == "dry_dock"]
    for docking in dockings.itertuples():
        with empty_workspace() as workspace:
            until = dict.fromkeys(dockings["ship_id"], date.max) | {docking.ship_id: docking.date - timedelta(3)}
            add_container_ships(workspace, FLEET, until)
            ship = workspace.ship(docking.ship_id)
            own, by_sisters = hull_verdict(ship), hull_verdict(ship, baseline=BaselineChoice("sisters"))
        print(f"  {docking.ship_id}: {headline(own)}\n      {headline(by_sisters)}", flush=True)
        if docking.ship_id in ("S3", "S5", "S7"):
            met += [stance(own) != "W", stance(by_sisters) != "W"]
    return all(met)


@dataclass
class Tally:
    """Firm advice that three more months of records follow, with no cleaning in them."""

    firm: int = 0
    reversed: int = 0
    """Followed by the opposite firm advice."""
    clean_now: int = 0
    withdrawn: int = 0
    """A firm "clean now" followed by anything else."""

    def add(self, stances: str, cleaned: list[date]) -> None:
        for month, now in enumerate(stances[:-HOLDS_MONTHS]):
            if now != "?" and not any(MONTH_ENDS[month] < day <= MONTH_ENDS[month + HOLDS_MONTHS] for day in cleaned):
                later = set(stances[month + 1 : month + 1 + HOLDS_MONTHS])
                self.firm += 1
                self.reversed += bool(later - {now, "?"})
                self.clean_now += now == "C"
                self.withdrawn += now == "C" and later != {"C"}


def replays(cleanings: pd.DataFrame) -> bool:
    print(f"Month by month from {MONTH_ENDS[0]}, each ship alone. C: firm 'clean now'; W: firm 'watch'; ?: uncertain")
    tally = Tally()
    for name, times in pd.read_csv(FLEET / "reports.csv").groupby("ship_id")["time"]:
        last = date.fromisoformat(times.max()[:10])
        stances = "".join(stance(_as_of(name, day)) for day in MONTH_ENDS if day.replace(day=1) <= last)
        tally.add(stances, cleanings["date"][cleanings["ship_id"] == name].tolist())
        print(f"  {name:4} {stances}", flush=True)
    reversed_share, withdrawn_share = tally.reversed / max(tally.firm, 1), tally.withdrawn / max(tally.clean_now, 1)
    print(
        f"  Firm advice reversed within {HOLDS_MONTHS} months: {tally.reversed} of {tally.firm}, {reversed_share:.0%} "
        f"(target {RELEASED_REVERSED / 2:.0%}, half the first release's rate)\n"
        f"  Firm 'clean now' withdrawn in any way: {tally.withdrawn} of {tally.clean_now}, {withdrawn_share:.0%} "
        f"(first release {RELEASED_WITHDRAWN:.0%})"
    )
    return reversed_share <= RELEASED_REVERSED / 2
