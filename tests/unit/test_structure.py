"""The shape of the source tree, and the set-up steps of ./dev."""

import graphlib
import subprocess

import pytest
from harness.paths import BUILD, TOP

PRODUCT = ["backlight", "clients", "compositor", "config", "protocols", "renderer", "util"]


def symbols(path, flag):
    listing = subprocess.check_output(["nm", "--extern-only", "-j", flag, path], text=True)
    return set(listing.split())


@pytest.mark.parametrize(
    "library, folder",
    [
        ("compositor/libcompositor.a.p", "compositor/composition"),
        ("compositor/libcompositor.a.p", "compositor/input"),
        ("compositor/libcompositor.a.p", "compositor/shell"),
        ("compositor/libcompositor.a.p", "compositor/timing"),
        ("clients/libscript.a.p", "clients/scrim-client"),
    ],
)
def test_no_files_call_each_other_in_a_circle(library, folder):
    names = ["_".join(path.relative_to(TOP).parts[1:]) for path in (TOP / folder).rglob("*.c")]
    objects = [path for name in names if (path := BUILD / library / f"{name}.o").exists()]
    assert len(objects) >= len(names) - 1  # a main.c or a stand-in is in no library
    defined = {path.name: symbols(path, "--defined-only") for path in objects}
    used = {path.name: symbols(path, "--undefined-only") for path in objects}
    calls = {name: [other for other in defined if used[name] & defined[other]] for name in used}
    assert any(calls.values())
    graphlib.TopologicalSorter(calls).prepare()  # names the circle if there is one


def test_each_files_first_line_says_what_it_is_for():
    files = [path for folder in PRODUCT for path in (TOP / folder).rglob("*.[ch]")]
    assert files and not [path for path in files if not path.read_text().startswith("// ")]


def test_a_set_up_step_prints_one_line_and_on_failure_the_end_of_its_log(run, folder):
    script = f"""top=$PWD; . {TOP}/tools/environment.sh
        step Counting seq 1000; step Failing sh -c 'seq 2000 2100; exit 1'; echo went on"""
    result = run("bash", "-c", script)
    lines = result.stderr.splitlines()
    assert (result.returncode, result.stdout) == (1, "")
    assert lines[:2] == ["==> Counting", "==> Failing"] and lines[-2] == "2100" and len(lines) < 40
    assert ".build/setup.log" in lines[-1]
    assert "\n500\n" in (folder / ".build/setup.log").read_text()
