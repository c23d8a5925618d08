"""Real programs with the default look: while one window is busy, the renderer sleeps."""

import re
import signal
from pathlib import Path

from harness.paths import TOP
from kms import kernel
from kms.checks import DMABUF, SCREEN, case, monitor_is_right, same, shown, until
from kms.gpu_cases import CONFIG as GPU_CONFIG

PLANE_TOLERANCE = 3
PRINTING = ["foot", "-w", "400x260", "-oresize-by-cells=no", "sh", "-c", "exec seq 999999999"]
PLAYING = ["mpv", "--no-config", "--vo=wlshm", "--no-osc", "--untimed", "--loop", "film.y4m"]
ALWAYS = "[composition]\noffload-busy = on\nbusy-rate = 0\n"


def write_film(path):
    frames = [b"FRAME\n" + bytes([40 + 4 * i]) * 320 * 180 + b"\x60" * 28800 for i in range(40)]
    path.write_bytes(b"YUV4MPEG2 W320 H180 F60:1 C420jpeg\n" + b"".join(frames))


def is_on_a_plane(scrim, name):
    return (name, "device") in scrim.decisions()


def runs_with_nothing_drawn(scrim, name):
    """Waits for ten frames in a row."""

    def steady():
        before = scrim.stats()
        after = scrim.wait(
            lambda: (now := scrim.stats())["frames"] >= before["frames"] + 10 and now
        )
        return is_on_a_plane(scrim, name) and after["client_pixels"] == before["client_pixels"]

    until(steady, f"a steady {name}")


def looks_right_on_its_plane(guest, program, name):
    """A program that is stopped keeps its plane until the screen is flattened."""
    scrim = guest.session

    def look():
        program.send_signal(signal.SIGCONT)
        runs_with_nothing_drawn(scrim, name)
        program.send_signal(signal.SIGSTOP)
        monitor_is_right(guest, tolerance=PLANE_TOLERANCE)
        return is_on_a_plane(scrim, name)

    until(look, f"the picture of {name}")


@case("vkms")
def with_no_config_foot_and_mpv_each_run_on_a_plane(guest):
    scrim = guest.start_plainly()
    write_film(scrim.folder / "film.y4m")
    background = Path("/run/home/wallpaper.ppm")
    background.write_bytes(b"P6 2 1 255\n\x20\x40\x60\x60\x40\x20")
    scrim.spawn("swaybg", "-i", background)
    for command, place in (PRINTING, "50,400"), (PLAYING, "600,100"):
        program = scrim.spawn(*command)
        scrim.wait(lambda: scrim.window(command[0]))
        scrim.ctl("window", "move", place)
        looks_right_on_its_plane(guest, program, command[0])
    program.send_signal(signal.SIGCONT)
    runs_with_nothing_drawn(scrim, "mpv")
    Path("/run/exchange/layers.txt").write_text(scrim.run("scrimctl", "layers").stdout)
    table = re.search(r"scrimctl layers\n(.*?)```", (TOP / "README.md").read_text(), re.S)[1]
    until(lambda: scrim.run("scrimctl", "layers").stdout == table, "the README's table")
    same(scrim.ctl("report")["failures"], [])
    guest.stop()


SHADOWED = f"window own 300x200 pattern=3 shadow=20 opaque=20,20,300x200 {DMABUF}\n"


@case("vkms")
def a_dmabuf_window_with_a_shadow_of_its_own_runs_on_a_plane(guest):
    scrim = guest.start()
    client = scrim.client(f"layer wallpaper 0x0 layer=background pattern=1\n{SHADOWED}")
    shown(client, "own", "set own animate=on\nframe 4")
    before = scrim.stats()["client_pixels"]
    shown(client, "own", "frame 10")
    same((scrim.decisions()[-1], scrim.stats()["client_pixels"]), (("own", "device"), before))
    monitor_is_right(guest, tolerance=PLANE_TOLERANCE)


@case("zpos")
def beneath_a_menu_only_its_opaque_body_has_a_plane(guest):
    scrim = guest.start()
    with guest.config(ALWAYS):
        client = scrim.client(
            f"""
            layer wallpaper 0x0 layer=background pattern=1 radius=8
            {SHADOWED}
            layer menu 100x100 at=130,100 radius=8 color=#80808080
            set own animate=20,20,300x200
            frame 5
            """
        )
        before = scrim.stats()["client_pixels"]
        shown(client, "own", "frame 10")
        same(scrim.stats()["client_pixels"], before)
        same([plane.box for plane in kernel.planes() if plane.imported], [[170, 140, 300, 200]])
        monitor_is_right(guest, tolerance=PLANE_TOLERANCE)


@case("underlay")
def a_hole_takes_two_planes_where_an_overlay_goes_beneath_the_primary(guest):
    scrim = guest.start(config=ALWAYS)
    client = scrim.client("layer wallpaper 0x0 layer=background pattern=1 radius=8")
    for memory in ("udmabuf", "shm"):
        client.run(f"window video 320x180 radius=24 pattern=2 animate=on memory={memory}\nframe 5")
        before = scrim.stats()["client_pixels"]
        shown(client, "video", "frame 10")
        same(scrim.stats()["client_pixels"], before)
        stack = [(plane.kind, plane.box) for plane in kernel.planes()]
        same(stack, [("overlay", [160, 150, 320, 180]), ("primary", SCREEN)])
        monitor_is_right(guest, tolerance=PLANE_TOLERANCE)
        client.run("destroy video\nframe")
    same(scrim.ctl("report")["failures"] + scrim.ctl("report")["refusals"], [])


@case("virgl")
def on_a_gpu_fullscreen_shared_memory_is_copied_to_the_primary_plane(guest):
    scrim = guest.start("auto", GPU_CONFIG + ALWAYS)
    client = scrim.client("window film 64x64 state=fullscreen pattern=1 animate=on\nframe 8")
    before = scrim.stats()
    shown(client, "film", "frame 5")
    same(
        (scrim.decisions(), scrim.stats()["draw_calls"]),
        ([("film", "device")], before["draw_calls"]),
    )
    monitor_is_right(guest)
    # Here a buffer misses as much again as each frame brings, which a texture does not.
    client.run("set film animate=off")
    for step in range(40):
        client.run(f"fill film {step % 2 * 640},0,640x800 #{step:06x}\nframe")
    same(scrim.decisions(), [("film", "buffer")])
    monitor_is_right(guest)
