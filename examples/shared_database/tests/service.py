"""Plays a customer and a member of staff against the program that the argument names."""

import html
import json
import os
import re
import signal
import socket
import subprocess
import sys
import tempfile
import time
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

browser = build_opener(HTTPCookieProcessor(), ProxyHandler({}))


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def is_open(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "nothing happened for a minute"
        time.sleep(0.1)


def call(method, url, body=None):
    data = None if body is None else json.dumps(body).encode()
    request = Request(url, data, {"Content-Type": "application/json"}, method=method)
    try:
        with browser.open(request) as response:
            return json.loads(response.read() or "null")
    except HTTPError as error:
        return error.code, error.read().decode()


def submit(url, **fields):
    """Sends the form of a page, with the hidden values that it has."""
    page = browser.open(url).read().decode()
    hidden = re.findall(r'type="hidden" name="([^"]+)" value="([^"]*)"', page)
    data = {name: html.unescape(value) for name, value in hidden} | fields
    response = browser.open(url, urlencode(data).encode())
    assert response.url != url, response.read().decode()


def play(tickets, admin, password):
    ticket = call("POST", tickets, {"title": "The printer is on fire"})
    own = f"{tickets}/{ticket['id']}"
    status, reason = call("POST", tickets, {"title": "x" * 121})
    assert status == 422 and "Ticket.title" in reason, reason

    submit(f"{admin}/login/?next=/admin/", username="admin", password=password)
    assert ticket["title"] in browser.open(f"{admin}/helpdesk/ticket/").read().decode()
    submit(f"{admin}/helpdesk/agent/add/", name="Ada")
    submit(f"{admin}/helpdesk/label/add/", name="urgent")
    form = {"title": "Fire", "status": "open", "agent": 1, "labels": 1}
    submit(f"{admin}/helpdesk/ticket/{ticket['id']}/change/", id=ticket["id"], **form)

    [edited] = call("GET", f"{tickets}?since={ticket['changed']}")
    assert (edited["title"], edited["agent"]["name"]) == ("Fire", "Ada")
    assert edited["labels"] == [{"id": 1, "name": "urgent"}]
    assert call("GET", f"{tickets}?since={edited['changed']}") == []
    closed = call("POST", f"{own}/close")
    assert closed["status"] == "closed" and call("GET", tickets) == [closed]
    assert call("DELETE", own) is None
    assert call("GET", own)[0] == 404


def main(folder):
    port, admin_port = free_port(), free_port()
    database = sys.argv[2] if sys.argv[2:] else f"sqlite:{folder}/db.sqlite3"
    with subprocess.Popen(
        [sys.argv[1], str(port), str(admin_port)],
        env={**os.environ, "HELPDESK_DATABASE": database},
        stdout=subprocess.PIPE,
        text=True,
    ) as program:
        try:
            line = next(line for line in program.stdout if line.startswith("Password"))
            wait_until(lambda: is_open(admin_port))
            tickets = f"http://127.0.0.1:{port}/tickets"
            play(tickets, f"http://127.0.0.1:{admin_port}/admin", line.split()[1])
        finally:
            program.send_signal(signal.SIGINT)
            program.wait()
    assert program.returncode == 0
    wait_until(lambda: not is_open(admin_port))


with tempfile.TemporaryDirectory() as temporary:
    main(temporary)
