"""Finds the one extra qualification that would remove the most weak points."""

from dataclasses import dataclass, replace
from itertools import takewhile

from radshift.model.alternatives.parameters import PARAMS
from radshift.model.analysis.absence_simulation import (
    SimulatedAbsence,
    build_simulators,
    simulate_full_repair,
)
from radshift.model.department.formatting import format_count
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.repair.substitutes import ExtraSkill, find_vacancies
from radshift.model.problem import Problem


@dataclass(frozen=True)
class TrainingSuggestion:
    """A skill for one person, and how many weak points it would remove."""

    name: str
    skill: str
    covered_count: int  # sick calls that could then be covered

    @property
    def text(self) -> str:
        return (
            f"If {self.name} were qualified for {self.skill}, "
            f"{format_count(self.covered_count, 'more sick call')} could be covered."
        )


def find_best_training(
    problem: Problem, weak_results: list[SimulatedAbsence], deadline: Deadline
) -> TrainingSuggestion | None:
    """Return the extra skill that would cover the most of `weak_results`, if any would.

    Chains of substitutes rank the candidates. Full repairs then try what the chains leave open.
    """
    if not weak_results or deadline.is_expired() or not (candidates := _list_extra_skills(problem)):
        return None
    covered_counts = dict.fromkeys(candidates, 0)
    unresolved: dict[ExtraSkill, list[SimulatedAbsence]] = {
        extra_skill: [] for extra_skill in candidates
    }
    simulators = build_simulators(problem, ((result.day, result.name) for result in weak_results))
    for result, simulator in zip(weak_results, simulators, strict=True):
        if deadline.is_expired():
            break
        search = simulator.exact_substitute_search
        open_duties = find_vacancies(problem, result.name, result.day)
        # Chains model the duties' own requirements, but not booked slots or minimums over several.
        is_chain_exact = not result.closed_slot_count and not any(gap.rule for gap in result.gaps)
        duties = [
            problem.department.duties_by_name[duty]
            for duty in (open_duties if is_chain_exact else result.duties)
        ]
        required_skills = {skill for duty in duties for skill in duty.requires}
        search.is_likely_uncoverable(result.name)  # records its dead ends as a side effect
        for extra_skill in takewhile(lambda _: not deadline.is_expired(), candidates):
            name, skill = extra_skill
            if name == result.name or problem.time_off.is_away(name, result.day):
                continue
            may_help = is_chain_exact and search.is_skill_useful(extra_skill)
            if may_help and search.find_chain(result.name, extra_skill) is not None:
                covered_counts[extra_skill] += 1
            elif skill in required_skills:
                unresolved[extra_skill].append(result)

    deadline = deadline.with_timeout(PARAMS.training_seconds)
    max_covered_count = max(covered_counts.values())
    for extra_skill in sorted(candidates, key=lambda t: (-covered_counts[t], -len(unresolved[t]))):
        if deadline.is_expired():
            break
        if covered_counts[extra_skill] + len(unresolved[extra_skill]) <= max_covered_count:
            continue
        trained = _with_skill(problem, *extra_skill)
        for index, result in enumerate(unresolved[extra_skill]):
            upper_bound = covered_counts[extra_skill] + len(unresolved[extra_skill]) - index
            if upper_bound <= max_covered_count or deadline.is_expired():
                break
            repaired = simulate_full_repair(trained, result.name, result.day, deadline.to_budget())
            covered_counts[extra_skill] += repaired is not None and not repaired.loses_coverage
            max_covered_count = max(max_covered_count, covered_counts[extra_skill])
    best = max(candidates, key=covered_counts.__getitem__)
    return TrainingSuggestion(*best, covered_counts[best]) if covered_counts[best] else None


def _list_extra_skills(problem: Problem) -> list[ExtraSkill]:
    """Return each (name, skill) where that skill is all the person lacks for some duty."""
    requirements = {duty.requires for duty in problem.department.duties if not duty.pinned_only}
    return sorted(
        {
            (person.name, min(missing_skills))
            for person in problem.department.people
            for required in requirements
            if len(missing_skills := set(required) - person.skills - person.groups) == 1
        }
    )


def _with_skill(problem: Problem, name: str, skill: str) -> Problem:
    department = problem.department
    people = tuple(p.with_skill(skill) if p.name == name else p for p in department.people)
    return replace(problem, department=replace(department, people=people))
