"""Planes never change the picture, and a partial repaint equals a full one.

`same-picture` compares the virtual display's own blend of its planes with a full, uncached,
all-client repaint.
"""

import pytest
from harness.pictures import PLANE_TOLERANCE, SCALED_TOLERANCE
from harness.random_scene import TRANSFORMS, RandomScene

WIDTH, HEIGHT = 200, 136
SCENES_EACH = 25
BLUE = "[appearance]\nbackground = #2040c0"


def play(scrim, client, scene, steps, tolerance):
    """Checks each frame of a scene, and returns their layer tables."""
    tables = []
    for script in [scene.begin(), *(scene.step() for _ in range(steps)), scene.end()]:
        client.run(f"{script}\nexpect same-picture {tolerance}")
        tables.append(scrim.output("layers"))
    return tables


def offloads(table):
    return any(layer["composition"] == "device" for layer in table["layers"])


@pytest.mark.parametrize("planes", range(1, 9))
def test_planes_show_the_all_client_picture(start, renderer, planes):
    scrim = start(f"{WIDTH}x{HEIGHT}@1000,planes={planes}", renderer=renderer)
    client = scrim.client()
    tables = []
    for number in range(SCENES_EACH):
        scene = RandomScene(f"{renderer} {planes} {number}", WIDTH, HEIGHT)
        tables += play(scrim, client, scene, 4, PLANE_TOLERANCE)
    if planes == 1:
        # Only a lone wallpaper can have the one plane.
        client.run("layer alone 0x0 pattern=1\nframe\nexpect layers alone:device")
        client.run("expect same-picture 0")
    else:
        assert sum(map(offloads, tables)) > len(tables) / 4
    assert max(table["planes_used"] for table in tables) <= planes


@pytest.mark.parametrize("scale", [1, 1.25, 1.5, 1.6, 2])
def test_every_scale_and_transform(start, renderer, scale):
    scrim = start(f"{WIDTH + 1}x{HEIGHT + 3}@1000,planes=6", renderer=renderer)
    client = scrim.client()
    offloaded = 0
    for transform in TRANSFORMS:
        scrim.ctl("output", "set", "HEADLESS-1", "scale", scale, "transform", transform)
        _, _, width, height = scrim.output("outputs")["box"]
        # With planes off, the panel shows nothing but what partial repaints have left.
        for planes, tolerance in [("off", 0), ("on", SCALED_TOLERANCE)]:
            scrim.ctl("planes", planes)
            seed = f"{renderer} {scale} {transform} {planes}"
            scene = RandomScene(seed, width, height, 0.5, 0.2, transform, video=0.2)
            offloaded += sum(map(offloads, play(scrim, client, scene, 12, tolerance)))
    assert offloaded > 10


@pytest.mark.parametrize("planes", [3, 4, 6, 8])
def test_video_beneath_holes(start, renderer, planes):
    scrim = start(f"{WIDTH}x{HEIGHT}@1000,planes={planes}", renderer=renderer, config=BLUE)
    client = scrim.client()
    tables = []
    for number in range(20):
        scene = RandomScene(f"holes {renderer} {planes} {number}", WIDTH, HEIGHT, 0.15, video=0.4)
        tables += play(scrim, client, scene, 9, PLANE_TOLERANCE)
    holes = [sum(layer["hole"] for layer in table["layers"]) for table in tables]
    assert sum(map(bool, holes)) > len(tables) / 5 and max(holes) >= min(planes - 2, 2)


def test_busy_translucent_layers_over_a_kept_picture(start, renderer):
    scrim = start(f"{WIDTH}x{HEIGHT}@1000,planes=1", renderer=renderer, config=BLUE)
    client = scrim.client()
    kept = 0
    for number in range(12):
        scene = RandomScene(f"still {renderer} {number}", WIDTH, HEIGHT, effects=0.0)
        animate = "on" if number % 2 else "30,30,20x20"
        client.run(scene.begin())
        client.run(f"layer busy 150x100 at=20,20 color=#80402060 radius=9 animate={animate}")
        client.run(f"set busy blur={0 if number % 3 else 12}\nframe 4")
        kept += scrim.ctl("stats")["cache_bytes"] > 0
        for _ in range(12):
            client.run(scene.step() + "\nexpect same-picture 0")
        client.run("destroy busy\n" + scene.end())
        assert scrim.ctl("stats")["cache_bytes"] == 0
    assert kept >= 6


EVERYTHING = "opacity=on,rotation=on,solid=on,formats=argb8888+xrgb8888+abgr8888+nv12"


@pytest.mark.parametrize(
    "display",
    [
        "planes=8",
        "planes=3,underlay=on",
        "planes=5,shm=copy",
        "planes=3,shm=copy,zpos=off",
        "planes=4,shm=copy,underlay=on,blend=off",
    ],
)
def test_every_kind_of_layer_on_displays_that_can_show_it(start, renderer, display):
    config = BLUE + "\n[composition]\noffload-busy = on\nbusy-rate = 0"
    scrim = start(f"{WIDTH}x{HEIGHT}@1000,{EVERYTHING},{display}", renderer=renderer, config=config)
    client = scrim.client()
    shown, holes = set(), 0
    for number in range(24):
        scene = RandomScene(f"kinds {display} {number}", WIDTH, HEIGHT, 0.1, kinds=0.7, most=4)
        for table in play(scrim, client, scene, 6, PLANE_TOLERANCE):
            on_planes = [layer for layer in table["layers"] if layer["composition"] == "device"]
            shown |= {scene.rare.get(layer["name"]) for layer in on_planes}
            holes += any(layer["hole"] for layer in on_planes)
    assert shown >= {"transform", "nv12", "rounded", "shadow"} and holes > 5
    assert shown >= {"opacity", "solid"} or display != "planes=8"
    assert scrim.stats()["copied_pixels"] > 0 or "copy" not in display
    assert not scrim.stats()["failed_commits"]
