"""The five reference scenes, whose scripts check their own pixels."""

import json

import pytest
from harness.paths import SCENES

NAMES = ["wallpaper", "launcher", "window", "status", "navigation"]
TABLE = {
    "plain": (5, "device device device device device"),
    "short-of-planes": (4, "device device device no-plane no-plane"),
    "rounded-window": (5, "device device rounded device device"),
    "rounded-wallpaper": (5, "rounded sandwiched rounded device device"),
    "blurring-window": (5, "under-blur under-blur blur device device"),
}


@pytest.mark.parametrize("scene", TABLE)
def test_scene(start, renderer, scene):
    planes, decisions = TABLE[scene]
    scrim = start(
        f"1280x720@500,planes={planes}",
        renderer=renderer,
        config="[appearance]\nbackground = #232a36",
    )
    scrim.client((SCENES / f"{scene}.scrim").read_text())
    (output,) = json.loads(scrim.run("scrimctl", "--json", "layers").stdout)["outputs"]
    assert [(each["name"], each["composition"], each["reason"]) for each in output["layers"]] == [
        (name, "device", None) if decision == "device" else (name, "client", decision)
        for name, decision in zip(NAMES, decisions.split())
    ]
    assert output["layers"][2]["box"] == [440, 202, 400, 300]
    assert output["planes_used"] <= planes
    assert scrim.ctl("stats")["renderer"] == renderer


def test_brightness_scene(run):
    result = run("scrim", "--backend=headless", "--", "scrim-client", SCENES / "brightness.scrim")
    assert result.returncode == 0, result.stderr
