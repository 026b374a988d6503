"""The page on which a chief arranges the closure order. The set-up form checks and saves it."""

from flask import render_template

from radshift.daemon.web.desk.blueprint import Route, begin_visitor_read
from radshift.daemon.web.desk.worker import run_in_worker


@run_in_worker
def show_closure_order() -> str:
    with begin_visitor_read() as (uow, _):
        department = uow.config.department
    order, duties = department.closure.order, department.duties
    names = {duty.name: duty.short_name or duty.name for duty in duties}
    tags = dict.fromkeys(tag for duty in duties for tag in duty.tags if tag not in names)
    return render_template(
        "closure_order.html",
        order=order,
        other_duties=[label for label in names if label not in order],
        other_tags=[tag for tag in tags if tag not in order],
        listed_duties=department.closure_ranks,
        names=names,
        members={tag: [names[d.name] for d in duties if tag in d.tags] for tag in tags},
    )


DESK_ROUTES = (Route("/closure-order", show_closure_order),)
