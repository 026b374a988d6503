"""Selects the methods for a plan from the size and structure of its problem."""

from dataclasses import dataclass

from radshift.model.department import SolverSettings
from radshift.model.engine.search.options import has_many_options
from radshift.model.rules.formulation.program import LinearProgram


@dataclass(frozen=True)
class MethodSelectionParams:
    """The sizes up to which each method is used."""

    max_provable_choices: int = 8_000  # that the MIP may well prove, so that it gets a trial
    max_maximin_choices: int = 60_000  # up to which the MIP beats the search at a maximin objective
    max_mip_choices: int = 600_000  # up to which the MIP can be built at all
    short_period_days: int = 7  # too few for runs and rests to need an automaton


PARAMS = MethodSelectionParams()


@dataclass(frozen=True)
class MethodSelection:
    """The methods for one problem. With neither preference, the compiled search is the main one."""

    choice_count: int
    has_maximin: bool
    can_build_mip: bool
    tries_mip: bool  # at least for a trial
    prefers_mip: bool
    prefers_lns: bool  # to the compiled search


def select_methods(program: LinearProgram) -> MethodSelection:
    """Return the methods that suit `program`."""
    problem, choice_count = program.cells.problem, int(program.cells.choice_counts.sum())
    is_short_period = len(problem.days) <= PARAMS.short_period_days
    has_many_combinations = has_many_options(program.cells)
    has_maximin = any(term.spread is None for term in program.balance_terms)
    has_custom_solver = problem.department.solver != SolverSettings()
    can_build_mip = choice_count <= PARAMS.max_mip_choices
    is_provable = choice_count <= PARAMS.max_provable_choices and not has_many_combinations
    is_small_maximin = has_maximin and choice_count <= PARAMS.max_maximin_choices
    prefers_mip = is_small_maximin or (is_short_period and has_custom_solver and can_build_mip)
    return MethodSelection(
        choice_count,
        has_maximin,
        can_build_mip,
        tries_mip=prefers_mip or is_provable,
        prefers_mip=prefers_mip,
        prefers_lns=has_many_combinations or (is_short_period and not has_maximin),
    )
