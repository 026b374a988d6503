"""The desk and the self-contained pages take their colours from one file."""

import re

from radshift.templates.html.desk.assets import STATIC
from radshift.templates.html.pages.schedule import render_schedule_page
from tests.support.report_factories import build_small_week

PALETTE = STATIC / "palette.css"


def parse_colour_variables(stylesheet):
    return set(re.findall(r"(--[\w-]+): #", stylesheet.read_text()))


def test_only_print_stylesheet_overrides_palette_colours():
    stylesheets = STATIC.parents[1].rglob("*.css")
    defining_files = {
        stylesheet.name
        for stylesheet in stylesheets
        if parse_colour_variables(stylesheet) & parse_colour_variables(PALETTE)
    }
    assert defining_files == {"palette.css", "print.css"}


def test_a_page_embeds_the_palette():
    assert PALETTE.read_text() in render_schedule_page(*build_small_week())
