"""The providers of hindcasts, how their files name them, and the credit that their licences ask for."""

from dataclasses import dataclass

SIMULATED, OPEN_METEO = "simulated hindcast", "Open-Meteo"
OPEN_METEO_LINK = ("Weather data by Open-Meteo.com", "https://open-meteo.com/")


@dataclass(frozen=True)
class Provider:
    """`pattern` is sought in a file's attributes. Other wave models name ERA5 or ECMWF too, as their wind."""

    pattern: str | None
    credit: str


_ERA5 = "Contains modified Copernicus Climate Change Service information."
_MARINE = "Generated using E.U. Copernicus Marine Service Information."
PROVIDERS: dict[str, Provider] = {
    "Copernicus Marine": Provider("copernicus marine|cmems|mercator", _MARINE),
    "GEBCO": Provider("gebco", "Depths by the GEBCO Compilation Group; not for navigation."),
    "ETOPO": Provider("etopo", "Depths from NOAA's ETOPO; not for navigation."),
    "HYCOM": Provider("hycom", "Currents and sea temperature by the HYCOM consortium."),
    "ERA5": Provider("^era5|^ecmwf|/ecmwf/|european centre for medium", _ERA5),
    "NOAA": Provider("ncep|noaa", "Weather data by NOAA."),
    OPEN_METEO: Provider(None, f"{OPEN_METEO_LINK[0]} (CC BY 4.0), from ERA5 and Météo-France. {_ERA5} {_MARINE}"),
    SIMULATED: Provider(None, "The hindcast is simulated: it is not real weather."),
}


def credits(sources: list[str]) -> list[str]:
    """The credit for each of these sources that is a known provider."""
    return [provider.credit for name, provider in PROVIDERS.items() if name in sources]
