"""Blur: its look, its damage, its cache, and the standard ways to ask for it."""

import numpy as np
import pytest
from harness.pictures import crop, difference, gaussian
from harness.random_scene import TRANSFORMS, RandomScene
from harness.wire import ProtocolError

# Of 255; docs/effects.md states them.
GAUSSIAN_TOLERANCE = 8
RENDERER_TOLERANCE = 4

CLEAR = "color=#00000000"
CHEQUERS = "layer back 0x0 layer=background pattern=1\n" + "".join(
    f"fill back {x * 37},{y * 31},19x23 #{'ffffff' if (x + y) % 2 else '000000'}\n"
    for x in range(8)
    for y in range(7)
)


@pytest.fixture
def scrim(start, renderer):
    return start("320x240@500", renderer=renderer)


def changed_box(a, b):
    ys, xs = np.nonzero(np.abs(a - b).max(axis=-1))
    return [xs.min(), ys.min(), np.ptp(xs) + 1, np.ptp(ys) + 1] if len(xs) else None


@pytest.mark.parametrize("radius", [1, 4, 7, 8, 15, 24, 64, 128])
def test_it_is_a_gaussian(scrim, radius):
    # A plain rim, as blurs differ in what they take to lie beyond the screen.
    rim = ["0,0,320x32", "0,208,320x32", "0,0,32x240", "288,0,32x240"]
    client = scrim.client(CHEQUERS + "".join(f"fill back {r} #406080\n" for r in rim) + "frame")
    expected = gaussian(scrim.panel(), radius / 2)
    client.run(f"layer glass 0x0 {CLEAR} blur={radius}\nframe")
    assert difference(scrim.panel(), expected) <= GAUSSIAN_TOLERANCE


def test_blur_over_blur(scrim):
    client = scrim.client(CHEQUERS + f"layer a 150x150 at=20,20 {CLEAR} blur=10\nframe")
    box = [100, 100, 150, 100]
    expected = crop(gaussian(scrim.panel(), 6), box)
    client.run(f"layer b 150x100 at=100,100 {CLEAR} blur=12\nframe")
    assert difference(crop(scrim.panel(), box), expected) <= GAUSSIAN_TOLERANCE


def test_the_two_renderers_agree(start):
    both = [start("200x136@1000", renderer=name, home=name) for name in ("gles2", "pixman")]
    clients = [scrim.client("ctl planes off") for scrim in both]
    for seed in range(30):
        scene = RandomScene(f"agree {seed}", 200, 136, effects=0.8)
        for script in [scene.begin(), scene.step(), scene.step(), scene.end()]:
            for client in clients:
                client.run(script)
            assert difference(*(scrim.panel() for scrim in both)) <= RENDERER_TOLERANCE


@pytest.mark.parametrize("scale", [1, 1.25, 1.5, 1.6, 2])
def test_moving_behind_and_blinking_beside_a_blurring_bar(start, renderer, scale):
    scrim = start("203x201@1000", renderer=renderer)
    client = scrim.client(
        """
        ctl planes off
        layer back 0x0 layer=background pattern=1
        window mover 30x30 pattern=2
        layer blinker 6x6 at=70,41 layer=bottom
        layer bar 0x20 at=0,20 color=#ffffff30 blur=9
        set bar size=100x20
        """
    )
    for transform in TRANSFORMS:
        client.run(f"ctl output set HEADLESS-1 scale {scale} transform {transform}")
        for step in range(6):
            client.run(f"set mover at={10 + step},{36 + step}\nframe\nexpect same-picture 0")
            client.run(f"fill blinker 0,0,6x6 #{step % 2 * 'ff' or '00'}0000\nframe")
            client.run("expect same-picture 0")


def test_a_menu_is_blurred_under_its_body_and_not_its_shadow(scrim):
    client = scrim.client(CHEQUERS + "ctl planes off\nwindow a 20x20 at=0,0\nframe")
    client.run("popup menu 100x80 parent=a at=60,60 shadow=20 color=#ffffff40\nframe")
    plain = scrim.panel()
    client.run("set menu blur=16\nframe")
    assert changed_box(plain, scrim.panel()) == [60, 60, 100, 80]


def test_a_still_backdrop_is_blurred_once_and_a_change_only_within_reach(scrim):
    client = scrim.client(CHEQUERS + "window term 200x150 color=#00000080 blur=8 animate=on\nframe")
    before = scrim.stats()
    assert before["blurred_pixels"] >= 200 * 150
    client.run("frame 10")
    after = scrim.stats()
    assert after["frames"] >= before["frames"] + 10
    assert after["blurred_pixels"] == before["blurred_pixels"]
    client.run("set term animate=off\nframe\n" + "fill back 150,120,2x2 #ff0000\nframe\n" * 4)
    cost = scrim.stats()["last_frame"]
    assert 0 < cost["blurred_pixels"] == cost["client_pixels"] <= 34 * 34


@pytest.mark.parametrize("cover", ["100x100 at=50,50", "0x0"])
def test_a_change_that_was_hidden_shows_in_the_blur(scrim, cover):
    scrim.play(
        CHEQUERS
        + f"""
layer glass 150x150 at=25,25 color=#ffffff20 blur=10
frame
layer cover {cover} layer=overlay
frame
fill back 55,55,90x90 #ff0000
frame
expect same-picture 0
destroy cover
frame
expect same-picture 0
expect panel 100,100 #ff2020 1
"""
    )


def test_no_effect_buffer_without_a_blur_that_shows(scrim):
    client = scrim.client(CHEQUERS + "window a 100x100 radius=20\nwindow b 50x50 blur=20\nframe")
    assert (scrim.ctl("stats")["effect_bytes"], scrim.stats()["blurred_pixels"]) == (0, 0)
    client.run("set b color=#ffffff80\nframe")
    assert scrim.ctl("stats")["effect_bytes"] > 0
    client.run("set b blur=0\nframe")
    assert scrim.ctl("stats")["effect_bytes"] == 0


class Glass:
    """A clear window over the chequers, whose client speaks the standard protocols."""

    def __init__(self, scrim):
        scrim.client(CHEQUERS + "frame")
        self.scrim, self.wire = scrim, scrim.wire()
        self.surface = self.wire.window("glass", 200, 160, 0)  # at 60,40
        self.plain = scrim.panel()

    def blurred(self, commit=True):
        if commit:
            self.surface.commit()
        self.wire.sync()
        return changed_box(self.plain, self.scrim.panel())


def test_ext_background_effect(scrim):
    glass = Glass(scrim)
    manager = glass.wire["ext_background_effect_manager_v1"]
    assert manager.wait("capabilities") == (1,)
    effect = manager.get_background_effect(glass.surface)
    assert glass.blurred() is None
    effect.set_blur_region(glass.wire.region((20, 20, 30, 30), (100, 90, 40, 20)))
    assert glass.blurred(commit=False) is None
    assert glass.blurred() == [80, 60, 120, 90]
    between = [115, 60, 80, 60]
    assert difference(crop(scrim.panel(), between), crop(glass.plain, between)) == 0
    part = [160, 130, 40, 20]
    expected = crop(gaussian(glass.plain, 12), part)
    assert difference(crop(scrim.panel(), part), expected) <= GAUSSIAN_TOLERANCE
    effect.set_blur_region(glass.wire.region((-(2**30), -(2**30), 2**31 - 1, 2**31 - 1)))
    assert glass.blurred() == [60, 40, 200, 160]
    effect.destroy()
    assert glass.blurred(commit=False) and glass.blurred() is None

    manager.get_background_effect(glass.surface)
    manager.get_background_effect(glass.surface)
    with pytest.raises(ProtocolError, match="'ext_background_effect_manager_v1', 0"):
        glass.wire.sync()


def test_kde_blur_and_a_rule_that_turns_it_off(scrim):
    glass = Glass(scrim)
    manager = glass.wire["org_kde_kwin_blur_manager"]
    first = manager.create(glass.surface)
    first.commit()
    assert glass.blurred() == [60, 40, 200, 160]
    second = manager.create(glass.surface)
    second.set_region(glass.wire.region((20, 20, 30, 30)))
    second.commit()
    first.release()
    assert glass.blurred() == [80, 60, 30, 30]
    scrim.reload("[rule plain]\napp-id = glass\nblur-radius = 0")
    assert glass.blurred() is None
    scrim.reload("")
    assert glass.blurred()
    manager.unset(glass.surface)
    assert glass.blurred() is None


@pytest.mark.parametrize("opacity", ["60%", "100%"])
def test_a_decorated_window_is_one_even_pane(scrim, opacity):
    frame = "[appearance]\nfocused-title = #ff0000\nfocused-text = #ff0000\n"
    rule = f"[rule glass]\napp-id = a\nopacity = {opacity}\nblur-radius = 24\n"
    scrim.reload(frame + rule)
    stripes = "".join(f"fill back {x},0,2x240 #00ff00\n" for x in range(0, 320, 4))
    client = scrim.client("layer back 0x0 layer=background color=#000000\nframe\n" + stripes)
    client.run(f"window a 200x100 at=60,90 decorated=on {CLEAR}\nframe")
    title, body = crop(scrim.panel(), [80, 75, 60, 15]), crop(scrim.panel(), [80, 90, 60, 80])
    assert difference(title, title[0, 0]) <= 3 and title[0, 0, 0] > 100
    assert difference(body, [0, 128, 0]) <= 4
    client.run("expect layers back:under-blur a:rounded a:blur a:rounded")
