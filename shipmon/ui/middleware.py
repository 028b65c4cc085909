"""Two gaps in Streamlit's sign-in, closed in front of its routes: uploads, and the page that was asked for."""

import re
from urllib.parse import quote, unquote, urlsplit

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from shipmon.ui import signin

_UPLOAD = re.compile(r"/_stcore/upload_file/([^/]*)")
_OWN_PAGE = re.compile(r"/(?:[\w-]+/)*[\w-]*(?:\?[!-~]*)?", re.ASCII)  # never "//host", which would leave the site
_COOKIE, _COOKIE_LIFE_S = "shipmon_return_to", 600


class UploadGuard:
    """Refuse a file, before reading it, from a session without access. Streamlit takes one from any open session."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        upload = scope.get("method") == "PUT" and _UPLOAD.search(scope["path"])
        if upload and not signin.session_has_access(upload[1]):
            await PlainTextResponse("Sign in first.", status_code=403)(scope, receive, send)
        else:
            await self.app(scope, receive, send)


class ReturnToPage:
    """After a sign-in, go back to the page where it began. Streamlit always goes to the home page."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or not scope["path"].endswith(("/auth/login", "/oauth2callback")):
            return await self.app(scope, receive, send)
        request = HTTPConnection(scope)

        async def send_amended(message: Message) -> None:
            if message["type"] == "http.response.start":
                amend = _remember_page if scope["path"].endswith("/auth/login") else _return_to_page
                amend(request, MutableHeaders(scope=message))
            await send(message)

        return await self.app(scope, receive, send_amended)


def _remember_page(request: HTTPConnection, response: MutableHeaders) -> None:
    came_from = urlsplit(request.headers.get("referer", ""))
    _set_cookie(response, f"{came_from.path}?{came_from.query}".rstrip("?"), _COOKIE_LIFE_S)


def _return_to_page(request: HTTPConnection, response: MutableHeaders) -> None:
    page = unquote(request.cookies.get(_COOKIE, ""))
    if "location" in response and _OWN_PAGE.fullmatch(page):
        response["location"] = page
    _set_cookie(response, "", 0)


def _set_cookie(response: MutableHeaders, page: str, life_s: int) -> None:
    response.append("set-cookie", f"{_COOKIE}={quote(page, safe='')}; Max-Age={life_s}; Path=/; HttpOnly; SameSite=Lax")
