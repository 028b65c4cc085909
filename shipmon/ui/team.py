"""Who may use a server, read from the `[auth]` and `[access]` sections of Streamlit's secrets."""

import ipaddress
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from shipmon.errors import ShipmonError
from shipmon.workspace.access import User

_AUTH_KEYS = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")
_SHARED_TENANTS = {"common", "organizations", "consumers"}  # Microsoft Entra's addresses that admit any tenant
DEFAULT_SIGN_IN_HOURS = 12  # a working day


@dataclass(frozen=True)
class Team:
    """The allow-list. An entry is an email address, or `*@domain` for everyone at that domain."""

    editors: frozenset[str]
    viewers: frozenset[str]
    sign_in_host: str | None
    """Where the provider sends users back to; None when a proxy signs them in."""
    tenants: frozenset[str] = frozenset()
    max_sign_in_hours: float = DEFAULT_SIGN_IN_HOURS

    def vouched_email(self, claims: Mapping[str, Any]) -> str:
        """The address in the provider's claims, or "" if it is unverified or of another tenant."""
        verified = str(claims.get("email_verified", True)).lower() == "true"
        of_our_tenant = not self.tenants or str(claims.get("tid", "")).lower() in self.tenants
        return str(claims.get("email") or "") if verified and of_our_tenant else ""

    def has_expired(self, claims: Mapping[str, Any], now_s: float) -> bool:
        """Whether the sign-in is too old. Streamlit's cookie lasts 30 days, whatever the provider says."""
        issued_s = claims.get("iat")
        return not isinstance(issued_s, int | float) or now_s - issued_s > 3600 * self.max_sign_in_hours

    def user(self, email: str) -> User | None:
        """A person's own entry comes before their domain's. None for someone who is not listed."""
        address = email.strip().lower()
        if "@" not in address or not address.isascii() or not email.isascii():
            return None
        for entry in (address, "*@" + address.rpartition("@")[2]):
            if entry in self.editors | self.viewers:
                return User(address, can_edit=entry in self.editors)
        return None


def read_team(secrets: Mapping[str, Any], *, proxy_names_users: bool) -> Team | None:
    """The team, or None without sign-in and allow-list. Half a set-up is an error, never an open door."""
    auth, access = secrets.get("auth"), secrets.get("access")
    if auth is None and access is None:
        return None
    if auth is None and not proxy_names_users:
        raise ShipmonError("The secrets file has an [access] list but no [auth] section to sign people in with.")
    if auth is not None and (missing := [key for key in _AUTH_KEYS if not _section(auth).get(key)]):
        raise ShipmonError(f"The [auth] section of the secrets file lacks {', '.join(missing)}.")
    editors, viewers = (_addresses(_section(access), role) for role in ("editors", "viewers"))
    if not editors | viewers:
        raise ShipmonError("Sign-in needs an allow-list: put editors and viewers under [access] in the secrets file.")
    if auth is None:
        return Team(editors, viewers, None)
    host = urlsplit(str(auth["redirect_uri"])).hostname or "localhost"
    return Team(editors, viewers, host, _tenants(auth, _section(access)), _sign_in_hours(_section(access)))


def _tenants(auth: Mapping[str, Any], access: Mapping[str, Any]) -> frozenset[str]:
    tenants = access.get("tenants", [])
    if not isinstance(tenants, list) or not all(isinstance(tenant, str) and tenant.strip() for tenant in tenants):
        raise ShipmonError("tenants under [access] must be a list of tenant IDs, each in quotes.")
    if not tenants and _SHARED_TENANTS & set(urlsplit(str(auth["server_metadata_url"])).path.lower().split("/")):
        raise ShipmonError(
            "server_metadata_url admits every tenant of the provider, where strangers can choose their own email "
            'address. Put your tenant ID in that address, or add tenants = ["YOUR-TENANT-ID"] under [access].'
        )
    return frozenset(tenant.strip().lower() for tenant in tenants)


def _sign_in_hours(access: Mapping[str, Any]) -> float:
    hours = access.get("max_sign_in_hours", DEFAULT_SIGN_IN_HOURS)
    if type(hours) not in (int, float) or not 0 < hours <= 720:
        raise ShipmonError("max_sign_in_hours under [access] must be a number above 0, and at most 720.")
    return hours


def _section(value: Any) -> Mapping[str, Any]:
    return value if isinstance(value, Mapping) else {}


def _addresses(access: Mapping[str, Any], role: str) -> frozenset[str]:
    entries = access.get(role, [])
    if not isinstance(entries, list) or not all(isinstance(entry, str) and "@" in entry for entry in entries):
        raise ShipmonError(f'{role} under [access] must be a list of addresses, such as ["ann@example.com"].')
    return frozenset(entry.strip().lower() for entry in entries)


def is_loopback(address: str | None) -> bool:
    try:
        return address == "localhost" or ipaddress.ip_address(address or "").is_loopback
    except ValueError:
        return False


def require_protection(address: str | None, team: Team | None, *, behind_proxy: bool) -> None:
    """Refuse to serve other machines unless something signs their users in."""
    if not (is_loopback(address) or behind_proxy or (team and team.sign_in_host)):
        raise ShipmonError(
            f"Serving on {address or 'every address'} would let anyone on the network read and change the data. "
            "Set up sign-in with --secrets FILE, or pass --behind-proxy if a proxy in front signs people in."
        )
