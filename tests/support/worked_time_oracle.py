"""Who works when, counted in ten-minute slots. It imports nothing from radshift.

Its inputs are the actions that a test performed, and the stored assignments and shift segments.
People and duties are identified by their first names, whatever they are renamed to.
"""

from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

ZONE = ZoneInfo("America/Chicago")
SLOT_SECONDS = 600
SLOTS_PER_HOUR = 6
WHOLE_DAY = 0, 24


def to_slot(instant):
    return int(instant.timestamp()) // SLOT_SECONDS


def list_slots(start, end):
    return set(range(to_slot(start), to_slot(end)))


def list_clock_slots(day, hours):
    """Return the slots between two wall-clock `hours`. An end before the start is a day later."""
    start, end = hours
    midnight = datetime.combine(day, time(), ZONE)
    return list_slots(*(midnight + timedelta(hours=h) for h in (start, end + 24 * (end < start))))


@dataclass
class SickCall:
    name: str
    day: date
    hours: tuple
    reported: datetime
    returned: datetime | None = None

    def list_lost_slots(self, duty_slots):
        """Return those of `duty_slots` that this call takes."""
        overlap = duty_slots & list_clock_slots(self.day, self.hours)
        reported = to_slot(self.reported)
        if not overlap:
            return set()
        is_overnight = bool(duty_slots & list_clock_slots(self.day, (0, 5))) or bool(
            duty_slots & list_clock_slots(self.day, (23, 24))
        )
        is_lost_whole = is_overnight and reported <= min(duty_slots)
        first = min(duty_slots) if is_lost_whole else max(reported, min(overlap))
        end = to_slot(self.returned) if self.returned else max(duty_slots) + 1
        return {slot for slot in duty_slots if first <= slot < end}


@dataclass
class Oracle:
    hours: dict  # by (day, duty)
    sick_calls: dict = field(default_factory=dict)  # by absence id
    leave: dict = field(default_factory=dict)  # (name, day, hours) by request id
    assignments: set = field(default_factory=set)  # (day, duty, name)
    segments: dict = field(default_factory=dict)  # the slots of each (day, duty, name) handed over
    declined: dict = field(default_factory=dict)  # the slots assigned before each declined move

    def change_hours(self, duty, hours, now):
        """Apply `hours` to each run of `duty` that has not started by `now`."""
        for day, duty_name in self.hours:
            if duty_name == duty and min(self.list_duty_slots(day, duty)) >= to_slot(now):
                self.hours[day, duty] = hours

    def list_duty_slots(self, day, duty):
        return list_clock_slots(day, self.hours[day, duty])

    def is_sick(self, day, duty, name):
        """Whether a sick call that still stands takes any of the duty. Leave comes first."""
        if (name, day, WHOLE_DAY) in self.leave.values():
            return False
        calls = (c for c in self.sick_calls.values() if c.name == name and not c.returned)
        return any(call.list_lost_slots(self.list_duty_slots(day, duty)) for call in calls)

    def compute_timeline(self):
        """Return the slots of each (day, duty, name) that has any."""
        timeline = {}
        for key in self.assignments | self.segments.keys():
            day, duty, name = key
            duty_slots = self.list_duty_slots(day, duty)
            slots = set(self.segments.get(key, duty_slots))
            if key in self.assignments and key in self.declined:
                slots = set(self.declined[key])
            for call in self.sick_calls.values():
                if call.name == name:
                    slots -= call.list_lost_slots(duty_slots)
            for person, leave_day, hours in self.leave.values():
                if person == name and (leave_day, hours) == (day, WHOLE_DAY):
                    slots = set()
                elif person == name:
                    slots -= list_clock_slots(leave_day, hours)
            if slots:
                timeline[key] = slots
        return timeline
