"""Opacity, rotation, blend modes, colours and YUV, on displays with and without them."""

import pytest
from harness.pictures import SCALED_TOLERANCE, difference
from harness.random_scene import TRANSFORMS

WALLPAPER = "layer wallpaper 0x0 layer=background pattern=1\n"
LAYER = "layer a 120x80 at=50,60 pattern=2"
NV12 = "formats=argb8888+xrgb8888+nv12"


@pytest.mark.parametrize(
    "properties, without, reason, option",
    [("opacity=40% color=#ffffff80 pattern=2", "", "opacity", ",opacity=on")]
    + [(f"transform={turn}", "", "transform", ",rotation=on") for turn in TRANSFORMS[1:]]
    + [
        ("color=#ff000080", ",blend=off", "rejected", ""),
        ("memory=pixel color=#20408080 opacity=50%", "", "opacity", ",solid=on"),
        ("memory=pixel color=#204080", "", "buffer", ",solid=on,scaling=off"),
        ("format=nv12", ",fences=on", "buffer", f",{NV12}"),
    ],
)
def test_a_layer_has_a_plane_only_where_the_display_can(start, properties, without, reason, option):
    scrim = start(f"320x240@500,name=plain{without}", f"320x240@500,name=able{option}")
    for output, decision in ("plain", reason), ("able", "device"):
        client = scrim.client(
            f"{WALLPAPER}set wallpaper output={output}\n{LAYER} output={output} {properties}\nframe"
        )
        assert dict(scrim.decisions(output))["a"] == decision
        panel, drawn = scrim.panel("--output", output), scrim.picture("--output", output)
        assert difference(panel, drawn) <= 3
        client.close()


def test_the_alpha_of_a_surface_that_says_it_is_opaque_is_ignored(start):
    scrim = start("320x240@500,blend=off")
    scrim.play(
        f"""
        {WALLPAPER}
        layer a 120x80 at=50,60 color=#ff000080 opaque=0,0,120x80
        frame
        expect layers wallpaper:device a:device
        expect panel 60,70 #800000
        expect same-picture 0
        """
    )


def test_a_film_between_black_bars_leaves_nothing_to_draw(start, renderer):
    scrim = start(f"640x480@500,planes=2,solid=on,{NV12}", renderer=renderer)
    client = scrim.client(
        """
        window bars 64x64 state=fullscreen memory=pixel color=#000000 opaque=0,0,640x480
        subsurface film 640x270 parent=bars at=0,105 buffer=320x135 format=nv12 animate=on
        set film color=#c03020,#2050c0
        frame 3
        expect layers bars:device bars:device
        """
    )
    before = scrim.stats()
    client.run(f"frame 5\nexpect same-picture {SCALED_TOLERANCE}")
    for key in ("client_pixels", "copied_pixels", "validations_made"):
        assert scrim.stats()[key] == before[key]


@pytest.mark.parametrize("color", ["#ff0000", "#00ff00", "#0000ff", "#ffffff", "#c08040"])
def test_yuv_keeps_its_colour_on_and_off_a_plane(start, color):
    start(f"320x240@500,{NV12}").play(
        f"""
        {LAYER} format=nv12 color={color} radius=10
        frame
        expect answer layers /outputs/0/layers/0/hole true
        expect panel 100,100 {color} 2
        expect pixel 100,100 {color} 2
        """
    )
