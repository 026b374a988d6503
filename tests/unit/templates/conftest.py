from contextlib import ExitStack

import pytest

from tests.support.browser import DESKTOP_WIDTH, NARROW_PHONE_WIDTH


@pytest.fixture(params=[NARROW_PHONE_WIDTH, DESKTOP_WIDTH], ids=["phone", "desktop"])
def width(request):
    return request.param


@pytest.fixture
def open_page(browser, tmp_path):
    """Open a page as a saved file. An error, a request or sideways scrolling fails the test."""
    errors, pages = [], []

    def open_html(html, width=DESKTOP_WIDTH, clock="2026-01-01T12:00:00Z", **options):
        path = tmp_path / f"page-{len(pages)}.html"
        path.write_text(html, encoding="utf-8")
        viewport = {"width": width, "height": 740}
        page = stack.enter_context(browser.new_context(viewport=viewport, **options)).new_page()
        pages.append(page)
        if options.get("java_script_enabled", True):
            page.clock.set_fixed_time(clock)
        page.on("pageerror", errors.append)
        page.on("console", lambda message: errors.append(message.text))
        page.on(
            "request", lambda request: request.url == path.as_uri() or errors.append(request.url)
        )
        page.goto(path.as_uri())
        return page

    with ExitStack() as stack:
        yield open_html
        for page in pages:
            page.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
            assert (
                page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]
            )
            assert page.locator("img").count() == 0
            assert page.title() != "1"
    assert not errors
