"""A short form of a department's year. `tests.benchmarks.year` runs 52 weeks of a real group."""

from datetime import date

from tests.support.year_journey import YearJourney

CALL_LAYER = """
[[duty]]
name = "Call"
start = 18:00:00
end = 22:00:00

[planning]
seconds = 2

[[planning.layer]]
name = "Call"
duties = ["Call"]
every = "quarter"
days_ahead = 3
"""


def test_weeks_of_layers_leave_sick_calls_swaps_and_staff_changes(create_harness):
    harness = create_harness(toml=CALL_LAYER, published=None, now="2027-04-02 08:00")
    journey = YearJourney(harness, date(2027, 4, 5), week_count=4)
    journey.run()
    expected = {"weeks": 4, "sick calls": 2, "swaps": 1, "hires": 1, "leavers": 1}
    assert {kind: journey.events[kind] for kind in expected} == expected
