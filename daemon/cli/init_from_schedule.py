"""Runs `radshift init --schedule`, which infers a department from an existing schedule."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from radshift.config.errors import InvalidInputError
from radshift.config.folder import load_config
from radshift.config.importers.import_summary import format_import_summary
from radshift.config.importers.mapping import ImportMapping
from radshift.config.inference.reading import Reading, infer_department_files, read_export
from radshift.config.inference.sample import Sample
from radshift.config.inference.staff_lists import StaffList, read_staff_list
from radshift.config.io.files import read_bytes
from radshift.config.io.markers import Marker
from radshift.config.writing.files import create_directory
from radshift.daemon.cli.import_questions import Attempt, resolve_questions
from radshift.daemon.cli.output.terminal import format_section
from radshift.daemon.cli.problems import print_notes
from radshift.daemon.cli.reading_options import (
    add_option_hints,
    build_file_settings,
    load_mapping,
    parse_holiday_region,
)
from radshift.model.department import Department


def init_from_schedule(
    directory: Path,
    schedule: Path,
    staff: Path | None,
    options: Mapping[str, object],
    holidays: str | None,
    mapping_file: Path | None,
) -> None:
    """Write the inferred configuration, and print what was guessed and what to review."""
    settings, data = build_file_settings(options), read_bytes(schedule)
    overrides = {**options, "holidays": parse_holiday_region(holidays)}
    initial = load_mapping(mapping_file, ImportMapping(), data, overrides)
    with add_option_hints():
        staff_list = (
            read_staff_list(staff.name, read_bytes(staff), initial.override_settings(settings))
            if staff
            else StaffList()
        )

    def attempt_reading(mapping: ImportMapping) -> Attempt[Reading]:
        reading = read_export(schedule.name, data, mapping, staff_list, settings)
        if reading.errors:
            raise InvalidInputError(*reading.errors)
        return Attempt(reading, reading.mapping, reading.questions)

    reading, _ = resolve_questions(attempt_reading, initial)
    sample = reading.sample
    history = sample.history
    print_notes(history.notes)
    print(format_import_summary(history.layout, history.first, history.last, history.assignments))
    files = infer_department_files(reading, staff_list)
    create_directory(directory, files)
    print(f"Wrote {', '.join(files)} to {directory}.")
    print("It is a draft: the top of department.toml lists what to review.")
    try:
        config = load_config(files)
    except InvalidInputError as error:
        print(*format_section("Mend these first", str(error).splitlines()), sep="\n")
        return
    assumptions = [
        f"{question.text[0].upper()}{question.text[1:]} Assumed: {question.options[0].label}."
        for question in reading.questions
    ]
    if assumptions:
        print(*format_section("Review these first, in department.toml", assumptions), "", sep="\n")
    print_notes(config.notes)
    department = config.department
    print(f"People: {len(department.people)}. Duties: {', '.join(department.duties_by_name)}.")
    print(*_format_guesses(sample), *_format_inferred_settings(department), sep="\n")
    if staff and (
        unlisted := [name for name in department.people_by_name if name not in staff_list.cells]
    ):
        print(f"On the schedule but not in {staff.name}, so added: {'; '.join(unlisted)}.")
    if idle := [person.name for person in department.people if not person.skills]:
        print(f"With no duty on the schedule, so they need Skills: {'; '.join(idle)}.")


def _format_guesses(sample: Sample) -> Iterator[str]:
    """Yield lines on what was read as neither a duty nor a colleague, for the user to check."""
    history = sample.history
    for marker, description in (
        (Marker.LEAVE, "leave"),
        (Marker.REST, "rest, not work"),
        (Marker.IGNORED, "a day off, or ignored"),
        (Marker.RESTRICTION, "restrictions, not work"),
    ):
        if tasks := sorted(
            task for task, task_marker in history.markers.items() if task_marker is marker
        ):
            yield f"Read as {description}: {'; '.join(tasks)}."
    if history.outside_help:
        yield f"Outside help, never called in: {'; '.join(sorted(history.outside_help))}."
    if outsourced := sorted(sample.outsourced):
        yield f"Done only by outside help, so not needed until booked: {'; '.join(outsourced)}."
    if closed := sample.closings:
        closings_text = "; ".join(f"{duty} (last on {day})" for duty, day in closed.items())
        yield f"Stopped, so no longer needed: {closings_text}."
    if history.open_positions:
        yield f"Places that the schedule leaves open: {history.open_positions.total()}."


def _format_inferred_settings(department: Department) -> Iterator[str]:
    """Yield lines on the holidays, who joined or left, and the rules, for the user to check."""
    calendar = department.calendar
    if calendar.holidays:
        has_exceptions = calendar.not_holidays or calendar.worked_holidays
        exception_text = ", but for those that it works through" if has_exceptions else ""
        yield f"Weekday duties close on the holidays of {calendar.holidays}{exception_text}."
    else:
        yield "No country's holidays are set: add holidays under [calendar], or give --holidays."
    if joined := [
        f"{person.name} on {person.start}" for person in department.people if person.start
    ]:
        yield f"Joined: {'; '.join(joined)}."
    if departed := [f"{person.name} on {person.end}" for person in department.people if person.end]:
        yield f"Left, so not planned: {'; '.join(departed)}. If not, empty End in staff.csv."
    rules = [
        f"{rule.name}{' (hard)' if rule.penalty is None and not rule.is_objective else ''}"
        for rule in department.rules
    ]
    yield from format_section("Rules, whose evidence is in department.toml", rules)
    yield ""
