"""Discovery, logind, suspend and changes from outside, on umockdev's sysfs and udev."""

import mmap

import pytest
from harness.backlight import make_unwritable
from harness.bus import Bus
from harness.logind import Logind
from harness.testbed import Testbed

PLAYER = "window player 100x100 at=10,10 brightness=10000\nframe\n"
PANEL, MONITOR = "320x240@500,name=eDP-1", "320x240@500,name=DP-1"


@pytest.fixture
def testbed():
    testbed = Testbed()
    yield testbed
    testbed.close()


@pytest.fixture
def logind(folder):
    with Bus(folder / "bus") as bus:
        logind = Logind(bus, folder / "calls")
        yield logind
        logind.stop()


@pytest.fixture
def laptop(testbed, start):
    def laptop(*displays, config="", environment=None):
        return start(
            *displays or [PANEL],
            config="[backlight]\ndevice = auto\n" + config,
            environment=testbed.environment | (environment or {}),
        )

    return laptop


def devices(scrim):
    return [output["device"] for output in scrim.ctl("brightness")["outputs"]]


def settled(scrim, device):
    """The device's value, once any ramp has ended."""
    scrim.wait(lambda: (now := scrim.brightness())["current"] == now["level"] and not now["error"])
    return device.raw


@pytest.mark.parametrize("other", ["nvidia_0", "a_nvidia_0"])
@pytest.mark.parametrize("own_comes_first", [True, False])
def test_the_connectors_own_device_beats_a_dead_one(testbed, laptop, other, own_comes_first):
    order = [("intel_backlight", "raw", "eDP-1"), (other,)][:: 1 if own_comes_first else -1]
    made = {arguments[0]: testbed.add(*arguments) for arguments in order}
    scrim = laptop()
    scrim.client(PLAYER)
    assert scrim.brightness()["why"] == "it belongs to the output's connector"
    assert (settled(scrim, made["intel_backlight"]), made[other].raw) == (255, 36)


def test_a_better_device_takes_over_as_it_appears_and_hands_back_as_it_goes(testbed, laptop):
    testbed.add("tpacpi::kbd_backlight", "led")
    testbed.add("ddcci5", connector="DP-2")
    scrim = laptop()
    scrim.client(PLAYER)
    assert devices(scrim) == [None]
    ladder = [
        ("lcd-backlight", "led"),
        ("panel",),
        ("intel_backlight", "raw", "eDP-1"),
        ("thinkpad_screen", "platform"),
        ("acpi_video0", "firmware"),
    ]
    made = []
    for arguments in ladder:
        made.append(testbed.add(*arguments))
        made[-1].event("add")
        scrim.wait(lambda: devices(scrim) == [arguments[0]])
        assert settled(scrim, made[-1]) == 255
    made[-1].remove()
    made[0].event("add")  # umockdev cannot announce a device that it has removed
    scrim.wait(lambda: devices(scrim) == ["thinkpad_screen"])
    assert settled(scrim, made[-2]) == 255
    assert [device.raw for device in made[:-2]] == [36] * 3


def test_an_external_output_takes_only_a_device_under_its_connector(testbed, laptop):
    testbed.add("acpi_video0", "firmware")
    testbed.add("ddcci7", connector="DP-10")
    assert devices(laptop(MONITOR, PANEL)) == [None, "acpi_video0"]


def test_the_config_names_a_device_for_each_output(testbed, laptop):
    testbed.add("acpi_video0", "firmware")
    scrim = laptop(
        PANEL, MONITOR, config="[output eDP-1]\nbacklight = none\n[output DP-*]\nbacklight = late"
    )
    assert devices(scrim) == [None, "late"]
    assert "No such file" in scrim.brightness("DP-1")["error"]
    testbed.add("late", raw=51).event("add")
    scrim.wait(lambda: scrim.brightness("DP-1")["base"] == 0.2)
    assert scrim.brightness("DP-1")["error"] is None


def test_headless_finds_no_device_by_itself(testbed, start):
    testbed.add("acpi_video0", "firmware")
    assert devices(start(PANEL, environment=testbed.environment)) == [None]


def test_two_outputs_are_independent_and_an_override_follows_its_window(testbed, laptop):
    panel = testbed.add("intel_backlight", connector="eDP-1")
    monitor = testbed.add("ddcci5", connector="DP-1", maximum=100, raw=70)
    scrim = laptop(PANEL, MONITOR)
    client = scrim.client(PLAYER + "ctl brightness set 50% --output DP-1")
    assert (settled(scrim, panel), monitor.raw) == (255, 50)
    client.run("set player at=269,10\nframe")  # 51 of its 100 columns are still on the panel
    assert (settled(scrim, panel), monitor.raw) == (255, 50)
    client.run("set player at=271,10\nframe")
    assert (settled(scrim, panel), monitor.raw) == (36, 100)


@pytest.mark.parametrize("maximum", [15, 120000])
def test_each_key_step_moves_and_zero_is_never_written(testbed, laptop, maximum):
    device = testbed.add("panel", maximum=maximum, raw=maximum)
    scrim = laptop()
    client = scrim.client()
    floor, seen = max(maximum // 100, 1), [maximum]
    while seen[-1] > floor:
        client.run("key XF86MonBrightnessDown")
        seen.append(settled(scrim, device))
        assert floor <= seen[-1] < seen[-2]
    client.run("key XF86MonBrightnessDown\nwindow dark 9x9 brightness=0\nframe")
    assert settled(scrim, device) == floor
    client.run("destroy dark\nframe\nkey XF86MonBrightnessUp")
    assert settled(scrim, device) > floor


def test_holding_the_key_goes_down_to_the_floor(testbed, laptop):
    device = testbed.add("panel")
    scrim = laptop(config="[keyboard]\nrepeat-delay = 1\nrepeat-rate = 200")
    scrim.client("key XF86MonBrightnessDown down")
    scrim.wait(lambda: scrim.brightness()["base"] < 0.012)
    assert settled(scrim, device) == 3


@pytest.mark.parametrize("fault", ["unwritable", "missing"])
@pytest.mark.parametrize("has_logind", [True, False])
def test_logind_writes_where_we_cannot(testbed, laptop, request, fault, has_logind):
    device = testbed.add("lcd-backlight", "led")
    logind = request.getfixturevalue("logind") if has_logind else None
    with make_unwritable(device.file):
        if fault == "missing":
            device.file.unlink()
            device.file.with_name("actual_brightness").write_text("36\n")
        scrim = laptop(environment=logind and logind.environment)
        client = scrim.client(PLAYER + "ctl sync")
        if logind:
            scrim.wait(lambda: logind.calls() == ["leds lcd-backlight 255"])
            client.run("destroy player\nframe")
            scrim.wait(lambda: logind.calls()[1:] == ["leds lcd-backlight 36"])
            return
        error = scrim.wait(lambda: "logind" in (e := scrim.brightness()["error"] or "") and e)
        assert error.startswith("cannot write /sys/class/leds/lcd-backlight/brightness: ")
        client.run("set player brightness=5000\nframe")
        scrim.assert_rests()
        assert scrim.log.read_text().count("cannot write") == 1


def test_an_override_that_ends_while_the_panel_is_off(testbed, laptop):
    device = testbed.add("panel")
    scrim = laptop()
    client = scrim.client(PLAYER)
    assert settled(scrim, device) == 255
    with device.file.open("r+b") as handle:
        client.run("ctl output power off\ndestroy player\ncommit\nctl sync")
        scrim.assert_rests()
        assert (scrim.brightness()["reason"], device.raw) == ("off", 255)
        with mmap.mmap(handle.fileno(), 0) as memory:
            memory[:3] = b"200"  # the driver's doing, which nothing announces
        testbed.add("input7::capslock", "led").event("add")
        scrim.assert_rests()
        scrim.ctl("output", "power", "on")
        assert settled(scrim, device) == 36


def test_swayidle_dims_with_brightnessctl_and_restores_before_the_panel_is_on(testbed, laptop):
    device = testbed.add("panel", raw=200)
    scrim = laptop()
    keys = scrim.client("key a")
    dim = "mkdir once && brightnessctl -s set 10 && scrimctl output power off"
    restore = "brightnessctl -r && scrimctl output power on"
    scrim.spawn("swayidle", "-w", "timeout", "1", dim, "resume", restore)
    scrim.wait(lambda: (now := scrim.brightness())["reason"] == "off" and now["base"] < 0.04)
    keys.run("key a")
    scrim.wait(lambda: scrim.brightness()["reason"] == "manual")
    scrim.assert_rests()
    assert (device.raw, round(255 * scrim.brightness()["base"])) == (200, 200)


def sleep(scrim, logind, device, reset):
    """Through a suspend that resets the device."""
    while scrim.brightness()["reason"] != "off":  # until the bus has taken Scrim's subscription
        logind.prepare_for_sleep(True)
    scrim.ctl("output", "power", "off")
    device.file.write_text(str(reset))
    device.event("change")
    scrim.assert_rests()
    logind.prepare_for_sleep(False)
    scrim.assert_rests()


@pytest.mark.parametrize("restored", [None, 200, 255])
def test_a_resume_with_the_panel_off_is_told_from_a_restore(testbed, logind, laptop, restored):
    device = testbed.add("panel", raw=10)
    scrim = laptop(environment=logind.environment)
    sleep(scrim, logind, device, reset=255)
    device.event("change")  # the reset's, come late
    if restored:
        scrim.run("brightnessctl", "set", str(restored))
    scrim.ctl("output", "power", "on")
    scrim.wait(lambda: scrim.brightness()["reason"] == "manual")
    scrim.assert_rests()
    assert device.raw == (restored or 10)


@pytest.mark.parametrize("scale, raw", [("non-linear", 550), ("linear", 654), ("unknown", 654)])
def test_a_step_follows_the_kernels_scale(testbed, laptop, scale, raw):
    device = testbed.add("panel", maximum=1000, raw=500)
    device.file.with_name("scale").write_text(scale + "\n")
    scrim = laptop()
    scrim.client("key XF86MonBrightnessUp")
    assert settled(scrim, device) == raw
    scrim.ctl("brightness", "set", "25%")
    assert settled(scrim, device) == 250


def test_the_level_is_written_again_after_a_resume_has_reset_it(testbed, logind, laptop):
    device = testbed.add("panel")
    scrim = laptop(environment=logind.environment)
    while scrim.brightness()["reason"] != "off":  # until the bus has taken Scrim's subscription
        logind.prepare_for_sleep(True)
    device.file.write_text("255")
    device.event("change")
    logind.prepare_for_sleep(False)
    scrim.wait(lambda: scrim.brightness()["reason"] == "manual")
    assert settled(scrim, device) == 36


@pytest.mark.parametrize(
    "config, script",
    [("", ""), ("key-ramp = 60000", "ctl brightness set 100%"), ("", PLAYER)],
    ids=["idle", "mid-ramp", "override"],
)
def test_brightnessctl_sets_the_base_and_there_is_no_tug_of_war(testbed, laptop, config, script):
    device = testbed.add("panel", raw=6)
    scrim = laptop(config=config)
    client = scrim.client(script + "\nctl sync")
    scrim.run("brightnessctl", "-d", "panel", "set", "153")
    scrim.wait(lambda: scrim.brightness()["base"] == 0.6)
    scrim.assert_rests()
    state = scrim.brightness()
    assert (device.raw, state["level"], state["changes"][-1]["reason"]) == (153, 0.6, "outside")
    client.run("window next 9x9 brightness=2000\nframe")
    assert settled(scrim, device) == 51
    client.run("destroy next\nframe")
    assert settled(scrim, device) == 153


def change_unseen(device, text):
    """As the kernel does it: no file is closed, so only udev tells."""
    with mmap.mmap(device.handle.fileno(), 0) as memory:
        memory[: len(text)] = text
    device.event("change")


def test_a_firmware_key_sets_the_base_and_rounding_does_not(testbed, laptop):
    device = testbed.add("acpi_video0", "firmware", raw=100)
    device.file.with_name("actual_brightness").write_text("224\n")
    with device.file.open("r+b") as device.handle:
        scrim = laptop()
        client = scrim.client("window player 9x9 brightness=9412\nframe")
        assert settled(scrim, device) == 240
        change_unseen(device, b"224")  # the driver has fewer steps, and now says so
        scrim.assert_rests()
        client.run("expect brightness player active\ndestroy player\nframe")
        assert settled(scrim, device) == 100
        change_unseen(device, b"153")
        scrim.wait(lambda: scrim.brightness()["base"] == 0.6)
