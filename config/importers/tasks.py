"""Decides whether each task of a schedule is a duty, rest, leave, a restriction or ignored."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping

from radshift.config.importers.entries import ScheduleEntry, is_off_leave
from radshift.config.importers.mapping import TaskKind
from radshift.config.io.markers import Marker, classify_task, is_off, is_substitution
from radshift.config.io.settings import FileSettings
from radshift.config.io.words import build_key_set, normalize_key, split_items

_MARKERS: Mapping[TaskKind, Marker | None] = {
    "duty": None,
    "rest": Marker.REST,
    "leave": Marker.LEAVE,
    "restriction": Marker.RESTRICTION,
    "ignored": Marker.IGNORED,
}
TASK_KINDS = {marker: kind for kind, marker in _MARKERS.items()}
_AFFIXES = (
    re.compile(r"(?P<affix>\w+)[ :_-]+(?P<stem>.+)"),
    re.compile(r"(?P<stem>.+) (?P<affix>\S+)"),
)
_MIN_AFFIX_TASKS = 3  # distinct tasks, from which a shared word is a group's label
# Alone these are leave, but "Chest conference" and "CT holiday" are work.
_DUTY_STEMS = build_key_set("conference,conf,holiday,hol,maternity,out,away")
_DAY_OFF_MARKS = build_key_set("x,/,0")


def split_tasks(entry: ScheduleEntry) -> list[str]:
    """Return the tasks in the duty cell of `entry`."""
    text = entry.duties.text
    return split_items(text if entry.is_list_item else re.sub(" [/+] ", ";", text))


class TaskClassifier:
    """Classifies the tasks of `entries` by `settings`, then by `kinds`, then by their words."""

    def __init__(
        self, entries: list[ScheduleEntry], settings: FileSettings, kinds: Mapping[str, TaskKind]
    ) -> None:
        self._settings, self._off_is_leave = settings, is_off_leave(entries)
        self._markers = {normalize_key(task): _MARKERS[kind] for task, kind in kinds.items()}
        self._markers |= dict.fromkeys(map(normalize_key, settings.ignore_tasks), Marker.IGNORED)
        self._markers |= dict.fromkeys(map(normalize_key, settings.leave_codes), Marker.LEAVE)
        distinct = {entry.duties.text: entry for entry in entries}.values()
        self._tasks = {task for entry in distinct for task in split_tasks(entry)}
        self._affix_counts = Counter(key for task in self._tasks for key, _ in _split_affixes(task))
        marks = [task for task in self._tasks if normalize_key(task) in _DAY_OFF_MARKS]
        # A grid without an empty cell must mark its days off somehow.
        is_marked = not self._off_is_leave and len(marks) < len(self._tasks)
        if is_marked and not any(map(is_off, self._tasks)):
            self._markers = dict.fromkeys(map(normalize_key, marks), Marker.IGNORED) | self._markers

    def classify_task(self, task: str) -> Marker | None:
        """Return the marker for `task`, or None for a duty."""
        if (key := normalize_key(task)) in self._markers:
            return self._markers[key]
        stems = (
            stem
            for affix, stem in _split_affixes(task)
            if self._affix_counts[affix] >= _MIN_AFFIX_TASKS and not is_substitution(affix[1])
            if normalize_key(stem) not in _DUTY_STEMS
        )
        markers = (classify_task(t, self._settings, self._off_is_leave) for t in (task, *stems))
        return next(filter(None, markers), None)


def _split_affixes(task: str) -> Iterable[tuple[tuple[int, str], str]]:
    """Yield the first and the last word of `task`, each with its side and the remaining text."""
    for side, pattern in enumerate(_AFFIXES):
        if len(task) < 200 and (match := pattern.fullmatch(task)):
            yield (side, normalize_key(match["affix"])), match["stem"]
