"""The session lock."""

from harness.locker import Locker
from harness.pictures import matches

KEY_A, KEY_B = 30, 48
DESKTOP = """
    window video 200x100 at=20,20 radius=0 color=#ff0000
    layer bar 0x20 anchor=bottom layer=overlay color=#ff0000
    frame
    expect layers video:device bar:device
"""


def test_no_frame_of_a_video_on_a_plane_remains(scrim):
    scrim.client(DESKTOP)
    locker = Locker(scrim.wire())
    with scrim.watch("frames") as frames:
        locker.lock.wait("locked")
        assert scrim.output("layers")["planes_used"] == 1
        assert matches(scrim.panel(), "#000000").all()
        locker.cover()
        shown = frames.until(lambda event: event.get("layers"))
    assert [layer["name"] for layer in shown["layers"]] == ["lock"]
    locker.lock.unlock_and_destroy()
    locker.wire.sync()
    assert scrim.decisions() == [("video", "device"), ("bar", "device")]


def test_a_killed_locker_leaves_it_locked_and_a_new_one_unlocks(scrim):
    client = scrim.client(DESKTOP + "    pointer to 50,50")
    first = Locker(scrim.wire())
    first.cover()
    assert Locker(scrim.wire()).lock.heard("finished")  # one at a time
    first.wire.close()
    client.run(
        """
        wait layer lock hidden
        ctl display add 320x240@500,name=B
        window late 100x100 at=700,50 color=#ff0000
        commit
        forget video
        key a
        key Super+q
        pointer to 60,60
        pointer click
        expect count video 0 key*
        expect count video 0 pointer*
        expect count video 0 button*
        expect count video 0 close
        expect count late 0 key*
        """
    )
    for options in ([], ["--output", "B"]):
        assert not matches(scrim.panel(*options), "#ff0000").any()
    second = Locker(scrim.wire())
    second.cover(0)
    second.cover(1)
    second.unlock()
    client.run("expect layer video device\nkey b\nexpect event late key b down")


def test_typing_reaches_the_locker_while_outputs_and_keyboards_come_and_go(start):
    scrim = start("320x240@500,name=A")
    client = scrim.client("window a 50x50\nframe")
    locker = Locker(scrim.wire())
    locker.cover()
    client.run("ctl display add 320x240@500,name=B\nkey a\nunplug")
    locker.cover(1)
    client.run("ctl display remove A\nkey b\nunplug\nctl display add 320x240@500\nkey a")
    assert locker.keys() == [KEY_A, KEY_B, KEY_A]
    client.run("expect count a 0 key *")


def test_only_bindings_marked_always_work(scrim):
    client = scrim.client("window a 50x50\nframe")
    Locker(scrim.wire()).cover()
    client.run("key Super+2\nkey XF86MonBrightnessDown")
    assert scrim.output("outputs")["workspace"] == 1
    assert scrim.brightness()["base"] < 1
