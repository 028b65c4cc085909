"""A real server on loopback, and a real browser to use it with."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager

IDLE_MS = 500
CHROMIUM_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
    # The browser can reach this machine and nothing else.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
]


def find_chromium():
    names = [os.environ.get("SHIPMON_CHROMIUM"), "chromium", "chromium-browser", "google-chrome"]
    return next((path for name in names if name and (path := shutil.which(name))), None)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_for_port(port, process, seconds=120):
    deadline = time.monotonic() + seconds
    while process.poll() is None and time.monotonic() < deadline:
        try:
            socket.create_connection(("127.0.0.1", port), timeout=1).close()
            return True
        except OSError:
            time.sleep(0.1)
    return False


@contextmanager
def serving(workspace_path, *options, port=None, command=(sys.executable, "-m", "shipmon"), env=None):
    """Run `shipmon serve` from a folder of its own, and yield its address."""
    port, env = port or free_port(), os.environ | {"SHIPMON_OFFLINE": "1"} | (env or {})
    words = [*command, "serve", "--workspace", str(workspace_path), "--port", str(port), *map(str, options)]
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen(words, cwd=folder, stdout=log, stderr=log, env=env)
        try:
            assert wait_for_port(port, process), "the server did not start"
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()
            process.wait()
            log.seek(0)
            print(log.read())


def settle(page, seconds=240):
    """Wait until the script has run to its end and the page is drawn."""
    idle = """quiet => {
        const state = document.querySelector('[data-testid=stApp]')?.dataset.testScriptState;
        const busy = state !== 'notRunning' || document.querySelector('[data-testid=stSkeleton]');
        if (busy || !window.idleSince) window.idleSince = Date.now();
        return Date.now() - window.idleSince > quiet;
    }"""
    page.evaluate("window.idleSince = 0")
    page.wait_for_function(idle, arg=IDLE_MS, timeout=seconds * 1000, polling=50)


def open_tab(app, key, label):
    """Run an AppTest again with this tab open, for pages that draw only the open one."""
    app.session_state[key] = label
    return app.run()
