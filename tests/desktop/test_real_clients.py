"""foot, swaybg, mpv and grim: headless, and nested in sway."""

import re

import numpy as np
from harness.pictures import PLANE_TOLERANCE, crop, difference, load, matches
from PIL import Image

WALLPAPER, TERMINAL = "#204060", "#301010"
QUARTERS = ["#e00000", "#00e000", "#0000e0", "#e0e000"]


def quarters(video):
    height, width, _ = video.shape
    return [video[height * y // 4, width * x // 4] for y in (1, 3) for x in (1, 3)]


def show_programs(scrim):
    frame = Image.new("RGB", (320, 180))
    for i, color in enumerate(QUARTERS):
        frame.paste(color, (i % 2 * 160, i // 2 * 90, i % 2 * 160 + 160, i // 2 * 90 + 90))
    frame.save(scrim.folder / "frame.png")
    Image.new("RGB", (800, 600), WALLPAPER).save(scrim.folder / "wallpaper.png")
    scrim.spawn("swaybg", "-i", "wallpaper.png")
    scrim.spawn(
        *("foot", "-w", "360x240", "-o", f"colors.background={TERMINAL[1:]}"),
        *("-o", "colors.foreground=ffffff", "sh", "-c", "echo Scrim; exec sleep 600"),
    )
    scrim.wait(lambda: scrim.window("foot"))
    scrim.ctl("window", "move", "30,300", "--app-id", "foot")
    scrim.spawn("mpv", "--no-config", "--vo=wlshm", "--no-osc", "--pause", "frame.png")
    scrim.wait(lambda: scrim.window("mpv"))
    scrim.ctl("window", "move", "440,60", "--app-id", "mpv")
    scrim.wait(lambda: shows_programs(scrim, scrim.picture()))


def shows_programs(scrim, picture):
    x, y, _, height = box = scrim.window("foot")["box"]
    terminal = crop(picture, box)
    video = crop(picture, scrim.window("mpv")["box"])
    return (
        matches(picture[:20], WALLPAPER).all()
        and matches(terminal, TERMINAL).mean() > 0.7
        and (terminal[:60, 4:60].min(axis=-1) > 200).sum() > 10  # the text
        and video.shape == (180, 320, 3)
        and all(matches(pixel, color, 8) for pixel, color in zip(quarters(video), QUARTERS))
        # The corners are cut, through the border and the content.
        and matches(picture[y + height + 1, x - 2], WALLPAPER)
        and not matches(terminal[-1, 0], TERMINAL)
        and not matches(video[-1, 0], QUARTERS[2], 8)
    )


def grim(scrim):
    scrim.run("grim", "-l", "0", "shot.png")
    return load(scrim.folder / "shot.png")


def test_headless(start, renderer):
    scrim = start("800x600", renderer=renderer)
    show_programs(scrim)
    assert ("wallpaper", "device") in scrim.decisions()
    assert shows_programs(scrim, scrim.panel())
    assert shows_programs(scrim, grim(scrim))


def test_nested(nest, sway, renderer):
    scrim = nest(renderer=renderer)
    show_programs(scrim)
    assert shows_programs(scrim, load(sway.grim()))
    assert shows_programs(scrim, grim(scrim))


def test_nested_device_layers_reach_the_host_as_subsurfaces(nest, sway, renderer):
    scrim = nest(renderer=renderer, environment={"WAYLAND_DEBUG": "client"})
    del scrim.environment["WAYLAND_DEBUG"]
    client = scrim.client(
        """
        layer wallpaper 0x0 layer=background pattern=1
        layer video 200x100 at=123,45 pattern=2
        layer round 100x100 at=200,100 radius=20 color=#ffffffc0
        layer bar 300x30 at=-40,170 color=#ff000080
        frame 2
        expect layers wallpaper:device video:device round:rounded bar:device
        wait count bar 1 presented *
        """
    )
    requests = scrim.log.read_text()
    assert len(re.findall(r"-> wl_subcompositor#\d+\.get_subsurface", requests)) == 3
    assert re.search(r"-> wl_subsurface#\d+\.set_position\(123, 45\)", requests)
    assert difference(load(sway.grim()), scrim.picture()) <= PLANE_TOLERANCE

    # Planes go dark and are lit again, in other places and sizes.
    for change in ["video visible=off", "video visible=on at=0,0", "round radius=0 size=50x70"]:
        client.run(f"set {change}\nframe 2")
        assert difference(load(sway.grim()), scrim.picture()) <= PLANE_TOLERANCE


def test_memory_that_could_shrink_is_kept_from_the_host(nest, sway):
    scrim = nest()
    scrim.client("layer a 50x50 at=0,0 memory=unsealed\nframe\nexpect layers a:buffer\ntruncate a")
    scrim.client("layer b 50x50 at=25,25 color=#ff0000 radius=9\nframe")
    assert np.any(matches(load(sway.grim()), "#ff0000"))


def test_it_ends_when_its_host_does(nest, sway):
    scrim = nest()
    scrim.client("layer a 50x50 at=0,0\nframe")
    sway.process.kill()
    assert scrim.process.wait() == 1
    log = scrim.log.read_text()
    assert "The host desktop or the graphics card has gone" in log and "Sanitizer" not in log
    scrim.process.returncode = 0
