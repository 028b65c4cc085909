"""A workspace's settings."""

from dataclasses import dataclass, field

from shipmon.settings.fueleu import FuelEuSettings
from shipmon.settings.fuels import FuelSettings
from shipmon.settings.hull import HullSettings
from shipmon.settings.methods import MethodSettings
from shipmon.settings.prices import Prices
from shipmon.settings.steady import SteadySettings
from shipmon.settings.weather import WeatherSettings

__all__ = [
    "FuelEuSettings",
    "FuelSettings",
    "HullSettings",
    "MethodSettings",
    "Prices",
    "Settings",
    "SteadySettings",
    "WeatherSettings",
]


@dataclass(frozen=True)
class Settings:
    prices: Prices = field(default_factory=Prices, metadata={"label": "Prices"})
    fuels: FuelSettings = field(default_factory=FuelSettings, metadata={"label": "Fuels"})
    fueleu: FuelEuSettings = field(default_factory=FuelEuSettings, metadata={"label": "FuelEU"})
    steady: SteadySettings = field(default_factory=SteadySettings, metadata={"label": "Steady state"})
    methods: MethodSettings = field(default_factory=MethodSettings, metadata={"label": "Wind and waves"})
    hull: HullSettings = field(default_factory=HullSettings, metadata={"label": "Hull monitoring"})
    weather: WeatherSettings = field(default_factory=WeatherSettings, metadata={"label": "Online weather"})
