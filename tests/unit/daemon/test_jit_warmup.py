"""The compiler in the background: one at a time, and only until it has finished once."""

import sys

from radshift.daemon import jit_warmup


def test_one_compiler_runs_at_a_time_and_a_killed_one_is_started_again(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    for _ in range(2):
        with jit_warmup.compile_in_background() as child:
            second = jit_warmup.compile_in_background()
            child.kill()
        assert second is None


def test_none_is_started_after_one_has_finished_until_something_changes(tmp_path, monkeypatch):
    # The real module in a real process, with only the half minute of compiling left out.
    python = tmp_path / "python"
    python.write_text(
        f"#!{sys.executable}\n"
        "import os, runpy, sys, types\n"
        "solve = sys.modules['radshift.model.solve'] = types.ModuleType('solve')\n"
        "solve.compile_kernels = lambda: None\n"
        "os.nice = lambda _: 0\n"
        "runpy.run_module(sys.argv[-1], run_name='__main__')\n"
    )
    python.chmod(0o700)
    monkeypatch.setattr(sys, "executable", str(python))
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    assert jit_warmup.compile_in_background().wait() == 0
    assert jit_warmup.compile_in_background() is None
    monkeypatch.setattr(sys, "version", "a later one")
    assert jit_warmup.compile_in_background().wait() == 0
