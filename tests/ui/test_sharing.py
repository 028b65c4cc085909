import socket
import time
from urllib.parse import quote

import pytest
import tomli_w
from playwright.sync_api import expect
from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection

from shipmon.errors import ShipmonError
from shipmon.ui import middleware, server
from shipmon.ui.team import read_team
from shipmon.vessel import Vessel
from shipmon.workspace.access import User
from tests.support.dashboard import free_port, serving, settle
from tests.support.provider import CLIENT_ID, mock_provider

ACCESS = {"editors": ["Eda@example.com", "*@ops.example.com"], "viewers": ["vic@example.com", "tim@ops.example.com"]}


def auth(port=8501, provider_url="http://127.0.0.1:1"):
    return {
        "redirect_uri": f"http://127.0.0.1:{port}/oauth2callback",
        "cookie_secret": "only for this test " * 3,
        "client_id": CLIENT_ID,
        "client_secret": "only for this test",
        "server_metadata_url": f"{provider_url}/.well-known/openid-configuration",
    }


@pytest.mark.parametrize(
    ("email", "can_edit"),
    [
        ("EDA@example.com", True),
        ("ann@ops.example.com", True),
        ("tim@ops.example.com", False),
        ("vic@example.com", False),
        ("ann@example.com", None),
        ("ann@notops.example.com", None),
        ("ops.example.com", None),
        ("", None),
    ],
)
def test_the_allow_list(email, can_edit):
    user = read_team({"auth": auth(), "access": ACCESS}, proxy_names_users=False).user(email)
    assert user == (None if can_edit is None else User(email.lower(), can_edit))


@pytest.mark.parametrize(
    ("secrets", "cause"),
    [
        ({"auth": auth()}, "needs an allow-list"),
        ({"access": ACCESS}, r"no \[auth\] section"),
        ({"auth": {"client_id": "x"}, "access": ACCESS}, "lacks redirect_uri"),
        ({"auth": auth(), "access": {"editors": "eda@example.com"}}, "must be a list"),
        ({"auth": auth(provider_url="http://127.0.0.1:1/common/v2.0"), "access": ACCESS}, "every tenant"),
        ({"auth": auth(), "access": ACCESS | {"tenants": "ours"}}, "list of tenant IDs"),
        ({"auth": auth(), "access": ACCESS | {"max_sign_in_hours": "long"}}, "must be a number"),
    ],
)
def test_half_a_set_up_is_refused(secrets, cause):
    with pytest.raises(ShipmonError, match=cause):
        read_team(secrets, proxy_names_users=False)


@pytest.mark.parametrize(("tenant", "admitted"), [({"tid": "OURS"}, True), ({"tid": "theirs"}, False), ({}, False)])
def test_a_provider_of_many_tenants_admits_only_the_pinned_one(tenant, admitted):
    secrets = {"auth": auth(provider_url="http://127.0.0.1:1/common/v2.0"), "access": ACCESS | {"tenants": ["ours"]}}
    email = read_team(secrets, proxy_names_users=False).vouched_email({"email": "eda@example.com", **tenant})
    assert email == ("eda@example.com" if admitted else "")


@pytest.mark.parametrize(
    ("remembered", "location"),
    [("/vessel?vessel=A+B", "/vessel?vessel=A+B"), ("//127.0.0.1:1", "/"), ("/\\127.0.0.1:1", "/"), ("", "/")],
)
def test_a_sign_in_returns_only_to_a_page_of_this_site(remembered, location):
    request = HTTPConnection(
        {"type": "http", "headers": [(b"cookie", f"shipmon_return_to={quote(remembered)}".encode())]}
    )
    response = MutableHeaders({"location": "/"})
    middleware._return_to_page(request, response)
    assert response["location"] == location


def test_a_port_in_use_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(ShipmonError, match=f"port {port}"):
            server._require_free("127.0.0.1", port)


def test_another_address_needs_sign_in_or_a_proxy(cli, monkeypatch, tmp_path):
    started = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(server.os, "environ", dict(server.os.environ))
    monkeypatch.setattr(server, "_require_free", lambda *where: None)
    monkeypatch.setattr(server.streamlit_cli, "main", lambda words, **_: started.append(words))
    refused = cli("serve", "--address", "0.0.0.0")
    assert (refused.code, started) == (2, [])
    assert "--behind-proxy" in refused.err
    (tmp_path / "team.toml").write_text(tomli_w.dumps({"auth": auth(), "access": ACCESS}))
    for options in (["--secrets", "team.toml"], ["--behind-proxy"]):
        assert cli("serve", "--address", "0.0.0.0", *options).code == 0
    assert cli().code == 0
    assert ["--server.address=127.0.0.1" in words for words in started] == [False, False, True]
    assert ["--server.allowedHosts=*" in words for words in started] == [False, True, False]


@pytest.mark.browser
def test_sign_in_and_roles(workspace, page, tmp_path):
    workspace.add_vessel(Vessel(name="Secret Aster"))
    port, secrets = free_port(), tmp_path / "team.toml"

    def sign_in(**claims):
        provider.who = claims
        page.context.clear_cookies()
        page.goto(f"{address}/settings?vessel=Secret+Aster")
        expect(page.get_by_role("button", name="Sign in")).to_be_visible()
        assert "Secret Aster" not in page.inner_text("body")
        page.get_by_role("button", name="Sign in").click()
        expect(page.get_by_role("button", name="Sign out")).to_be_visible()
        assert page.url == f"{address}/settings?vessel=Secret+Aster"
        settle(page)

    with mock_provider() as provider:
        secrets.write_text(tomli_w.dumps({"auth": auth(port, provider.url), "access": ACCESS}))
        with serving(workspace.path, "--secrets", secrets, port=port) as address:
            for claims in ({"email": "ann@example.com"}, {"email": "eda@example.com", "email_verified": False}):
                sign_in(**claims)
                expect(page.get_by_text("You do not have access")).to_be_visible()
                assert "Fuel price" not in page.inner_text("body")

            sign_in(email="vic@example.com")
            expect(page.get_by_text("vic@example.com (viewer)")).to_be_visible()
            expect(page.get_by_role("button", name="Save").first).to_be_disabled()

            sign_in(email="eda@example.com", email_verified=True)
            page.get_by_label("Fuel price per tonne").fill("512")
            page.get_by_role("button", name="Save").first.click()
            expect(page.get_by_text("The settings were saved")).to_be_visible()

            provider.who = {"email": "eda@example.com", "iat": int(time.time()) - 13 * 3600}
            page.context.clear_cookies()
            page.goto(address)
            page.get_by_role("button", name="Sign in").click()
            expect(page.get_by_text("Your sign-in has expired")).to_be_visible()
    assert workspace.settings().prices.fuel_per_t == 512
    assert workspace.changes()["who"][0] == "eda@example.com"


@pytest.mark.browser
def test_a_proxy_names_the_user(workspace, page, tmp_path):
    secrets = tmp_path / "team.toml"
    secrets.write_text(tomli_w.dumps({"access": ACCESS}))
    with serving(workspace.path, "--secrets", secrets, "--behind-proxy", "--user-header", "X-Email") as address:
        page.goto(f"{address}/settings")
        expect(page.get_by_text("You do not have access")).to_be_visible()
        page.set_extra_http_headers({"X-Email": "vic@example.com"})
        page.reload()
        expect(page.get_by_text("vic@example.com (viewer)")).to_be_visible()


@pytest.mark.browser
def test_someone_taken_off_the_list_can_neither_download_nor_upload_from_an_open_page(workspace, page, tmp_path):
    workspace.add_vessel(Vessel(name="Aster"))
    secrets = tmp_path / "team.toml"
    secrets.write_text(tomli_w.dumps({"access": ACCESS}))
    page.context.set_extra_http_headers({"X-Email": "eda@example.com"})
    with serving(workspace.path, "--secrets", secrets, "--behind-proxy", "--user-header", "X-Email") as address:
        page.goto(f"{address}/reports")
        with page.expect_download():
            page.get_by_role("button", name="HTML").click()
        importing = page.context.new_page()
        importing.goto(f"{address}/import")
        with importing.expect_request(lambda request: request.method == "PUT") as upload:
            importing.locator("input[type=file]").first.set_input_files(
                {"name": "a.csv", "mimeType": "text/csv", "buffer": b"time"}
            )
        assert upload.value.response().ok

        def upload_again():
            headers = {"X-Xsrftoken": upload.value.headers["x-xsrftoken"]}
            file = {"name": "b.csv", "mimeType": "text/csv", "buffer": b"time"}
            return importing.request.put(upload.value.url, headers=headers, multipart={"file": file}).status

        assert upload_again() == 204
        secrets.write_text(tomli_w.dumps({"access": {"editors": ["ann@example.com"]}}))
        deadline = time.monotonic() + 60
        while upload_again() != 403:  # Streamlit polls the file.
            assert time.monotonic() < deadline
            time.sleep(0.2)
        page.get_by_role("button", name="HTML").click()
        expect(page.get_by_text("Failed to generate file")).to_be_visible()
