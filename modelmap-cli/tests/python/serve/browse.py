"""Logs in to the admin over HTTP, adds a note, and prints the list of notes."""

import re
import sys
from urllib.parse import urlencode, urljoin
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

admin, password, app, *values = sys.argv[1:]
browser = build_opener(ProxyHandler({}), HTTPCookieProcessor())


def submit(url, **fields):
    form = browser.open(url)
    token = re.search(r'"csrfmiddlewaretoken" value="(\w+)"', form.read().decode())[1]
    body = urlencode({"csrfmiddlewaretoken": token, **fields}).encode()
    return browser.open(form.url, body).read().decode()


index = submit(admin, username="admin", password=password)
assert "Site administration" in index, index
stylesheet = re.search(r'href="([^"]+base\.css)"', index)[1]
assert browser.open(urljoin(admin, stylesheet)).headers.get_content_type() == "text/css"
notes = submit(f"{admin}{app}/note/add/", **dict(it.split("=") for it in values))
assert "was added successfully" in notes, notes
print(notes)
