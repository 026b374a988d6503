"""Drafts, their merging, and who could take a place."""

from dataclasses import replace
from datetime import date, timedelta
from random import Random

from radshift.model.alternatives.candidates import rank_candidates
from radshift.model.alternatives.edit_checker import EditChecker
from radshift.model.department import Department
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person, StaffRequest
from radshift.model.editing.draft import MAX_UNDO_DEPTH, CellLock, DraftEdit, ScheduleDraft
from radshift.model.editing.merge import rebase_draft
from radshift.model.problem import Problem
from radshift.model.rules.kinds.run import Run
from radshift.model.schedule import Assignment, Schedule
from radshift.storage.drafts import pack_edits, unpack_edits
from radshift.storage.keys import NameMap
from tests.support.mri.clinic import DAYS_ONLY, FRI, PUBLISHED, build_clinic_problem

MON, TUE, WED = DAYS = [date(2027, 1, 11) + timedelta(n) for n in range(3)]
IDS = {name: id for id, name in enumerate("ABCD", 1)}
CELLS = [Assignment(day, duty, name) for day in DAYS for duty in "XY" for name in IDS]
PLAIN = Department("", tuple(map(Person, IDS)), (Duty(name="X"), Duty(name="Y")))


def sample_assignments(random, maximum):
    return frozenset(random.sample(CELLS, random.randint(0, maximum)))


def test_undo_retraces_every_step_that_is_kept_also_after_storing():
    random = Random(0)
    draft = ScheduleDraft(Schedule(MON, WED, sample_assignments(random, 8)))
    states = []
    while len(states) < MAX_UNDO_DEPTH + 20:
        lock, unlock = (frozenset([CellLock(random.choice(DAYS), name="A")]) for _ in range(2))
        edited = draft.apply_edit(
            DraftEdit(sample_assignments(random, 3), sample_assignments(random, 6), lock, unlock)
        )
        states += [(draft.schedule, draft.net_edit.lock)] * (edited is not draft)
        draft = edited
    last = draft.schedule
    for state in reversed(states[-MAX_UNDO_DEPTH + 1 :]):
        draft = draft.undo()
        assert (draft.schedule, draft.net_edit.lock) == state
    names = {v: k for k, v in IDS.items()}
    draft = unpack_edits(pack_edits(draft, IDS, NameMap()), draft.base, names, NameMap())
    assert draft.undo().schedule == draft.base
    while draft.redo_stack:
        draft = draft.redo()
    assert draft.schedule == last


def test_a_merge_keeps_all_that_was_published_and_loses_no_edit():
    random = Random(1)
    for _ in range(300):
        base = Schedule(MON, WED, sample_assignments(random, 10))
        draft = ScheduleDraft(base).apply_edit(
            DraftEdit(sample_assignments(random, 3), sample_assignments(random, 8))
        )
        current = base.edited(sample_assignments(random, 3), sample_assignments(random, 8))
        merged = rebase_draft(draft, Problem(PLAIN, MON, WED, published=current))
        assigned = merged.schedule.assignments
        for cell in base.assignments ^ current.assignments:
            assert (cell in assigned) == (cell in current.assignments)
        assert draft.net_edit.add <= assigned.union(*(entry.add for entry in merged.conflicts))
        assert draft.net_edit.remove & assigned <= set().union(
            *(entry.remove for entry in merged.conflicts)
        )
        retained = merged.resolve_conflicts(merged.conflicts, reapply=True).schedule.assignments
        assert draft.net_edit.add <= retained and draft.net_edit.remove.isdisjoint(retained)


def build_crewed_problem(published):
    """Return a problem in which X and Y each need exactly three of the people A to L."""
    people = tuple(map(Person, "ABCDEFGHIJKL"))
    duties = (Duty(name="X", need=3), Duty(name="Y", need=3))
    return Problem(Department("", people, duties), MON, WED, published=published)


def sample_edit(random, schedule, day, names):
    """Return a replacement or swap on `day` between two of `names`."""
    first, second = random.sample(names, 2)
    pairs = [(first, second), (second, first)]
    moves = [(duty, old, new) for old, new in pairs for duty in schedule.duties_of(old, day)]
    return DraftEdit(
        frozenset(Assignment(day, duty, new) for duty, _, new in moves),
        frozenset(Assignment(day, duty, old) for duty, old, _ in moves),
    )


def sample_draft(random, base, names):
    draft = ScheduleDraft(base)
    for _ in range(4):
        draft = draft.apply_edit(sample_edit(random, draft.schedule, random.choice(DAYS), names))
    return draft


CREWED = Schedule(
    MON,
    WED,
    frozenset(
        Assignment(day, *pair) for day in DAYS for pair in zip("XXXYYY", "ABCDEF", strict=True)
    ),
)


def test_edits_of_different_people_both_survive_a_merge():
    random = Random(2)
    for _ in range(200):
        names = random.sample("ABCDEFGHIJKL", 12)
        ours, theirs = (sample_draft(random, CREWED, part) for part in (names[:6], names[6:]))
        merged = rebase_draft(ours, build_crewed_problem(theirs.schedule))
        assert merged.conflicts == ()
        assert merged.schedule == theirs.schedule.edited(ours.net_edit.add, ours.net_edit.remove)


def test_a_merge_double_books_nobody_and_a_choice_removes_only_what_it_names():
    random, conflict_count = Random(3), 0
    for _ in range(300):
        ours, theirs = (sample_draft(random, CREWED, "ABCDEFGH") for _ in range(2))
        merged = rebase_draft(ours, build_crewed_problem(theirs.schedule))
        schedule = merged.schedule
        assert all(len(schedule.duties_of(a.name, a.day)) == 1 for a in schedule.assignments)
        assert all(len(schedule.people_on(duty, day)) <= 3 for duty in "XY" for day in DAYS)
        for conflict in merged.conflicts:
            conflict_count += 1
            assert merged.resolve_conflicts([conflict], reapply=False).schedule == schedule
            kept = merged.resolve_conflicts([conflict], reapply=True).schedule
            assert schedule.assignments - kept.assignments <= conflict.remove | conflict.competing
            assert conflict.competing <= theirs.net_edit.add
    assert conflict_count > 100


def test_candidates_come_best_first_and_the_others_with_their_reason():
    able = ["Free", "Reluctant", "Tired", "Busy", "Away"]
    department = Department(
        "",
        (Person("Untrained"), *(Person(name, skills=frozenset(["x"])) for name in able[::-1])),
        (Duty(name="X", requires=("x",)), Duty(name="Y")),
        rules=(Run(name="One day of X", duties=("X",), max=1),),
        requests=(
            StaffRequest("Away", TUE, TUE, "leave"),
            StaffRequest("Reluctant", TUE, TUE, "avoid"),
        ),
    )
    assigned = frozenset([Assignment(MON, "X", "Tired"), Assignment(TUE, "Y", "Busy")])
    editor = EditChecker(Problem(department, MON, WED), Schedule(MON, WED, assigned))
    actual = {entry.name: entry for entry in rank_candidates(editor, Assignment(TUE, "X", ""))}
    assert list(actual)[:4] == able[:4]
    assert not actual["Reluctant"].objections and "avoid" in actual["Reluctant"].drawbacks[0]
    reasons = {"Tired": "One day", "Busy": "needed on Y", "Away": "Away", "Untrained": "qualified"}
    assert all(words in actual[name].objections[0] for name, words in reasons.items())


def test_mri_candidate_who_would_close_more_slots_is_not_recommended():
    problem = replace(build_clinic_problem(DAYS_ONLY), published=PUBLISHED)
    position = Assignment(FRI, "Y 08:00/09:00", "Ana")
    checker = EditChecker(problem, PUBLISHED.edited(remove=[position]))
    ranked = rank_candidates(checker, position._replace(name=""))
    assert [(entry.name, entry.patient_count) for entry in ranked[:1]] == [("Ana", 0)]

    # Without Cy, Ben runs X alone, so moving him closes its slots.
    schedule = PUBLISHED.edited(remove=[Assignment(FRI, "X 09:00/10:00", "Cy")])
    ranked = rank_candidates(EditChecker(problem, schedule), position._replace(name=""))
    (ben,) = (entry for entry in ranked if entry.name == "Ben")
    assert ben.patient_count > 0 and "lose their slot that day, instead of 0" in ben.objections[0]
