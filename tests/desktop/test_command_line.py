"""scrim, scrimctl and scrim-client as a script sees them."""

import json
import subprocess

import pytest
from harness.paths import TOP
from harness.pictures import difference, load


def test_the_command_runs_inside_and_gives_its_status(run):
    script = 'test -S "$XDG_RUNTIME_DIR/$WAYLAND_DISPLAY" && echo "$WAYLAND_DISPLAY"; exit 7'
    result = run("scrim", "--backend=headless", "--socket=named", "--", "sh", "-c", script)
    assert (result.returncode, result.stdout, result.stderr) == (7, "named\n", "")


def test_a_command_that_is_killed_or_missing(run):
    assert run("scrim", "--backend=headless", "--", "sh", "-c", "kill $$").returncode == 143
    result = run("scrim", "--backend=headless", "--", "no-such-program")
    assert result.returncode == 127 and "cannot run no-such-program" in result.stderr


def test_headless_makes_and_removes_a_runtime_folder(run, folder):
    script = 'scrimctl sync && echo "$XDG_RUNTIME_DIR"'
    environment = {"XDG_RUNTIME_DIR": None, "TMPDIR": str(folder)}
    result = run("scrim", "--backend=headless", "--", "sh", "-c", script, environment=environment)
    assert result.returncode == 0 and result.stdout.startswith(f"{folder}/scrim-")
    assert not list(folder.glob("scrim-*"))


@pytest.mark.parametrize(
    "flags, message",
    [
        ("--backend vulkan", "'vulkan' is not one of: auto, drm"),
        ("--display 640", "'640' is not a size"),
        ("--display 640x480,planes=0", "'0' is not a whole number from 1 to 16"),
        ("--display 640x480,plane=2", "the option 'plane' is not one of: planes"),
        ("foot", "a command to run goes after --"),
    ],
)
def test_bad_flags(run, flags, message):
    result = run("scrim", *flags.split())
    assert result.returncode == 2 and message in result.stderr


@pytest.mark.parametrize(
    "flags, environment, message",
    [
        ("--backend=wayland", {}, "cannot reach a Wayland desktop"),
        ("--backend=x11", {}, "cannot reach an X server"),
        ("--backend=drm", {"LIBSEAT_BACKEND": "none"}, "cannot get a seat"),
        ("--backend=drm", {"XDG_RUNTIME_DIR": None}, "XDG_RUNTIME_DIR is not set"),
        (
            "--backend=headless --renderer=gles2",
            {"__EGL_VENDOR_LIBRARY_FILENAMES": "none.json"},
            "cannot start the gles2 renderer",
        ),
    ],
)
def test_what_was_asked_for_by_name_never_falls_back(run, flags, environment, message):
    result = run("scrim", *flags.split(), "--", "true", environment=environment)
    assert result.returncode == 1 and message in result.stderr


def test_check_finds_the_users_config_and_then_the_systems(run, folder):
    assert run("scrim", "--check").returncode == 0
    for place in ["system", ".config"]:
        path = folder / place / "scrim/scrim.ini"
        path.parent.mkdir(parents=True)
        path.write_text("[appearance]\ncorner-radius = -1\n")
        result = run("scrim", "--check")
        assert result.returncode == 1 and result.stderr.startswith(f"{path}:2: corner-radius: ")
    path.write_text("[appearance]\ncorner-radius = 4\n")
    assert run("scrim", "--check").returncode == 0
    assert run("scrim", "--check", "-c", "none.ini").returncode == 1


def test_the_default_display(start):
    output = start(flags=["--backend=headless"]).output("layers")
    assert (output["name"], output["planes"]) == ("HEADLESS-1", 4)


def test_screenshots_are_png_files(scrim):
    scrim.client("window w 200x100 pattern=1\nframe")
    scrim.run("scrimctl", "screenshot", "composed.png")
    scrim.run("scrimctl", "screenshot", "--panel", "panel.png")
    assert difference(load(scrim.folder / "composed.png"), scrim.picture()) == 0
    assert difference(load(scrim.folder / "panel.png"), scrim.panel()) == 0


@pytest.mark.parametrize(
    "command, message",
    [
        ("layerz", "did you mean 'layers'?"),
        ("planes maybe", "usage: planes off|on|toggle"),
        ("brightness set 140%", "'140%' is not a level"),
        ("layers --output DP-9", "there is no output called 'DP-9'"),
        ("screenshot", "the file is missing"),
        ("screenshot none/a.png", "cannot write none/a.png"),
        ("window close", "no window has the focus"),
    ],
)
def test_scrimctl_errors(scrim, command, message):
    result = scrim.run("scrimctl", *command.split(), check=False)
    assert (result.returncode, result.stdout) == (1, "") and message in result.stderr


def test_scrimctl_without_a_compositor(run):
    result = run("scrimctl", "layers")
    assert result.returncode == 1 and "cannot reach Scrim" in result.stderr


def test_client_text_stays_text(scrim):
    scrim.client("window w 50x50 app-id='a\"\\\x1b[31m\u009b\udcff\u00e9'\nframe")
    table = scrim.run("scrimctl", "layers").stdout
    assert 'a"\\\\x1b[31m\\xc2\\x9b\ufffd\u00e9  surface' in table
    text = scrim.run("scrimctl", "--json", "layers").stdout
    assert text.isascii() and "\x1b" not in text
    assert json.loads(text)["outputs"][0]["layers"][0]["name"] == 'a"\\\x1b[31m\u009b\ufffd\u00e9'


def test_watch_streams_json_lines(scrim):
    watch = scrim.spawn("scrimctl", "watch", "frames", stdout=subprocess.PIPE, text=True)
    scrim.client().send("window w 50x50 animate=on\nframe 1000000")
    event = json.loads(watch.stdout.readline())
    assert event["event"] in ("frame", "window")


@pytest.mark.parametrize(
    "line, message",
    [
        ("expect pixel 320,240 #00ff00", "expected pixel 320,240 #00ff00, but found #ff0000"),
        ("expect layer w device", "expected layer w device, but found rounded"),
        ("expect brightness w active", "expected brightness w active, but found unknown 0"),
        ("expect error wl_shm 1", "expected error wl_shm 1, but found no error"),
        ("wait layer w hidden", "expected layer w hidden, but found rounded"),
        ("ctl planes tint on\nexpect same-picture", "but found a difference of"),
        ("set w colour=#000000", "there is no property 'colour'; did you mean 'color'?"),
        ("set w brightness=99999", "protocol error scrim_brightness_v1 0"),
        ("fill w", "the statement is written: fill NAME X,Y,WxH COLOR"),
    ],
)
def test_a_failed_script_names_the_line_and_both_values(scrim, line, message):
    script = f"# a comment\nwindow w 50x50 color=#ff0000\nframe\n{line}\n"
    (scrim.folder / "a.scrim").write_text(script)
    timeout = "--timeout=2" if line.startswith("wait") else "--timeout=60"
    result = scrim.run("scrim-client", timeout, "a.scrim", check=False)
    assert result.returncode == 1
    assert result.stderr.startswith(f"a.scrim:{script.count(chr(10))}: ")
    assert message in result.stderr


@pytest.mark.parametrize(
    "words, expected",
    [
        ("scrimctl brightness re", "reclaim"),
        ("scrimctl window snap l", "left"),
        ("scrim --back", "--backend"),
    ],
)
def test_bash_completion(scrim, words, expected):
    program, *_, last = words.split()
    script = f"""
        . {TOP}/clients/completions/{program}.bash
        COMP_WORDS=({words}) COMP_CWORD={len(words.split()) - 1}
        _{program} {program} {last} {words.split()[-2]}
        echo "${{COMPREPLY[@]}}"
    """
    assert scrim.run("bash", "-c", script).stdout.split() == [expected]
