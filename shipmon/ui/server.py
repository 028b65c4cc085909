"""Starting the dashboard's server, and showing a page's error without a traceback."""

import logging
import os
import socket
import tomllib
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Any

import streamlit as st
from starlette.middleware import Middleware
from streamlit import net_util
from streamlit.web import cli as streamlit_cli

from shipmon.errors import ShipmonError
from shipmon.paths import APP_ROOT
from shipmon.ui import signin
from shipmon.ui.middleware import ReturnToPage, UploadGuard
from shipmon.ui.team import is_loopback, read_team, require_protection
from shipmon.ui.text import plain
from shipmon.workspace.store import WORKSPACE_VARIABLE, WorkspaceStore

SHELL = Path(__file__).with_name("shell.py")
MIDDLEWARE = [Middleware(UploadGuard), Middleware(ReturnToPage)]

log = logging.getLogger(__name__)


@asynccontextmanager
async def lifespan(app: st.App) -> AsyncIterator[None]:
    # For an unknown Origin, Streamlit would ask outside hosts for this machine's addresses.
    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)
    signin.prepare()
    yield


def show_error(error: Exception) -> bool:
    """A message in place of a traceback, which goes to the server's log."""
    if isinstance(error, ShipmonError):
        st.error(plain(str(error)), icon=":material/error:")
    else:
        log.error("A page failed.", exc_info=error)
        st.error(
            f"This page stopped on a fault in shipmon ({type(error).__name__}). Your data is safe. "
            "The details are in the server's log.",
            icon=":material/bug_report:",
        )
    return True


def serve(
    workspace: WorkspaceStore,
    address: str,
    port: int,
    secrets: Path | None,
    behind_proxy: bool,
    user_header: str | None,
) -> None:
    """Check the set-up, then serve until stopped."""
    secrets = secrets or next((path for path in [Path(".streamlit/secrets.toml")] if path.is_file()), None)
    team = read_team(_read_secrets(secrets), proxy_names_users=bool(user_header))
    require_protection(address, team, behind_proxy=behind_proxy)
    _require_free(address, port)
    os.environ[WORKSPACE_VARIABLE] = str(workspace.path)
    os.environ[signin.PROXY_VARIABLE] = "1" if behind_proxy else ""
    os.environ[signin.USER_HEADER_VARIABLE] = user_header or ""

    hosts = ["localhost", "127.0.0.1", "::1", *([address] if is_loopback(address) else [])]
    hosts += ["*"] if behind_proxy else [team.sign_in_host] if team and team.sign_in_host else []
    flags = [f"--server.address={address}", f"--server.port={port}"]
    flags += [f"--server.allowedHosts={host}" for host in hosts]
    # Naming one file keeps out the secrets that other Streamlit apps have left in the home folder.
    flags += [f"--secrets.files={secrets.resolve() if secrets else workspace.path / 'no-secrets.toml'}"]
    streamlit_cli.main(["run", str(APP_ROOT / "app.py"), *flags], prog_name="shipmon", standalone_mode=False)


def _read_secrets(path: Path | None) -> dict[str, Any]:
    if path is None:
        return {}
    if path.suffix != ".toml":
        raise ShipmonError(f"The name of the secrets file must end in .toml, and {path} does not.")
    try:
        return tomllib.loads(path.read_text(encoding="utf-8"))
    except ValueError as error:
        raise ShipmonError(f"{path} is not valid TOML in UTF-8: {error}.") from None


def _require_free(address: str, port: int) -> None:
    """Binds without listening, so that nothing waiting for the server takes this check for it."""
    try:
        with socket.socket(socket.AF_INET6 if ":" in address else socket.AF_INET) as probe:
            if os.name == "posix":  # The connections of a server just stopped do not count.
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            probe.bind((address, port))
    except (OSError, OverflowError) as error:
        raise ShipmonError(f"Cannot serve on {address}, port {port}: {error}. Try --port or --address.") from None
