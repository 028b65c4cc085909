"""Who is at the other end of this session."""

import os
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any
from weakref import WeakValueDictionary

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from shipmon.errors import NotAllowed, ShipmonError
from shipmon.ui.team import Team, read_team, require_protection
from shipmon.workspace.access import User, local_user

PROXY_VARIABLE, USER_HEADER_VARIABLE = "SHIPMON_BEHIND_PROXY", "SHIPMON_USER_HEADER"

_VISITOR = "visitor"
_sessions: "WeakValueDictionary[str, Visitor]" = WeakValueDictionary()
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


@dataclass(frozen=True, eq=False)
class Visitor:
    """What a browser session has shown of itself: the provider's claims, or the address that a proxy gave."""

    claims: Mapping[str, Any]
    proxy_email: str

    def must_sign_in(self, team: Team | None) -> bool:
        if not (team and team.sign_in_host):
            return False
        return not self.claims.get("is_logged_in") or team.has_expired(self.claims, time.time())

    def email(self, team: Team | None) -> str:
        if team and team.sign_in_host:
            return "" if self.must_sign_in(team) else team.vouched_email(self.claims)
        return self.proxy_email

    def user(self) -> User | None:
        """None without access. The list is read anew each time, so that a removal is prompt."""
        if team := _team():
            return team.user(self.email(team))
        if os.environ.get(USER_HEADER_VARIABLE):
            return User(self.proxy_email) if self.proxy_email else None
        return User("someone behind the proxy") if os.environ.get(PROXY_VARIABLE) else local_user()


def _visitor() -> Visitor:
    header = os.environ.get(USER_HEADER_VARIABLE)
    return Visitor(st.user.to_dict(), st.context.headers.get(header, "") if header else "")


def current_user() -> User | None:
    """None for someone who has not signed in, signed in too long ago, or is not on the list."""
    return _visitor().user()


def note_session() -> None:
    """Remember who this session is for as long as it lasts, for requests that arrive outside a page's run."""
    if (context := get_script_run_ctx()) and _VISITOR not in st.session_state:
        st.session_state[_VISITOR] = _sessions[context.session_id] = _visitor()


def session_has_access(session_id: str) -> bool:
    visitor = _sessions.get(session_id)
    return visitor is not None and visitor.user() is not None


def guarded(make: Callable[[], bytes]) -> Callable[[], bytes]:
    """A download that checks access when its button is pressed, which may be long after the page was drawn."""
    visitor = _visitor()

    def download() -> bytes:
        if visitor.user() is None:
            raise NotAllowed("You no longer have access.")
        return make()

    return download


def gate() -> None:
    """All that someone without access sees, whatever page they asked for."""
    team, visitor = _team(), _visitor()
    signed_in = visitor.claims.get("is_logged_in")
    st.title("shipmon")
    if visitor.must_sign_in(team):
        st.write("Your sign-in has expired. Sign in again." if signed_in else "Sign in to see your fleet.")
        st.button("Sign in", type="primary", on_click=st.login)
        return
    st.error("You do not have access. Ask whoever runs this server to put your address on its list.")
    st.text(visitor.email(team) or "The sign-in gave no verified email address of this organisation.")
    if signed_in:
        st.button("Sign out", on_click=st.logout)


def account(user: User) -> None:
    if _started_with_team:
        st.text(f"{user.name} ({'editor' if user.can_edit else 'viewer'})")
    if st.user.get("is_logged_in"):
        st.button("Sign out", on_click=st.logout, icon=":material/logout:")
