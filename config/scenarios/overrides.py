"""Merges a scenario's keys into those of department.toml."""

from collections.abc import Mapping
from typing import Any

from radshift.config.errors import quote_text, suggest_correction

Table = dict[str, Any]
_APPENDED_KEYS = ("closure", "on")  # their entries have no names, and don't replace those there


def apply_override(table: Mapping[str, Any], override: Mapping[str, Any]) -> Table:
    """Return `table` with `override` merged in, or raise ValueError.

    Sections are merged key by key, and so are entries of the same name.
    """
    merged = dict(table)
    unset = override.get("unset", [])
    for key in map(str, unset if isinstance(unset, list) else [unset]):
        if key not in merged:
            raise ValueError(
                f"there is no {quote_text(key)} to unset: {suggest_correction(key, merged)}"
            )
        del merged[key]
    for key, value in override.items():
        old = merged.get(key)
        if isinstance(value, dict):
            merged[key] = apply_override(old if isinstance(old, dict) else {}, value)
        elif _is_table_array(value) and all("name" in entry for entry in value):
            merged[key] = _merge_by_name(key, old if _is_table_array(old) else [], value)
        elif key in _APPENDED_KEYS and _is_table_array(value) and _is_table_array(old):
            merged[key] = [*merged[key], *value]
        elif key != "unset":
            merged[key] = value
    return merged


def _is_table_array(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, dict) for v in value)


def _merge_by_name(section: str, entries: Any, changes: list[Table]) -> list[Table]:
    """Return the `entries` of `section` with `changes`, matched by name, applied or appended."""
    merged: list[Table] = list(entries)
    for change in changes:
        name, names = str(change["name"]), [str(entry.get("name")) for entry in merged]
        keys = {key: value for key, value in change.items() if key != "remove"}
        if name in names:
            merged = [
                apply_override(entry, keys) if entry_name == name else entry
                for entry_name, entry in zip(names, merged, strict=True)
                if entry_name != name or not change.get("remove")
            ]
        elif change.get("remove") or (section == "rule" and "kind" not in change):
            raise ValueError(
                f"no {section} is named {quote_text(name)}: {suggest_correction(name, names)}"
            )
        else:
            merged.append(keys)
    return merged
