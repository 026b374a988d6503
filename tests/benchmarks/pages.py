"""Time and size of the page, the workbook and the feeds, from a week to a large year.

python -m tests.benchmarks.pages
"""

from dataclasses import replace
from datetime import UTC, datetime
from time import process_time

from radshift.model.problem.work_timeline import build_timeline
from radshift.templates.html.pages.schedule import render_schedule_page
from radshift.templates.icalendar.feeds import build_calendar_feed
from radshift.templates.spreadsheets.schedule import build_schedule_workbook
from tests.support.report_factories import build_random_schedule, generate_names

SIZES = [(42, 33, 5), (36, 14, 91), (250, 150, 36), (250, 150, 365)]


def build_feed(problem, schedule, name=None):
    timeline, now = build_timeline(problem, schedule), datetime.now(UTC)
    return build_calendar_feed(
        problem.department, [schedule], timeline, key="k", now=now, name=name
    )


MAKERS = {
    "page": lambda problem, schedule: render_schedule_page(problem, schedule).encode(),
    "workbook": build_schedule_workbook,
    "one person's feed": lambda problem, schedule: build_feed(
        problem, schedule, generate_names(1)[0]
    ),
    "department's feed": build_feed,
}


def main():
    print("| People x duties x days | What | CPU seconds | kB |\n|---|---|---|---|")
    for make in MAKERS.values():  # compiles the templates
        make(*build_random_schedule(generate_names(2), ["Day"], 2))
    for people, duties, days in SIZES:
        problem, schedule = build_random_schedule(
            generate_names(people), [f"Duty {n}" for n in range(duties)], days
        )
        for description, make in MAKERS.items():
            started = process_time()
            size = len(make(replace(problem), replace(schedule)))  # copies have nothing cached
            seconds = process_time() - started
            print(
                f"| {people} x {duties} x {days} | {description} | {seconds:.2f} | "
                f"{size / 1000:,.0f} |"
            )


if __name__ == "__main__":
    main()
