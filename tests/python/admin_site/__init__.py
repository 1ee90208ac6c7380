"""Uses the admin as a browser does: a form goes back with all that its page holds."""

import contextlib
import re
import threading
from html import unescape
from html.parser import HTMLParser

from django.contrib.admin.utils import quote
from django.contrib.auth import get_user_model
from django.contrib.staticfiles.handlers import StaticFilesHandler
from django.core.servers.basehttp import ThreadedWSGIServer, WSGIRequestHandler
from django.core.wsgi import get_wsgi_application
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse


class Controls(HTMLParser):
    """The values that a browser would send from a page."""

    def __init__(self, html):
        super().__init__()
        self.values, self.options, self.area, self.select = {}, {}, None, None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        name, kind = given.get("name"), given.get("type")
        if tag == "option" and self.select:
            name, is_single = self.select
            self.options.setdefault(name, []).append(given["value"])
            if is_single and ("selected" in given or not self.values[name]):
                self.values[name] = [given["value"]]
            elif "selected" in given:
                self.values[name].append(given["value"])
        elif not name or "disabled" in given or "__prefix__" in name:
            self.select = None
        elif tag == "select":
            self.select, self.values[name] = (name, "multiple" not in given), []
        elif tag == "textarea":
            self.area, self.values[name] = name, [""]
        elif kind in ("checkbox", "radio"):
            if "checked" in given:
                self.values.setdefault(name, []).append(given.get("value", "on"))
        elif tag == "input" and kind not in ("submit", "file"):
            self.values[name] = [re.sub("[\r\n]", "", given.get("value") or "")]

    def handle_data(self, data):
        if self.area:
            self.values[self.area][0] += data

    def handle_endtag(self, tag):
        if tag == "textarea" and self.area:
            text = self.values[self.area][0].removeprefix("\n")
            self.values[self.area], self.area = [re.sub("\r?\n", "\r\n", text)], None


def url(target, view=None):
    """The address of a model's list or other `view`, or of a row's page."""
    name = f"admin:{target._meta.app_label}_{target._meta.model_name}"
    if isinstance(target, type):
        return reverse(f"{name}_{view or 'changelist'}")
    return reverse(f"{name}_{view or 'change'}", args=[quote(target.pk)])


@contextlib.contextmanager
def served():
    with ThreadedWSGIServer(("127.0.0.1", 0), WSGIRequestHandler) as server:
        server.set_app(StaticFilesHandler(get_wsgi_application()))
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


class Visitor:
    def __init__(self, user=None):
        users = get_user_model().objects
        self.client = Client()
        self.client.force_login(user or users.create_superuser(f"root{users.count()}"))

    def open(self, address, **query):
        response = self.client.get(address, query or None)
        assert response.status_code == 200, f"{address}: {response.status_code}"
        return response.content.decode()

    def controls(self, address):
        return Controls(self.open(address)).values

    def send(self, address, values):
        """Fills in a page's form and saves it. Gives the errors that come back."""
        return self.submit(address, {**self.controls(address), **values})

    def submit(self, address, values):
        """Saves a form that was opened earlier. `last` is the page that comes back."""
        response = self.client.post(address, {**values, "_save": "Save"})
        self.last = response.content.decode()
        if response.status_code == 302:
            return []
        lists = re.findall('class="errorlist.*?</ul>', self.last)
        errors = [unescape(e) for e in re.findall("<li>(.*?)</li>", "".join(lists))]
        assert errors, f"{address}: {response.status_code} without an error"
        return errors

    def add(self, model, **values):
        """Adds a row, and gives it as it is stored."""
        rows = model._base_manager
        before = list(rows.values_list("pk", flat=True))
        errors = self.send(url(model, "add"), values)
        assert not errors, f"{model.__name__}: {errors}"
        return rows.exclude(pk__in=before).get()

    def change(self, row, **values):
        """Saves a row's page, and gives the row as it is then stored."""
        errors = self.send(url(row), values)
        assert not errors, f"{row!r}: {errors}"
        return type(row)._base_manager.get(pk=row.pk)

    def cells(self, model, name, **query):
        """The texts in one column of a model's list."""
        html = self.open(url(model), **query)
        cells = re.findall(
            f'<t[dh] class="field-{name}[ "].*?</t[dh]>', html, re.DOTALL
        )
        return [unescape(re.sub("<.*?>", "", cell)) for cell in cells]

    def complete(self, model, name, term=""):
        """What the widget of a relation offers for `term`."""
        meta = model._meta
        source = {"app_label": meta.app_label, "model_name": meta.model_name}
        query = {**source, "field_name": name, "term": term}
        found = self.client.get(reverse("admin:autocomplete"), query).json()
        return [result["text"] for result in found["results"]]

    def tour(self, model):
        """Opens a model's add page, and its list with every filter, order and search."""
        self.open(url(model, "add"))
        html = self.open(url(model), _facets="1")
        for query in set(re.findall(r'href="(\?[^"]*)"', html)):
            self.open(url(model) + unescape(query))
        for term in ("1", "no such row"):
            self.open(url(model), q=term)


def queries(action):
    """How many queries `action` makes, once Django's caches are warm."""
    action()
    with CaptureQueriesContext(connection) as captured:
        action()
    return len(captured)


def inline(prefix, *rows, stored=0):
    """The values that add `rows` to an inline with `stored` rows."""
    values = {f"{prefix}-TOTAL_FORMS": stored + len(rows)}
    for index, row in enumerate(rows, stored):
        values |= {f"{prefix}-{index}-{name}": value for name, value in row.items()}
    return values
