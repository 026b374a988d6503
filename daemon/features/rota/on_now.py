"""The command that shows who is on duty now."""

from collections.abc import Sequence

from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.links import get_schedule_url
from radshift.daemon.core.problem_loader import list_on_duty
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.department.duty import Duty
from radshift.model.department.formatting import format_list
from radshift.model.messages.base import Answer, CommandRejectedError
from radshift.model.messages.rota import OnNow, ShowNow
from radshift.storage.tables import PersonRow


def show_now(command: ShowNow, uow: UnitOfWork, actor: PersonRow) -> Answer:
    duties = list_on_duty(uow, uow.now)
    if command.duty.strip():
        names = {
            duty.name for duty in _find_matching_duties(uow.config.department.duties, command.duty)
        }
        duties = [entry for entry in duties if entry.duty.name in names]
    return OnNow(uow.local_now, duties, get_schedule_url(uow, uow.today, actor))


def _find_matching_duties(duties: Sequence[Duty], text: str) -> list[Duty]:
    """Return the `duties` in which each word of `text` is a prefix of a name word or a tag."""

    def is_match(duty: Duty) -> bool:
        words = " ".join((duty.name, *duty.tags)).casefold().split()
        return all(
            any(word.startswith(prefix) for word in words) for prefix in text.casefold().split()
        )

    exact = [duty for duty in duties if duty.name.casefold().split() == text.casefold().split()]
    if matching := exact or list(filter(is_match, duties)):
        return matching
    names = format_list((duty.name for duty in duties), max_items=20, conjunction="or")
    raise CommandRejectedError(f"No duty is called that. Type /rota now alone, or with {names}.")


HANDLERS = Handlers(commands=(show_now,))
