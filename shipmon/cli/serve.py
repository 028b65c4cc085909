"""`shipmon serve`."""

import argparse
from pathlib import Path

from shipmon.cli.common import open_workspace
from shipmon.errors import ShipmonError


def configure_serve(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, default=8501, metavar="N", help="default: 8501")
    parser.add_argument("--address", default="127.0.0.1", metavar="A", help="default: 127.0.0.1, this machine only")
    parser.add_argument(
        "--secrets",
        type=Path,
        metavar="FILE",
        help="TOML with [auth] for sign-in and [access] for roles (default: .streamlit/secrets.toml, if it is there)",
    )
    parser.add_argument("--behind-proxy", action="store_true", help="a proxy in front signs people in")
    parser.add_argument("--user-header", metavar="NAME", help="the header in which that proxy gives the user's email")
    parser.set_defaults(run=_serve)


def _serve(args: argparse.Namespace) -> None:
    from shipmon.ui.server import serve

    if args.user_header and not args.behind_proxy:
        raise ShipmonError("--user-header needs --behind-proxy: without a proxy, anyone could send that header.")
    serve(open_workspace(args), args.address, args.port, args.secrets, args.behind_proxy, args.user_header)
