"""Outputs and input devices that come and go."""

from harness.pictures import matches


def test_the_last_output_goes_during_a_capture(start):
    scrim = start("320x240@500,name=A")
    client = scrim.client("window before 80x80 at=200,100\nframe")
    wire = scrim.wire()
    frames = []
    for _ in range(2):
        frames.append(wire["zwlr_screencopy_manager_v1"].capture_output(0, wire["wl_output"]))
        kind, width, height, stride = frames[-1].wait("buffer")
    with open(scrim.folder / "pool", "w+b") as file:
        file.truncate(stride * height)
        pool = wire["wl_shm"].create_pool(file.fileno(), stride * height)
    buffer = pool.create_buffer(0, width, height, stride, kind)
    frames[0].copy_with_damage(buffer)
    frames[0].wait("ready")
    frames[1].copy_with_damage(buffer)  # nothing changes, so this one stays open
    wire.sync()
    scrim.ctl("display", "remove", "A")
    frames[1].wait("failed")

    wire.window("meanwhile", 60, 60)
    scrim.ctl("display", "add", "200x150@500,name=B")
    client.run("frame\nexpect layers before:rounded meanwhile:rounded")
    for name in ("before", "meanwhile"):
        x, y, width, height = scrim.window(name)["box"]
        assert 0 <= x <= 200 - width and 0 <= y <= 150 - height


def test_a_replugged_monitor_gets_its_windows_back(start):
    scrim = start("320x240@500,name=A", "640x480@500,name=B")
    client = scrim.client(
        """
        window large 100x100 at=400,10
        window away 120x90 at=700,300
        frame
        ctl window maximize on --app-id large
        ctl window workspace 5 --app-id away
        frame 3
        """
    )

    def places():
        keys = ("output", "workspace", "box", "state")
        return [[window[key] for key in keys] for window in scrim.ctl("windows")["windows"]]

    before = places()
    client.run("ctl display remove B\nframe 3")
    assert (scrim.window("large")["output"], scrim.window("large")["box"]) == (
        "A",
        [0, 0, 320, 240],
    )
    client.run("ctl display add 640x480@500,name=B\nframe 3")
    assert places() == before


def test_input_devices_come_and_go_fifty_times(scrim):
    client = scrim.client("window a 200x150 at=0,0\nframe")
    client.run("key Super+Shift down\npointer to 9,9\npointer down middle\nunplug\n" * 50)
    client.run(
        """
        forget a
        key x
        expect event a key x down
        pointer to 20,30
        pointer click
        expect event a button left down
        """
    )


def test_the_lid_turns_the_panel_off_only_while_there_is_another_output(start):
    scrim = start("320x240@500,name=eDP-1")
    scrim.client(
        """
        window a 50x50
        frame
        ctl lid closed
        expect answer outputs /outputs/0/enabled true
        ctl display add 320x240@500,name=DP-1
        wait answer windows /windows/0/output DP-1
        ctl lid open
        wait answer windows /windows/0/output eDP-1
        """
    )


def test_outputs_follow_the_config(start):
    config = "[output B]\nposition = 0,240\nscale = 1.25\ntransform = 90\nmode = 500x400@500"
    scrim = start("320x240@500,name=A", "320x240@500,name=B", config=config)
    assert scrim.ctl("outputs")["outputs"][1]["box"] == [0, 240, 320, 400]
    scrim.client("layer a 0x0 output=B color=#ff0000\nframe\nexpect event a preferred-scale 2")
    assert matches(scrim.panel("--output", "B"), "#ff0000").all()


def test_a_section_finds_its_monitor_on_any_connector_and_one_that_finds_none_is_mentioned(start):
    config = '[output "Dell Inc. U2720Q"]\nscale = 2\n[output DP-9]\nscale = 3'
    scrim = start("640x480@500,make=Dell Inc.,model=DELL U2720Q,serial=8XK1", config=config)
    output = scrim.output("outputs")
    assert (output["scale"], output["make"], output["serial"]) == (2, "Dell Inc.", "8XK1")
    assert scrim.ctl("outputs")["unmatched_sections"] == ["DP-9"]
    text = scrim.run("scrimctl", "outputs").stdout
    assert "DELL U2720Q" in text and text.endswith("[output DP-9] matches no output\n")
