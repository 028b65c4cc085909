"""A ship's fuel by the emission schemes that cover it, and the cost of one more tonne."""

from shipmon.emissions.costs import TonneCost, tonne_cost
from shipmon.emissions.exposure import Exposure, build_exposure
from shipmon.services import books, voyages
from shipmon.settings import Prices
from shipmon.workspace.snapshot import VesselSnapshot


def exposure(ship: VesselSnapshot) -> Exposure:
    def compute() -> Exposure:
        return build_exposure(books.ledger(ship), voyages.voyage_ledgers(ship), ship.vessel)

    return ship.cached("exposure", compute, uses=books.USES, inputs=ship.memos.get(voyages.MEMO))


def cost_per_tonne(ship: VesselSnapshot, prices: Prices | None = None) -> TonneCost:
    """Of the main engine's fuel, allowances included. `prices` replace the stored ones."""
    return tonne_cost(exposure(ship), ship.vessel, prices or ship.settings.prices, ship.settings.fuels.table())
