"""Who is at the other end of this session."""

import os

import streamlit as st

from shipmon.errors import ShipmonError
from shipmon.ui.team import Team, read_team, require_protection
from shipmon.workspace.access import User, local_user

PROXY_VARIABLE, USER_HEADER_VARIABLE = "SHIPMON_BEHIND_PROXY", "SHIPMON_USER_HEADER"

_started_with_team = False


def prepare() -> None:
    """Check the set-up as the server starts, and remember it: losing the secrets file must not open the door."""
    global _started_with_team
    _started_with_team = _team() is not None


def _team() -> Team | None:
    secrets = st.secrets.to_dict() if st.secrets.load_if_toml_exists() else {}
    team = read_team(secrets, proxy_names_users=bool(os.environ.get(USER_HEADER_VARIABLE)))
    if team is None and _started_with_team:
        raise ShipmonError("The sign-in settings have gone from the secrets file. Put them back, or restart shipmon.")
    require_protection(st.get_option("server.address"), team, behind_proxy=bool(os.environ.get(PROXY_VARIABLE)))
    return team


def _email(team: Team | None) -> str:
    """The address that the provider or the proxy vouches for, or nothing."""
    if team and team.sign_in_host:
        verified = str(st.user.get("email_verified", True)).lower() == "true"
        return str(st.user.get("email") or "") if st.user.get("is_logged_in") and verified else ""
    header = os.environ.get(USER_HEADER_VARIABLE)
    return st.context.headers.get(header, "") if header else ""


def current_user() -> User | None:
    """None for someone who has not signed in, or is not on the list. Asked on every run, so a removal is prompt."""
    team = _team()
    if team:
        return team.user(_email(team))
    if os.environ.get(USER_HEADER_VARIABLE):
        return User(email) if (email := _email(team)) else None
    return User("someone behind the proxy") if os.environ.get(PROXY_VARIABLE) else local_user()


def gate() -> None:
    """All that someone without access sees, whatever page they asked for."""
    team = _team()
    st.title("shipmon")
    if team and team.sign_in_host and not st.user.get("is_logged_in"):
        st.write("Sign in to see your fleet.")
        st.button("Sign in", type="primary", on_click=st.login)
        return
    st.error("You do not have access. Ask whoever runs this server to put your address on its list.")
    st.text(_email(team) or "The sign-in gave no verified email address.")
    if st.user.get("is_logged_in"):
        st.button("Sign out", on_click=st.logout)


def account(user: User) -> None:
    if _started_with_team:
        st.text(f"{user.name} ({'editor' if user.can_edit else 'viewer'})")
    if st.user.get("is_logged_in"):
        st.button("Sign out", on_click=st.logout, icon=":material/logout:")
