"""Rounded corners, on both renderers."""

import pytest
from harness.paths import TOP
from harness.pictures import crop, difference, matches, rounded_coverage

CIRCLE_TOLERANCE = 16  # of 255; docs/effects.md states it


@pytest.fixture
def scrim(start, renderer):
    return start("320x240@500", renderer=renderer)


def assert_rounded(scrim, box, radius):
    expected = 255 * rounded_coverage(box[2], box[3], radius)
    assert difference(crop(scrim.panel(), box)[..., 0], expected) <= CIRCLE_TOLERANCE


def test_coverage_follows_the_exact_circle(scrim):
    client = scrim.client("layer a 101x90 at=10,10 color=#ffffff")
    for radius in (1, 2, 3, 5, 10, 24, 45):
        client.run(f"set a radius={radius}\nframe")
        assert_rounded(scrim, [10, 10, 101, 90], radius)


@pytest.mark.parametrize("width, height", [(120, 40), (31, 77), (50, 50)])
def test_too_large_a_radius_makes_a_pill(scrim, width, height):
    scrim.client(f"layer a {width}x{height} at=10,10 color=#ffffff radius=4000000\nframe")
    assert_rounded(scrim, [10, 10, width, height], min(width, height) / 2)


def test_rounding_follows_the_geometry_and_spares_the_shadow(scrim):
    client = scrim.client("layer back 0x0 layer=background color=#0000ff")
    client.run("window a 100x80 at=50,50 shadow=20 color=#ffffff radius=16\nframe")
    assert_rounded(scrim, [50, 50, 100, 80], 16)
    assert scrim.panel()[90, 45, 2] < 255


def test_a_window_with_a_shadow_keeps_its_own_corners(scrim):
    scrim.client("window a 100x80 at=50,50 shadow=20 color=#ffffff\nframe")
    assert_rounded(scrim, [50, 50, 100, 80], 0)


@pytest.mark.parametrize("scale, transform", [(1, "normal"), (1.5, "90"), (2, "flipped")])
def test_one_that_is_rounded_on_request_has_shadow_in_its_corners(scrim, scale, transform):
    scrim.ctl("output", "set", "HEADLESS-1", "scale", scale, "transform", transform)
    client = scrim.client("layer back 0x0 layer=background color=#ffffff")
    client.run("window a 80x60 at=30,30 shadow=20 color=#000000 radius=16\nframe")
    picture = scrim.picture()
    rows, columns = matches(picture, "#000000").nonzero()
    top, bottom, left, right = rows.min(), rows.max(), columns.min(), columns.max()
    shadow = picture[top - 4, left - 4]
    assert shadow.max() < 250
    assert difference(picture[[top, top, bottom, bottom], [left, right] * 2], shadow) <= 2


def test_a_window_of_nine_tiles_loses_only_its_four_outer_corners(scrim):
    client = scrim.client("window a 90x90 at=50,50 color=#00000000 radius=12")
    for i in range(9):
        client.run(f"subsurface t{i} 30x30 parent=a at={i % 3 * 30},{i // 3 * 30} color=#ffffff")
    client.run("frame")
    assert_rounded(scrim, [50, 50, 90, 90], 12)


@pytest.mark.parametrize("kind", ["popup", "subsurface"])
def test_what_reaches_outside_a_rounded_window_is_whole_and_clickable(scrim, kind):
    client = scrim.client("window a 100x80 at=20,20 radius=30\nframe")
    client.run(f"{kind} far 150x100 parent=a at=80,60 color=#00ff00\nframe")
    assert matches(crop(scrim.panel(), [100, 80, 150, 100]), "#00ff00").all()
    client.run("pointer to 240,170\npointer click\nexpect event far button left down")


@pytest.mark.parametrize("scale", [1, 1.25, 1.6])
def test_no_background_shows_between_border_and_content(start, renderer, scale):
    colors = "".join(f"focused-{part} = #00ff00\n" for part in ("border", "title", "text"))
    config = f"[output *]\nscale = {scale}\n[appearance]\nbackground = #ff0000\n{colors}"
    scrim = start("320x240@500", renderer=renderer, config=config)
    client = scrim.client("window a 51x37 decorated=on color=#0000ff")
    for x, y, width, height in [(21, 43, 51, 37), (22, 44, 103, 65), (23, 45, 77, 91)]:
        client.run(f"set a at={x},{y} size={width}x{height}\nframe 2")
        red = scrim.panel()[..., 0]
        covered = red < 255
        # Only the outer rim may be blended with the background.
        inside = covered[1:-1, 1:-1].copy()
        for dy in (0, 1, 2):
            for dx in (0, 1, 2):
                inside &= covered[dy : dy + 238, dx : dx + 318]
        assert inside.sum() > width * height and red[1:-1, 1:-1][inside].max() <= 1
        for row in covered[covered.any(axis=1)]:
            assert row[row.argmax() : len(row) - row[::-1].argmax()].all()


def test_the_far_end_of_an_8k_screen_is_drawn_like_the_near_end(start, renderer):
    scrim = start("7680x128@500,planes=1", renderer=renderer)
    client = scrim.client()
    for x in (0, 7552):
        client.run(f"layer back{x} 128x128 at={x},0 layer=bottom pattern=1")
        client.run(f"layer glass{x} 64x64 at={x + 32},32 color=#ffffff40 radius=20 blur=4\nframe")
    picture = scrim.panel()
    assert difference(picture[:, :128], picture[:, -128:]) <= 1


def test_no_shader_uses_the_fragment_coordinate():
    """GLSL ES makes it mediump. llvmpipe keeps all its bits, so no picture here would tell."""
    shaders = list(TOP.glob("renderer/gles2/*.frag"))
    assert shaders and not [path for path in shaders if "gl_FragCoord" in path.read_text()]
