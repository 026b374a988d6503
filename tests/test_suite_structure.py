"""The test suite's own layout: shared code is in tests/support, and unit tests mirror packages."""

import ast

from tests.support.paths import REPOSITORY, TESTS


def list_imported_names(path):
    """Return the dotted name of everything that the module at `path` imports."""
    names = []
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            package = path.relative_to(REPOSITORY).parts[: -node.level] if node.level else ()
            module = ".".join(filter(None, [*package, node.module]))
            names += [f"{module}.{alias.name}" for alias in node.names]
    return names


def is_in_test_module(dotted_name):
    root, *parts = dotted_name.split(".")
    return root == "tests" and any(part.startswith(("test_", "conftest")) for part in parts)


def test_no_module_imports_a_test_module():
    violations = [
        f"{path.relative_to(REPOSITORY)} imports {name}"
        for path in TESTS.rglob("*.py")
        for name in list_imported_names(path)
        if is_in_test_module(name)
    ]
    assert violations == [], "move the shared code to tests/support"


def test_every_unit_test_directory_mirrors_a_package():
    unit_directory = TESTS / "unit"
    packages = {path.parent.relative_to(unit_directory) for path in unit_directory.rglob("*.py")}
    assert {package for package in packages if not (REPOSITORY / package).is_dir()} == set()
