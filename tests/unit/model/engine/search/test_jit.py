"""The numba cache key of a kernel covers every source file that is compiled into it."""

import ast

import pytest

from radshift.model.engine.search import jit
from tests.support.paths import REPOSITORY

COMPILED_FILES = [
    path
    for path in sorted((REPOSITORY / "model").rglob("*.py"))
    if f"from {jit.__name__} import" in path.read_text(encoding="utf-8")
]


def list_compiled_imports(path):
    """Return the radshift modules whose names the compiled function bodies in `path` read."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    modules_by_name = {
        alias.asname or alias.name: node.module
        for node in tree.body
        if isinstance(node, ast.ImportFrom) and node.module.startswith("radshift.")
        for alias in node.names
    }
    return {
        modules_by_name[node.id]
        for function in tree.body
        if isinstance(function, ast.FunctionDef)
        if {"kernel", "inlined"}.intersection(map(ast.unparse, function.decorator_list))
        for statement in function.body
        for node in ast.walk(statement)
        if isinstance(node, ast.Name) and node.id in modules_by_name
    }


def test_compiled_code_uses_only_fingerprinted_packages():
    uses = {(path, module) for path in COMPILED_FILES for module in list_compiled_imports(path)}
    assert uses
    for path, module in uses:
        package = ".".join(["radshift", *path.relative_to(REPOSITORY).parent.parts])
        assert module.rpartition(".")[0] in (package, jit.__package__), path


@pytest.mark.parametrize("file_name", ["kernel.py", "constants.py"])
def test_fingerprint_changes_with_any_file_of_the_package(tmp_path, file_name):
    compute_fingerprint = jit._compute_fingerprint.__wrapped__  # without its cache
    (tmp_path / "kernel.py").write_text(f"from {jit.__name__} import kernel\n")
    (tmp_path / "constants.py").write_text("MAX_CHANGES = 256\n")
    original = compute_fingerprint(tmp_path)
    with (tmp_path / file_name).open("a") as file:
        file.write("MAX_CHANGES = 512\n")
    assert compute_fingerprint(tmp_path) != original
