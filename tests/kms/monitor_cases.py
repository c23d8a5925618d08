"""Two monitors, on one card and on two."""

import subprocess

from kms import kernel
from kms.checks import case, errors, monitor_is_right, same
from kms.default_cases import open_foot


def wait_for_outputs(scrim, *names):
    def lit():
        return [each["name"] for each in scrim.ctl("outputs")["outputs"] if each["power"]]

    scrim.wait(lambda: sorted(lit()) == list(names))


def each_shows_its_own_picture(guest, *outputs):
    wait_for_outputs(guest.session, *outputs)
    client = guest.session.client()
    for i, output in enumerate(outputs, 1):
        client.run(f"layer mark{i} 80x80 at=0,0 layer=overlay output={output} color=#{i}0a0b0")
        client.run("frame")
        same(monitor_is_right(guest, output).getpixel((40, 40)), (16 * i, 0xA0, 0xB0))
    client.close()


@case("virtio")
def with_no_config_a_second_monitor_works_plugged_in_later_or_from_the_start(guest):
    both = ["Virtual-1", "Virtual-2"]
    scrim = guest.start_plainly()
    open_foot(guest)
    for _ in range(2):
        kernel.plug_monitor(False, "Virtual-2")
        wait_for_outputs(scrim, "Virtual-1")
        kernel.plug_monitor(True, "Virtual-2")
        each_shows_its_own_picture(guest, *both)
    same(errors(scrim), [])

    scrim = guest.start_plainly()
    each_shows_its_own_picture(guest, *both)
    same(errors(scrim), [])


@case("virtio")
def other_outputs_give_up_their_modifiers_for_a_monitor_that_lacks_the_bandwidth(guest):
    kernel.plug_monitor(True, "Virtual-2")
    scrim = guest.start("pixman")
    wait_for_outputs(scrim, "Virtual-1", "Virtual-2")
    scrim.ctl("output", "power", "off", "--output", "Virtual-2")
    # Two attempts fail, each with modifiers and without. Only the last resort is left.
    guest.fault.write_text("modeset 4")
    scrim.ctl("output", "power", "on", "--output", "Virtual-2")
    assert not guest.fault.exists()
    each_shows_its_own_picture(guest, "Virtual-1", "Virtual-2")


@case("virtio")
def a_second_card_works_without_planes_be_it_atomic_or_legacy(guest):
    guest.stop()
    kernel.plug_monitor(False, "Virtual-2")
    kernel.load_module("vkms-zpos.ko enable_overlay=1")
    subprocess.run(["udevadm", "settle"], check=True)
    kernel.plane_kinds.cache_clear()
    # wlroots copies frames to a second card with a renderer of that card's, and vkms has no GPU.
    two = {"WLR_DRM_DEVICES": "/dev/dri/card0:/dev/dri/card1", "WLR_RENDERER_ALLOW_SOFTWARE": "1"}
    for atomic in (True, False):
        scrim = guest.start("pixman", KMS_LEGACY="9" if atomic else "1", **two)
        each_shows_its_own_picture(guest, "Virtual-1", "Virtual-3")
        same(scrim.output("layers", "Virtual-1")["unsupported"], None)
        assert "secondary GPU" in scrim.output("layers", "Virtual-3")["unsupported"]
        report = scrim.ctl("report")
        same(
            [(each["secondary"], each["atomic"]) for each in report["cards"]],
            [(False, True), (True, atomic)],
        )
        same(report["failures"], [])
    guest.stop()
