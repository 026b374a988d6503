"""Writes a command's output directory."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from radshift.config.actuals.absences import ABSENCES_FILE, serialize_absences
from radshift.config.schedules import GRID_FILE, SCHEDULE_FILE, build_schedule_files
from radshift.config.writing.files import write_files
from radshift.model.schedule import Change
from radshift.templates.html.pages.schedule import render_report_page
from radshift.templates.report import Report


def write_output(
    output_directory: Path, files: Mapping[str, bytes], lines: Iterable[str] = ()
) -> None:
    """Write the files and then print the lines, so a closed pipe can't lose the files."""
    # Files left from an earlier schedule must not be read as part of this one.
    write_files(
        output_directory, files, remove=(GRID_FILE, ABSENCES_FILE) if SCHEDULE_FILE in files else ()
    )
    print(*lines, f"\nWrote {', '.join(files)} to {output_directory}.", sep="\n")
    if SCHEDULE_FILE not in files and (output_directory / SCHEDULE_FILE).exists():
        print(f"The {SCHEDULE_FILE} there is from an earlier run.")


def build_report_files(report: Report, changes: Sequence[Change] | None = None) -> dict[str, bytes]:
    """Return schedule.csv, its page, and absences.csv if anyone was out, by name.

    The page marks `changes`, by default the report's own.
    """
    files = build_schedule_files(report.schedule, report.score.gaps)
    files["schedule.html"] = render_report_page(report, changes=changes).encode()
    if report.problem.time_off.absence_hours:
        files[ABSENCES_FILE] = serialize_absences(report.problem)
    return files
