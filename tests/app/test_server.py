"""Who may reach the app, and what it leaves behind."""

import http.client
import signal
import socket
from urllib.parse import urlsplit

import psutil
import pytest
from playwright.sync_api import expect

from simulator.text.decoding import MAX_BYTES
from tests.support.app import heading, started, tab
from tests.support.helpers import posix, waitline

SOCKET = "/_nicegui_ws/socket.io/?EIO=4&transport=websocket"
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Key": "A" * 22 + "==",
    "Sec-WebSocket-Version": "13",
}


def ask(app, path, headers, body=None):
    connection = http.client.HTTPConnection(urlsplit(app.address).netloc)
    connection.request("POST" if body else "GET", path, body, headers)
    response = connection.getresponse()
    connection.close()
    return response


def test_only_its_own_pages_reach_it_and_uploads_stay_in_memory(browser, tmp_path):
    with started(tmp_path) as app, tab(browser, app) as page:
        own, port = psutil.Process(app.process.pid), urlsplit(app.address).port
        listening = [one.laddr for one in own.net_connections() if one.status == "LISTEN"]
        assert listening == [("127.0.0.1", port)]
        assert "frame-ancestors 'none'" in ask(app, "/", {}).headers["content-security-policy"]
        assert ask(app, "/", {"Host": f"localhost:{port}"}).status == 200
        assert ask(app, SOCKET, UPGRADE | {"Origin": app.address}).status == 101
        for foreign in (
            {"Host": f"example.test:{port}"},
            {"Origin": "http://example.test"},
            {"Origin": "http://127.0.0.1:1"},
            {"Origin": "null"},
            {"Sec-Fetch-Site": "cross-site"},
            {"Sec-Fetch-Site": "same-site"},
        ):
            asked = ("/", foreign), (SOCKET, UPGRADE | foreign), ("/upload/x?name=a", foreign, b"a")
            assert [ask(app, *one).status for one in asked] == [403] * 3
        assert ask(app, "/upload/x?name=a", {}, b"a").status == 404

        log = "arrival,service\n" + "".join(
            f"{n * 9},{5 + n % 7}{' ' * 999}\n" for n in range(3000)
        )
        with page.expect_request(lambda request: request.method == "POST") as sent:
            file = {"name": "a.csv", "mimeType": "", "buffer": log.encode()}
            page.get_by_label("Choose a file").set_input_files(file)
        heading(page, "3,000 visits")
        path = sent.value.url.removeprefix(app.address)
        assert ask(app, path, {}, bytes(MAX_BYTES + 1)).status == 413
        assert ask(app, path.replace(".csv", ".toml"), {}, b" " * 10_000_001).status == 422
        page.reload()
        heading(page, "3,000 visits")
        assert not list(tmp_path.iterdir())
        assert not [one for one in own.open_files() if one.path.startswith(str(tmp_path))]
        assert {one.raddr.ip for one in own.net_connections() if one.raddr} == {"127.0.0.1"}


@posix
def test_it_answers_while_it_compiles_and_leaves_no_process(browser, tmp_path):
    with started(tmp_path, NUMBA_CACHE_DIR=str(tmp_path)) as app:
        with tab(browser, app) as page:
            page.get_by_label("Customers an hour").fill("20")
            expect(page.locator(".figure")).to_have_text(["3", "3"])
        children = psutil.Process(app.process.pid).children()
        assert any("simulator.workers.ahead" in child.cmdline() for child in children)
        app.process.send_signal(signal.SIGTERM)
        app.process.wait(30)
    assert not psutil.wait_procs(children, timeout=5)[1]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(["missing.csv"], "cannot read missing.csv"), (["--port", "70000"], "--port")],
)
def test_bad_arguments(arguments, words):
    assert waitline("app", "--no-browser", *arguments).refuses(words)


def test_a_port_that_is_taken():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert waitline("app", "--no-browser", "--port", port).refuses(f"cannot use port {port}")
