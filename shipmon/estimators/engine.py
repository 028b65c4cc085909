"""Engine power, daily fuel and CO₂ from capacity and design speed: Cepowski and Chorab (2021), Energies 14, 4827.

The paper's linear networks (Eqs. 7 to 12) were fitted to ships built from 2015 to 2021 that burn heavy fuel oil.
"""

from dataclasses import dataclass

from shipmon.errors import ShipmonError
from shipmon.estimators.ranges import Range, range_warnings, require_possible
from shipmon.fuels import FUELS

PAPER_SFOC_G_PER_KWH = 150.0


@dataclass(frozen=True)
class Output:
    """A network's output layer, and its RMS error over all of the paper's ships (Tables 4 to 6)."""

    scale: float
    capacity_weight: float
    speed_weight: float
    bias: float
    rmse: float


@dataclass(frozen=True)
class Network:
    """One ship type's networks. Each input is first scaled as slope · input − offset."""

    capacity_key: str
    capacity_range: Range
    speed_range: Range
    mean_speed_kn: float
    capacity_scaling: tuple[float, float]
    speed_scaling: tuple[float, float]
    mcr_kw: Output
    fuel_t_per_day: Output

    def evaluate(self, output: Output, capacity: float, speed_kn: float) -> float:
        """One output of the paper's linear networks (Eqs. 7 to 12)."""
        size = capacity * self.capacity_scaling[0] - self.capacity_scaling[1]
        speed = speed_kn * self.speed_scaling[0] - self.speed_scaling[1]
        return output.scale * (size * output.capacity_weight + speed * output.speed_weight + output.bias)


NETWORKS: dict[str, Network] = {
    "bulk_carrier": Network(
        "dwt_t",
        Range("Deadweight", 16_102, 403_508, "t"),
        Range("Speed", 12, 15.5, "kn"),
        14.3,
        (2.58e-6, 0.04178),
        (0.294118, 3.52941),
        Output(25_062.66, 0.956618, 0.08579, 0.15713, rmse=1163),
        Output(87.108, 0.90469, 0.130693, 0.14126, rmse=5.9),
    ),
    "tanker": Network(
        "dwt_t",
        Range("Deadweight", 877, 320_899, "t"),
        Range("Speed", 9, 16.9, "kn"),
        14.0,
        (3.14e-6, 0.002959),
        (0.1265823, 1.139241),
        Output(28_121.485, 0.760155, 0.2054171, 0.03265, rmse=1656),
        Output(103.4019, 0.6973259, 0.2062511, 0.02419, rmse=8.8),
    ),
    "container": Network(
        "teu",
        Range("Capacity", 707, 23_964, "TEU"),
        Range("Speed", 13, 24.5, "kn"),
        19.9,
        (4.332e-5, 0.03812),
        (0.08696, 1.130435),
        Output(71_684.588, 0.7543861, 0.3726194, -0.02784, rmse=5380),
        Output(190.01, 0.8162732, 0.6714974, -0.09751, rmse=23.1),
    ),
}
POSSIBLE_CAPACITY = {"dwt_t": Range("Deadweight", 10, 600_000, "t"), "teu": Range("Capacity", 1, 40_000, "TEU")}
POSSIBLE_SPEED = Range("Speed", 1, 50, "kn")
POSSIBLE_SFOC = Range("SFOC", 100, 450, "g/kWh")


@dataclass(frozen=True)
class EngineEstimate:
    """Fuel and CO₂ come directly from a network (Eq. 13), and again from power and SFOC (Eq. 14)."""

    mcr_kw: float
    mcr_rmse_kw: float
    fuel_t_per_day: float
    fuel_rmse_t_per_day: float
    co2_t_per_day: float
    co2_rmse_t_per_day: float
    sfoc_g_per_kwh: float
    fuel_from_sfoc_t_per_day: float
    co2_from_sfoc_t_per_day: float
    warnings: tuple[str, ...]


def network_for(ship_type: str) -> Network:
    """The networks for a ship type that the paper covers."""
    if ship_type not in NETWORKS:
        raise ShipmonError(f"The engine estimate covers {', '.join(NETWORKS)}; it has no model for '{ship_type}'.")
    return NETWORKS[ship_type]


def estimate_engine(
    ship_type: str, capacity: float, speed_kn: float, sfoc_g_per_kwh: float = PAPER_SFOC_G_PER_KWH
) -> EngineEstimate:
    """Maximum continuous rating (MCR), daily fuel and CO₂ by Cepowski and Chorab (2021), Eqs. 7 to 14.

    `capacity` is TEU for a container ship, else deadweight in tonnes. A negative result is given as 0.
    """
    network = network_for(ship_type)
    require_possible(
        (POSSIBLE_CAPACITY[network.capacity_key], capacity), (POSSIBLE_SPEED, speed_kn), (POSSIBLE_SFOC, sfoc_g_per_kwh)
    )
    warnings = range_warnings((network.capacity_range, capacity), (network.speed_range, speed_kn))
    mcr_kw, fuel = (
        max(0.0, network.evaluate(output, capacity, speed_kn)) for output in (network.mcr_kw, network.fuel_t_per_day)
    )
    warnings += [
        f"The model gives no positive {what} for so small and slow a ship; 0 is shown, and is not an estimate."
        for what, value in (("engine power", mcr_kw), ("daily fuel", fuel))
        if value == 0
    ]
    carbon_factor = FUELS["hfo"].co2_t_per_t
    fuel_from_sfoc = 24e-6 * mcr_kw * sfoc_g_per_kwh
    return EngineEstimate(
        mcr_kw=mcr_kw,
        mcr_rmse_kw=network.mcr_kw.rmse,
        fuel_t_per_day=fuel,
        fuel_rmse_t_per_day=network.fuel_t_per_day.rmse,
        co2_t_per_day=carbon_factor * fuel,
        co2_rmse_t_per_day=carbon_factor * network.fuel_t_per_day.rmse,
        sfoc_g_per_kwh=sfoc_g_per_kwh,
        fuel_from_sfoc_t_per_day=fuel_from_sfoc,
        co2_from_sfoc_t_per_day=carbon_factor * fuel_from_sfoc,
        warnings=tuple(warnings),
    )
