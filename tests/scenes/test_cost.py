"""What a frame costs."""

THREE_LAYERS = """
    layer wallpaper 0x0 layer=background pattern=1 animate=on
    layer video 200x100 at=50,50 pattern=2 animate=on
    layer bar 0x20 anchor=top color=#00000080 animate=on
    frame 2
"""


def growth(scrim, action):
    before = scrim.stats()
    action()
    after = scrim.stats()
    return {key: after[key] - before[key] for key in before if isinstance(before[key], int)}


def test_frames_on_planes_draw_nothing_and_test_nothing(start, renderer):
    scrim = start(renderer=renderer)
    client = scrim.client(THREE_LAYERS + "expect layers wallpaper:device video:device bar:device")
    cost = growth(scrim, lambda: client.run("frame 20"))
    assert cost["frames"] == cost["validations_skipped"] == 20
    assert cost["client_pixels"] == cost["validations_made"] == 0
    assert cost["device_pixels"] == 20 * (640 * 480 + 200 * 100 + 640 * 20)


def test_the_first_frame_with_every_layer_on_a_plane_draws_nothing(scrim):
    scrim.play(
        """
        window w 100x100 color=#ff0000
        frame
        expect layers w:rounded
        set w radius=0
        frame
        expect layers w:device
        expect answer layers /outputs/0/client_pixels 0
        expect panel 270,190 #ff0000
        """
    )


def test_a_changed_layout_is_tested_once(scrim):
    client = scrim.client(THREE_LAYERS)
    cost = growth(scrim, lambda: client.run("set video at=60,60\nframe 5"))
    assert (cost["validations_made"], cost["validations_skipped"]) == (1, 4)


def test_an_unchanged_client_target_is_not_redrawn(scrim):
    client = scrim.client(THREE_LAYERS + "layer still 80x80 at=100,100 radius=9\nframe 2")
    cost = growth(scrim, lambda: client.run("frame 5\nset video at=70,70\nframe"))
    assert cost["frames"] == 6 and cost["client_pixels"] == 0
    client.run("expect layer still rounded\nexpect same-picture")


def test_only_the_damage_is_redrawn(start, renderer):
    scrim = start(renderer=renderer)
    scrim.play(
        """
        window typing 300x200 pattern=1 animate=40,40,16x24
        frame 5
        expect answer layers /outputs/0/client_pixels 384
        expect same-picture 0
        """
    )


def test_a_hidden_surface_causes_no_frame(scrim):
    client = scrim.client(
        """
        layer hidden 50x50 at=10,10 layer=bottom animate=on
        layer cover 100x100 at=0,0
        frame 2
        expect layers cover:device
        """
    )
    assert growth(scrim, lambda: client.run("frame 5"))["frames"] == 0


def test_a_still_screen_is_flattened_and_offloads_again(start):
    scrim = start(config="flatten-after = 100")
    with scrim.watch("frames") as frames:
        client = scrim.client(THREE_LAYERS)
        flat = frames.until(lambda frame: [x["reason"] for x in frame["layers"]] == ["idle"] * 3)
        assert flat["planes_used"] == 1
        client.run("expect same-picture 0\nframe")
        frames.until(lambda frame: frame["planes_used"] == 3)


def test_a_settled_screen_holds_no_timer(start):
    scrim = start("640x480@500", config="flatten-after = 60000")
    client = scrim.client(THREE_LAYERS + "wait event bar presented *")
    assert scrim.armed_timers(), "the timer for flattening"
    scrim.reload("flatten-after = 1")
    client.run("wait layer video idle\nforget bar\nset bar animate=off\nset video animate=off")
    client.run("set wallpaper animate=off\nframe\nwait event bar presented *")
    client.run("wait layer video idle")
    scrim.assert_rests()


def test_a_lone_quick_client_keeps_getting_frames_and_its_buffers_back(start):
    scrim = start("320x240@100")
    wire = scrim.wire()
    surface = wire.window("game", 100, 100)
    buffers = [wire.buffer(100, 100, color) for color in (0xFFFF0000, 0xFF00FF00)]
    for frame in range(60):
        surface.attach(buffers[frame % 2], 0, 0)
        surface.damage(0, 0, 100, 100)
        callback = surface.frame()
        surface.commit()
        callback.wait("done")
        if frame:
            buffers[1 - frame % 2].wait("release")
    scrim.play("expect panel 160,120 #00ff00\nexpect same-picture 0")


def test_one_busy_surface_in_a_crowd_wins_a_plane_and_keeps_the_picture(scrim):
    crowd = "".join(
        f"layer s{i} 50x50 at={i % 10 * 60},{i // 10 * 60} pattern={i}\n" for i in range(30)
    )
    client = scrim.client(crowd + "layer busy 20x20 at=300,400\nframe\nexpect layer busy no-plane")
    client.run("set busy animate=on")
    while ("busy", "device") not in scrim.decisions():
        client.run("frame\nexpect same-picture")
    client.run("frame 3\nset busy format=rgb565\nframe\nexpect layer busy buffer")
    client.run("expect same-picture")
