"""Detects which duties an edit of department.toml has renamed, and renames them in a cell."""

import re
from collections.abc import Callable, Mapping, Sequence

from radshift.model.department.duty import Duty

_MIX_DUTY = re.compile(r"[^;\s][^;\n]*?(?= *: *[\d.,]+ *(?:[;\n]|$))")


def detect_duty_renames(old: Sequence[Duty], new: Sequence[Duty]) -> dict[str, str]:
    """Map old to new names, for each duty that was renamed between `old` and `new`.

    Each pass accepts weaker evidence, among the duties that earlier passes left unmatched. An
    unmatched duty counts as retired, which keeps its history under its own name.
    """
    unmatched_old, unmatched_new = {d.name: d for d in old}, {d.name: d for d in new}
    renames = {}
    old_aliases = {alias for duty in old for alias in duty.aliases}
    old_indexes = {duty.name: index for index, duty in enumerate(old)}
    new_indexes = {duty.name: index for index, duty in enumerate(new)}

    def match_duties(is_match: Callable[[Duty, Duty], bool]) -> None:
        for before in list(unmatched_old.values()):
            matches = [after for after in unmatched_new.values() if is_match(before, after)]
            if len(matches) == 1:
                renames[before.name] = matches[0].name
                del unmatched_old[before.name], unmatched_new[matches[0].name]

    def has_new_alias(before: Duty, after: Duty) -> bool:
        is_new = before.name not in old_aliases and after.name not in old_indexes
        return is_new and before.name in after.aliases

    def count_differences(before: Duty, after: Duty) -> int:
        """Count the differing settings that name no duty. Start, end and hours count as one."""
        ignored = {"name", "aliases", "alongside", "backup_for"}
        changed = {key for key, value in before if value != getattr(after, key)} - ignored
        return len({"hours" if key in ("start", "end") else key for key in changed})

    def is_edited_in_place(before: Duty, after: Duty) -> bool:
        has_same_index = old_indexes[before.name] == new_indexes[after.name]
        return has_same_index and count_differences(before, after) <= 1

    match_duties(has_new_alias)
    match_duties(lambda before, after: before.name == after.name)
    match_duties(lambda before, after: before.name in after.aliases)
    match_duties(lambda a, b: is_edited_in_place(a, b) and not count_differences(a, b))
    match_duties(lambda before, after: not count_differences(before, after))
    match_duties(is_edited_in_place)
    return {old_name: name for old_name, name in renames.items() if old_name != name}


def needs_name_as_tag(duty: Duty, new_name: str) -> bool:
    """Return whether renaming `duty` to `new_name` would stop it counting as night or call."""
    renamed = duty.model_copy(update={"name": new_name})
    return duty.is_night > renamed.is_night or duty.is_call > renamed.is_call


def rename_duties_in_cell(text: str, renames: Mapping[str, str]) -> str:
    """Apply `renames` to a cell that names a duty, or that holds a mix: "Neuro: 2; US: 1"."""
    if text in renames or not renames:
        return renames.get(text, text)
    return _MIX_DUTY.sub(lambda match: renames.get(match[0], match[0]), text)
