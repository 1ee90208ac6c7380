"""Headless Chromium, through chromedriver's WebDriver protocol."""

import contextlib
import json
import os
import re
import shutil
import subprocess
import tempfile
import time
import urllib.error
import urllib.request

ELEMENT = "element-6066-11e4-a52e-4f735466cecf"
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-dev-shm-usage",
    "--no-proxy-server",
    "--window-size=1400,900",
    # No name is looked up, so the browser reaches nothing but the test's server.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
PATIENCE = 60
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def program(name):
    path = os.environ.get(f"MODELMAP_TEST_{name.upper()}") or shutil.which(name)
    assert path, f"install {name}, or name it in MODELMAP_TEST_{name.upper()}"
    return path


def call(method, address, body=None):
    data = None if body is None else json.dumps(body).encode()
    request = urllib.request.Request(address, data, method=method)
    try:
        with DIRECT.open(request, timeout=2 * PATIENCE) as response:
            return json.load(response)["value"]
    except urllib.error.HTTPError as error:
        raise AssertionError(
            f"{body}: {json.load(error)['value']['message']}"
        ) from None


class Browser:
    def __init__(self, session):
        self.session = session

    def post(self, path, **body):
        return call("POST", f"{self.session}/{path}", body)

    def get(self, path):
        return call("GET", f"{self.session}/{path}")

    def find(self, selector):
        """Waits for an element, given by CSS or, after `//`, by XPath."""
        using = "xpath" if selector.startswith("//") else "css selector"
        return f"element/{self.post('element', using=using, value=selector)[ELEMENT]}"

    def click(self, selector):
        self.post(f"{self.find(selector)}/click")

    def follow(self, selector):
        """Clicks, and waits until the next page has loaded."""
        self.post("execute/sync", script="window.isOld = true", args=[])
        self.click(selector)
        is_new = "return !window.isOld && document.readyState == 'complete'"
        deadline = time.monotonic() + PATIENCE
        while not self.post("execute/sync", script=is_new, args=[]):
            assert time.monotonic() < deadline, f"{selector} led to no page"
            time.sleep(0.05)

    def type(self, selector, text):
        element = self.find(selector)
        self.post(f"{element}/clear")
        self.post(f"{element}/value", text=text)

    def log_in(self, name, password):
        self.type("#id_username", name)
        self.type("#id_password", password)
        self.follow("[type=submit]")

    def text(self, selector):
        return self.get(f"{self.find(selector)}/text")


@contextlib.contextmanager
def browser():
    with contextlib.ExitStack() as stack:
        profile = stack.enter_context(
            tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        )
        command = [program("chromedriver"), "--port=0"]
        driver = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        stack.enter_context(driver)
        stack.callback(driver.terminate)
        ports = (re.search(r"successfully on port (\d+)", x) for x in driver.stdout)
        sessions = f"http://127.0.0.1:{next(filter(None, ports))[1]}/session"
        flags = [*FLAGS, f"--user-data-dir={profile}"]
        # Chromium does not start as root with its sandbox on.
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            flags.append("--no-sandbox")
        wanted = {
            "goog:chromeOptions": {"binary": program("chromium"), "args": flags},
            "timeouts": {"implicit": PATIENCE * 1000},
        }
        started = call("POST", sessions, {"capabilities": {"alwaysMatch": wanted}})
        session = f"{sessions}/{started['sessionId']}"
        stack.callback(call, "DELETE", session)
        yield Browser(session)
