"""Turns a template into one self-contained page: a shared stylesheet, one script, no requests."""

from base64 import b64encode
from collections.abc import Callable, Iterable
from contextlib import suppress
from hashlib import sha256
from itertools import chain
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemBytecodeCache, FileSystemLoader, StrictUndefined
from jinja2.bccache import Bucket
from markupsafe import Markup

from radshift.model.department.calendar import format_day, format_day_range
from radshift.templates.formatting.values import (
    format_number,
    format_period,
    format_quantity,
    format_signed,
)
from radshift.templates.html.desk.assets import STATIC

_PACKAGE_DIRECTORY = Path(__file__).parent
_PALETTE = (STATIC / "palette.css").read_text(encoding="utf-8")
_STYLE = _PALETTE + "".join(
    (_PACKAGE_DIRECTORY / "style" / f"{part}.css").read_text(encoding="utf-8")
    for part in ("base", "schedule", "figures", "scanners", "print")
)
_SCRIPT = (_PACKAGE_DIRECTORY / "markup" / "schedule.js").read_text(encoding="utf-8")
_SCRIPT_HASH = b64encode(sha256(_SCRIPT.encode()).digest()).decode()

# Should escaping ever fail, a name still could not run a script or reach another host.
CONTENT_SECURITY_POLICY = (
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; base-uri 'none'; "
    f"form-action 'none'; script-src 'sha256-{_SCRIPT_HASH}'"
)


def _interleave_columns(*columns: tuple[Callable[[Any], Markup], Iterable[object]]) -> Markup:
    """Render each (macro, items) pair, and join the results item by item.

    It replaces a template's own loop over cells, which is several times slower.
    """
    rendered = (map(macro, items) for macro, items in columns)
    return Markup("".join(chain.from_iterable(zip(*rendered, strict=True))))


class _BytecodeCache(FileSystemBytecodeCache):
    """Keeps compiled templates in `__pycache__`. As for modules, a failure to write is ignored."""

    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            super().dump_bytecode(bucket)


_environment = Environment(
    bytecode_cache=_BytecodeCache(str(_PACKAGE_DIRECTORY / "__pycache__")),
    loader=FileSystemLoader(_PACKAGE_DIRECTORY / "markup"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    optimized=False,  # folding constants takes longer than it saves in a single run
)
_environment.filters.update(
    format_day=format_day,
    format_number=format_number,
    format_quantity=format_quantity,
    format_signed=format_signed,
)
_environment.globals.update(
    interleave_columns=_interleave_columns,
    format_day_range=format_day_range,
    format_period=format_period,
    style=Markup(_STYLE),
    script=Markup(_SCRIPT),
    policy=CONTENT_SECURITY_POLICY,
)


def render_page(template: str, **context: object) -> str:
    """Return the HTML of a template in markup/, with every value escaped."""
    return _environment.get_template(template).render(context)
