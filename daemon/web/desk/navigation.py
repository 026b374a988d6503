"""Gives every page its visitor, and the sections that they may open."""

from flask import current_app, g, request

from radshift.daemon.web.desk.guard import can_access

SECTIONS = {
    "/desk": "Today",
    "/desk/grid": "Grid",
    "/desk/inbox": "Inbox",
    "/desk/leave": "Leave",
    "/desk/rounds": "Rounds",
    "/desk/year": "Year",
    "/desk/month": "My month",
    "/desk/messages": "Messages",
    "/desk/pay": "Pay",
    "/desk/import": "Import",
    "/desk/staff": "Staff",
    "/desk/duties": "Duties",
    "/desk/rules": "Rules",
    "/desk/settings": "Settings",
    "/desk/corrections": "Corrections",
}


def build_navigation_context() -> dict[str, object]:
    """Return the visitor, and `(label, url, is_current)` for each section open to them."""
    visitor = g.get("visitor")
    if visitor is None:
        return {"visitor": None, "sections": []}
    rules = current_app.url_map.iter_rules()
    paths = {
        rule.rule for rule in rules if rule.rule in SECTIONS and can_access(visitor, rule.endpoint)
    }
    current_path = "/".join(request.path.split("/")[:3])
    sections = [
        (label, request.script_root + path, path == current_path)
        for path, label in SECTIONS.items()
        if path in paths
    ]
    return {"visitor": visitor, "sections": sections}
