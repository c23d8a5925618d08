"""Rotation, YUV and colours on the kernel's planes, and what captures get from them."""

import mmap

from harness.random_scene import TRANSFORMS
from kms import kernel
from kms.checks import DMABUF, SCREEN, VIDEO, case, picture_is_right, same, screenshot, shown
from kms.clients import set_gamma

NEWER_MESA = "/opt/mesa/usr/lib/x86_64-linux-gnu"


@case("new-vkms")
def rotated_layers_have_the_checksum_of_the_drawn_ones(guest):
    scrim = guest.start()
    client = scrim.client()
    # It hangs over the edge, so that it is cropped too.
    client.run(f"layer turned 200x100 at=-30,60 output=Virtual-1 pattern=2 {DMABUF}")
    for transform in TRANSFORMS:
        shown(client, "turned", f"set turned transform={transform}")
        same((transform, scrim.decisions("Virtual-1")), (transform, [("turned", "device")]))
        picture_is_right(scrim, client, "turned")


@case("vkms")
def a_driver_that_rotates_wrongly_is_not_asked_to(guest):
    scrim = guest.start()
    shown(scrim.client(VIDEO), "video", "set video transform=90")
    same(scrim.decisions(), [("video", "transform")])


@case("new-vkms")
def nv12_has_the_renderers_colours_on_a_plane(guest):
    scrim = guest.start(LD_LIBRARY_PATH=NEWER_MESA)
    client = scrim.client(f"layer film 256x64 at=0,0 output=Virtual-1 format=nv12 {DMABUF}")
    for color in ("#c03020", "#20c0e0"):
        shown(client, "film", f"set film color={color}")
        same(scrim.decisions("Virtual-1"), [("film", "device")])
        drawn = screenshot(scrim).getpixel((100, 30))
        assert all(abs(a - b) <= 2 for a, b in zip(drawn, bytes.fromhex(color[1:]))), drawn
        # vkms blends at 16 bits. With this table the checksums agree if the colours nearly do.
        control = set_gamma(scrim, lambda channel, i: 0xFFFF * (abs(i - drawn[channel]) <= 2))
        picture_is_right(scrim, client, "film")
        control.destroy()
        control.wire.sync()


@case("vkms")
def black_bars_behind_a_film_are_the_primary_plane(guest):
    scrim = guest.start()
    client = scrim.client(
        f"""
        window bars 64x64 state=fullscreen memory=pixel color=#102030 opaque=0,0,640x480
        subsurface film 640x270 parent=bars at=0,105 pattern=1 {DMABUF}
        frame 2
        """
    )
    shown(client, "film")
    same(scrim.decisions(), [("bars", "device")] * 2)
    same(kernel.lit_planes(), [("overlay", [0, 105, 640, 270], True), ("primary", SCREEN, False)])
    picture_is_right(scrim, client, "film")


@case("vkms")
def an_exported_buffer_never_holds_a_protected_window(guest):
    scrim = guest.start()

    def export():
        frame = wire["zwlr_export_dmabuf_manager_v1"].capture_output(0, wire["wl_output"])
        _, fd, size, _, stride, _ = frame.wait("object")
        frame.wait("ready")
        memory = mmap.mmap(fd, size, prot=mmap.PROT_READ)
        return lambda: memory[240 * stride + 4 * 320 :][:3].hex()

    with guest.config("[rule secret]\napp-id = secret\ncapture = off"):
        wire = scrim.wire()
        early = [export() for _ in range(4)]
        client = scrim.client(f"window secret 200x100 color=#ff0000 animate=on {DMABUF}")
        for radius, decision in ((0, "device"), (9, "rounded")):
            shown(client, "secret", f"set secret radius={radius}\nframe 4")
            scrim.wait(lambda: scrim.decisions() == [("secret", decision)])
            assert "0000ff" not in [pixel() for pixel in early]
            same(export()(), "303030")
            same(guest.photograph().getpixel((320, 240)), (255, 0, 0))
