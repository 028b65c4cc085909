"""Small voyages with stated fuel, for the worked examples of the emission rules."""

import numpy as np
import pandas as pd

from shipmon.emissions.costs import daily_costs
from shipmon.emissions.ets import stand_in_share
from shipmon.emissions.exposure import build_exposure
from shipmon.emissions.fueleu import FuelEuCalculator
from shipmon.emissions.ledger import Ledger, Totals
from shipmon.settings import FuelEuSettings, FuelSettings, Prices
from shipmon.vessel import Vessel
from shipmon.voyages.legs import Leg, Port, Stay

TANKER = Vessel(name="A", type="tanker", dwt_t=50_000, gt=30_000)
FUELS = FuelSettings().table()
CERTIFIED = FuelSettings(fame_certified=True, fame_g_per_mj=14.9).table()
SUMS = [name for name, value in vars(Totals()).items() if isinstance(value, float)]


def port(code):
    return code and Port(code, code, np.nan, np.nan, "reported")


def part(route, day, mark=None, **amounts):
    """`route` is "NLRTM" for a stay or "NLRTM DEHAM" for a leg, with "?" for an unknown port.

    A fuel's key gives the main engine's tonnes, `aux_<fuel>` the auxiliaries', and any other a column of the ledger.
    """
    time, ports = pd.Timestamp(day, tz="UTC"), [port(code.strip("?")) or None for code in route.split()]
    names = {key: f"main_t:{key}" for key in FUELS} | {f"aux_{key}": f"aux_t:{key}" for key in FUELS}
    columns = dict.fromkeys(SUMS, 0.0) | {names.get(key, key): value for key, value in amounts.items()}
    where = Leg(time, time, *ports, mark) if len(ports) == 2 else Stay(time, time, *ports)
    return where, ledger([day], columns, [list(columns.values())])


def ledger(days, columns, values):
    return Ledger(np.array(days, "datetime64[D]"), tuple(columns), np.array(values, float), fuels=FUELS)


def exposure(*parts, vessel=TANKER):
    frames = [pd.DataFrame(each.values, each.days, list(each.columns)) for _, each in parts]
    whole = pd.concat(frames).groupby(level=0).sum()
    return build_exposure(ledger(whole.index, whole.columns, whole), parts, vessel)


def bill(*parts, vessel=TANKER, prices=None, fuels=FUELS):
    costs = daily_costs(exposure(*parts), vessel, prices or Prices(), fuels)
    return costs.sums()


def fueleu(*parts, vessel=TANKER, fuels=FUELS, prices=None, **settings):
    found, share = exposure(*parts), stand_in_share(vessel, prices or Prices())
    return FuelEuCalculator(found, vessel, fuels, FuelEuSettings(**settings), share).balance(found.span.end)
