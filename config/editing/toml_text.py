"""Edits single values of a TOML text, and preserves all other lines.

tomlkit is given only the affected section. Given the whole file, it would regroup the sections and
attach the comment above one section to the previous one.
"""

import codecs
import re
from collections.abc import Mapping, Sequence
from copy import copy, deepcopy
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from radshift.config.errors import InvalidInputError, ValidationIssues
from radshift.config.schema.syntax import KeyPath, TomlFile
from radshift.config.tables.sources import is_settings_file

_TRAILING_COMMENTS = re.compile(r"(?m)(?:^[ \t]*(?:#.*)?\n)*\Z")
_ATTACHED_COMMENT = re.compile(r"(?m)^\n?(?:^[ \t]*#.*\n)*\Z")


@dataclass
class _Section:
    path: KeyPath
    leading_text: str  # blank lines and comments
    heading: str
    body: str = ""

    def is_within(self, path: KeyPath) -> bool:
        return self.path[: len(path)] == path


def parse_settings_file(files: Mapping[str, bytes]) -> TomlFile:
    """Return the parsed department.toml in `files`. Its `data` is cached and read-only."""
    toml = copy(_parse_toml(files[next(filter(is_settings_file, files))]))
    toml.issues = deepcopy(toml.issues)
    return toml


@lru_cache(maxsize=8)  # one edit reads each version of the file several times
def _parse_toml(data: bytes) -> TomlFile:
    return TomlFile(data, ValidationIssues())


def get_section_comments(toml: TomlFile) -> dict[KeyPath, str]:
    """Return by section path the comment directly above its heading, as one line of text."""
    sections, _ = _split_sections(toml.text)
    comments = ((s.path, _ATTACHED_COMMENT.search(s.leading_text)) for s in sections)
    return {
        path: " ".join(line.strip("# \t") for line in match[0].strip().splitlines())
        for path, match in comments
        if match
    }


def set_toml_values(
    files: Mapping[str, bytes], values: Sequence[tuple[KeyPath, object]]
) -> dict[str, bytes]:
    """Return `files` with each of `values` set in department.toml, as by `set_toml_value`.

    The file is written as UTF-8, with its line endings and byte order mark kept.
    """
    if not values:
        return dict(files)
    name, text = next(filter(is_settings_file, files)), parse_settings_file(files).text
    try:
        for path, value in values:
            text = set_toml_value(text, path, value)
        text = text.replace("\n", "\r\n") if b"\r\n" in files[name] else text
        has_bom = files[name].startswith(codecs.BOM_UTF8)
        updated = {**files, name: text.encode("utf-8-sig" if has_bom else "utf-8")}
        parse_settings_file(updated)
    except (TOMLKitError, InvalidInputError):
        raise InvalidInputError.from_issue(
            name, "is written in a way that a form can't keep: make this change in the file"
        ) from None
    return updated


def set_toml_value(text: str, path: KeyPath, value: object) -> str:
    """Return `text` with the key at `path` set to `value`, or removed if `value` is None.

    Removing a section also removes the comment directly above it.
    """
    sections, trailing_text = _split_sections(text)
    for section in sections:
        if section.is_within(path):
            section.leading_text = _ATTACHED_COMMENT.sub("", section.leading_text, count=1)
            section.heading = section.body = ""
    ancestors = [
        candidate for candidate in sections if candidate.path == path[: len(candidate.path)] != path
    ]
    parent = max(ancestors, key=lambda section: len(section.path))
    body, steps = tomlkit.parse(parent.body), path[len(parent.path) :]
    if steps[0] in body or (len(steps) == 1 and value is not None):
        _set_inline_value(body, steps, value)
        parent.body = body.as_string()
    elif value is not None:
        _add_section(sections, parent.path, steps)
        return set_toml_value(_join_sections(sections) + trailing_text, path, value)
    return _join_sections(sections) + trailing_text


def _split_sections(text: str) -> tuple[list[_Section], str]:
    """Return the sections of `text` and its trailing comments. Section 0 has the top-level keys."""
    headings = _parse_toml(text.encode()).find_headings()
    sections = [_Section((), "", "")]
    for line_number, line in enumerate(text.removesuffix("\n").split("\n"), 1):
        if line_number in headings:
            sections.append(
                _Section(headings[line_number], _pop_trailing_comments(sections[-1]), f"{line}\n")
            )
        else:
            sections[-1].body += f"{line}\n"
    return sections, _pop_trailing_comments(sections[-1])


def _pop_trailing_comments(section: _Section) -> str:
    original_body, section.body = section.body, _TRAILING_COMMENTS.sub("", section.body, count=1)
    return original_body[len(section.body) :]


def _join_sections(sections: list[_Section]) -> str:
    return "".join(
        candidate.leading_text + candidate.heading + candidate.body for candidate in sections
    )


def _add_section(sections: list[_Section], parent: KeyPath, steps: KeyPath) -> None:
    """Insert an empty section after its last sibling, or else at the end of `parent`."""
    name = ".".join(step for step in (*parent, steps[0]) if isinstance(step, str))
    heading = f"[[{name}]]\n" if isinstance(steps[1], int) else f"[{name}]\n"
    sibling_indexes = [
        n for n, candidate in enumerate(sections) if candidate.is_within((*parent, steps[0]))
    ]
    sibling_indexes = sibling_indexes or [
        n for n, candidate in enumerate(sections) if candidate.is_within(parent)
    ]
    sections.insert(sibling_indexes[-1] + 1, _Section((), "\n", heading))


def _set_inline_value(container: Any, steps: KeyPath, value: object) -> None:
    step, rest = steps[0], steps[1:]
    exists = step < len(container) if isinstance(step, int) else step in container
    if value is None and not exists:
        return
    if not rest:
        if value is None:
            del container[step]
        else:
            container[step] = _to_inline_table(value)
        return
    if not exists and isinstance(step, int):
        container.append(tomlkit.inline_table())
    elif not exists:
        container[step] = tomlkit.array() if isinstance(rest[0], int) else tomlkit.inline_table()
    _set_inline_value(container[step], rest, value)


def _to_inline_table(value: object) -> object:
    if not isinstance(value, dict):
        return value
    table = tomlkit.inline_table()
    table.update(value)
    return table
