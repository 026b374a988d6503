"""The solver backends load their heavy modules only when they need them."""

import subprocess
import sys

import pytest

ENGINE = "radshift.model.engine"


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("pass", {f"{ENGINE}.roster.repair"}),
        (
            "solve.warm_up()",
            {f"{ENGINE}.roster.repair", f"{ENGINE}.roster.plan", f"{ENGINE}.mri.repair"},
        ),
    ],
)
def test_backend_modules_are_imported_on_first_use(statement, expected):
    script = f"import sys; from radshift.model import solve; {statement}; print(*sys.modules)"
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    entry_modules = {
        f"{ENGINE}.{backend}.{name}"
        for backend in ("roster", "mri")
        for name in ("plan", "repair", "conflict")
    }
    assert entry_modules.intersection(output.split()) == expected
