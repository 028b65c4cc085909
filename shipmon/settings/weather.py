"""Whether weather may be fetched online, and from where."""

import re
from dataclasses import dataclass

from shipmon.errors import ShipmonError
from shipmon.settings.spec import Group, plain

ONLINE_TERMS = (
    "Fetching sends the ships' positions and dates to Open-Meteo, so they leave this machine. Its free service is for "
    "non-commercial use: a shipping company needs a paid plan (Professional or higher), or a server of its own."
)
_ADDRESS = re.compile(r"https?://(\[[0-9a-fA-F:]+\]|[A-Za-z0-9.-]{1,100})(:[0-9]{1,5})?(/[A-Za-z0-9/._~-]{0,80})?")


@dataclass(frozen=True)
class WeatherSettings(Group):
    online: bool = plain(
        False, "Fetch weather online: positions leave this machine, and commercial use needs a plan", ONLINE_TERMS
    )
    marine_address: str = plain(
        "https://marine-api.open-meteo.com/v1/marine", "Address for waves and currents", max_length=200
    )
    archive_address: str = plain(
        "https://archive-api.open-meteo.com/v1/archive", "Address for wind and sea temperature", max_length=200
    )

    def __post_init__(self) -> None:
        # The address is not repeated in the message, since someone may have pasted a key into it.
        for name in ("marine_address", "archive_address"):
            if not _ADDRESS.fullmatch(str(getattr(self, name))):
                raise ShipmonError(
                    f"The setting {name} must be an address such as http://localhost:8080/v1/marine, with no '?', "
                    "password or key. A key goes in the environment variable SHIPMON_OPEN_METEO_KEY."
                )
        super().__post_init__()
