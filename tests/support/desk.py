"""Clients of the desk: HTTP and browser sign-in, accessibility checks and draft editing."""

import html
import json
import re
from contextlib import contextmanager
from dataclasses import dataclass
from email.message import Message
from http.cookiejar import CookieJar, DefaultCookiePolicy
from urllib.error import HTTPError
from urllib.parse import urlencode, urljoin
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

from radshift.daemon.demo.slack.state import WAIT_TIMEOUT_SECONDS
from radshift.daemon.features.access.sessions import create_sign_in_link
from tests.support.browser import DESKTOP_WIDTH


@dataclass
class HttpResponse:
    status: int
    body: bytes
    headers: Message
    url: str

    @property
    def html(self):
        return self.body.decode()

    @property
    def text(self):
        """The page's text, without markup and with whitespace collapsed."""
        return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", self.html)).split())

    @property
    def json(self):
        return json.loads(self.body)


class Client:
    """An HTTP client that keeps cookies, follows redirects and survives daemon restarts."""

    def __init__(self, harness):
        self.harness = harness
        self.csrf_token = ""
        # As in a browser, loopback counts as secure.
        cookies = CookieJar(DefaultCookiePolicy(secure_protocols=("http", "https")))
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(cookies))

    def get(self, path, headers=None):
        return self.send("GET", path, None, headers)

    def post(self, path, form=None, *, json_body=None, csrf=True):
        headers = {"X-CSRF-Token": self.csrf_token} if csrf else {}
        if json_body is None:
            return self.send("POST", path, urlencode(form or {}, doseq=True).encode(), headers)
        headers["Content-Type"] = "application/json"
        return self.send("POST", path, json.dumps(json_body).encode(), headers)

    def send(self, method, path, data=None, headers=None):
        request = Request(urljoin(self.harness.daemon.url, path), data, headers or {})
        request.method = method
        try:
            response = self._opener.open(request, timeout=WAIT_TIMEOUT_SECONDS)
        except HTTPError as error:
            response = error
        with response:
            return HttpResponse(response.status, response.read(), response.headers, response.url)


def create_sign_in_url(harness, name="chief", department=0):
    """Return a sign-in URL at the daemon's address. `name` is a role or part of a name."""
    with harness.daemon.uow_factory.begin_write(harness.daemon.keys[department]) as uow:
        matches = [row for row in uow.people.active if name in row.name]
        link = create_sign_in_link(uow, (uow.people.filter_by_role(name) or matches)[0])
        return harness.daemon.url + link.removeprefix(uow.base_url)


def sign_in(harness, name="chief", department=0):
    """Return a `Client` with a session for `name`, a role or part of a name."""
    client = Client(harness)
    home = client.post(create_sign_in_url(harness, name, department))
    assert home.status == 200, home.text
    client.csrf_token = re.search(r'name="csrf-token" content="(\w+)"', home.html)[1]
    return client


@contextmanager
def open_desk_page(browser, harness, name="chief", *, width=DESKTOP_WIDTH, height=900, **options):
    """Yield a Playwright page with the daemon as base URL, signed in unless `name` is None.

    A script error, a content security policy violation or an external request fails the test.
    """
    base_url, errors = harness.daemon.url, []
    viewport = {"width": width, "height": height}
    with browser.new_context(viewport=viewport, base_url=base_url, **options) as context:
        page = context.new_page()
        page.set_default_timeout(WAIT_TIMEOUT_SECONDS * 1000)
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", lambda m: "Content Security" in m.text and errors.append(m.text))
        page.on("request", lambda r: "//127.0.0.1:" in r.url or errors.append(r.url))
        if name:
            page.goto(create_sign_in_url(harness, name))
            page.get_by_role("button", name="Sign in").click()
            page.wait_for_url("**/desk")
        yield page
    assert not errors


def assert_accessible(page):
    """Assert no serious axe violation, no duplicate id and no horizontal scrolling."""
    from axe_playwright_python.sync_playwright import Axe

    # With preload, axe would only fetch the stylesheets again.
    results = Axe().run(page, options={"resultTypes": ["violations"], "preload": False})
    serious_violations = [
        f"{violation['id']}: {node['html'][:200]}: {node['failureSummary']}"
        for violation in results.response["violations"]
        if violation["impact"] in ("serious", "critical")
        for node in violation["nodes"][:3]
    ]
    assert not serious_violations, "\n".join(serious_violations)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    ids = page.evaluate("[...document.querySelectorAll('[id]')].map((each) => each.id)")
    assert len(ids) == len(set(ids))


class GridClient:
    """Edits a chief's draft through the grid's JSON API, as one browser window does."""

    def __init__(self, client, address="/desk/grid/2027-01-11"):
        self.client, self.address = client, address
        self.load()

    def load(self):
        self.state = self.client.get(f"{self.address}/state").json
        return self.state

    def send(self, action, **fields):
        """Post `action` with `fields`, and return the error message or None."""
        fields = {"revision": self.state["revision"], **fields}
        response = self.client.post(f"{self.address}/{action}", json_body=fields)
        if response.status == 200:
            self.state = response.json
        return response.json.get("error")

    def reassign(self, day, duty, old_assignee, new_assignee):
        assert not self.send(
            "edit", remove=[[day, duty, old_assignee]], add=[[day, duty, new_assignee]]
        )

    def get_diff(self):
        return self.client.get(f"{self.address}/diff", {"Accept": "application/json"}).json

    def publish(self):
        return self.send("publish", seen=self.get_diff()["seen"])

    def list_assignees(self, day, duty):
        layout, state = self.state["layout"], self.state
        assignments = [
            assignment for assignment in layout["assignments"] if assignment not in state["remove"]
        ] + state["add"]
        return sorted(
            layout["people"][person_index]["name"]
            for day_index, duty_index, person_index in assignments
            if (layout["days"][day_index]["date"], layout["duties"][duty_index]["name"])
            == (day, duty)
        )
