"""What a steady frame asks of the kernel and the GPU, counted from outside Scrim."""

import time
from pathlib import Path

from bench.counters import Counters
from kms.checks import DMABUF, case, same, until

FRAMES = 20
NOT_IN_A_STEADY_FRAME = ["imports", "framebuffers", "test_commits", "compiles"]


def start(guest, renderer):
    guest.stop()
    counters = Counters(Path("/run/counts"))
    return guest.start(renderer, **counters.environment), counters


def steady_counts(counters, client, script):
    """Over FRAMES frames, once every buffer has been seen."""
    client.run(f"{script}\nframe {2 * FRAMES}")
    before = counters.read()
    client.run(f"frame {FRAMES}")
    counts = counters.since(before)
    same({name: counts[name] for name in NOT_IN_A_STEADY_FRAME if counts[name]}, {})
    assert counts["ioctls"] >= FRAMES // 2, counts
    return counts


@case("virgl")
def a_steady_frame_on_the_gpu_imports_nothing_and_uploads_only_its_damage(guest):
    scrim, counters = start(guest, "auto")
    started = time.monotonic()
    compiled = counters.read()["compiles"]
    client = scrim.client("window a 400x300 pattern=1 decorated=on\nframe")
    for animation, pixels in (("on", 400 * 300), ("50,50,16x24", 16 * 24)):
        uploaded = steady_counts(counters, client, f"set a animate={animation}")["uploaded"]
        assert 0 < uploaded <= 4 * pixels * (FRAMES + 1), uploaded  # one was under way
    assert 0 < scrim.stats()["gpu_time_us"] < 1e6 * (time.monotonic() - started)
    same(counters.read()["compiles"], compiled)
    client.close()

    def draw(frames):
        before = scrim.stats()["frames"]
        until(lambda: scrim.stats()["frames"] > before + frames)

    scrim.spawn("weston-simple-egl")
    scrim.wait(lambda: scrim.ctl("windows")["windows"])
    draw(2 * FRAMES)
    before = counters.read()
    assert before["imports"] and before["framebuffers"] and before["compiles"], before
    draw(FRAMES)
    counts = counters.since(before)
    same([counts[name] for name in (*NOT_IN_A_STEADY_FRAME, "uploaded")], [0] * 5)


@case("zpos")
def a_steady_frame_on_a_plane_makes_no_framebuffer_and_no_test_commit(guest):
    scrim, counters = start(guest, "gles2")
    script = f"layer video 200x100 at=40,60 pattern=2 animate=on {DMABUF}"
    steady_counts(counters, scrim.client(), script)
    same(scrim.decisions(), [("video", "device")])
    assert counters.read()["test_commits"] and counters.read()["framebuffers"]
