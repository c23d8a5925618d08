"""Brightness from a light sensor."""

import json
import os
import subprocess

import pytest
from harness.bus import Bus
from harness.control import until
from harness.light_sensor import PATH, SERVICE, LightSensor

AUTO = "auto = on\nauto-rise = 0\nauto-fall = 0\n"
AT_100_LUX = 53  # of 255


@pytest.fixture
def sensor(folder):
    with Bus(folder / "bus") as bus:
        sensor = LightSensor(bus)
        yield sensor
        sensor.stop()


@pytest.fixture
def laptop(start, light, sensor):
    def laptop(config=AUTO, status="working"):
        scrim = start(config=light.config + config, environment=sensor.environment)
        scrim.wait(lambda: scrim.brightness()["sensor"] == status)
        return scrim

    return laptop


def shine(scrim, sensor, level):
    sensor.set("LightLevel", float(level))
    until(lambda: scrim.brightness()["light"] == level)


def raw(scrim, light):
    scrim.assert_rests()
    return light.raw


def test_a_walk_from_a_dark_room_to_daylight_rises_steadily(laptop, sensor, light):
    sensor.start(0)
    scrim = laptop()
    seen = [raw(scrim, light)]
    for step in range(48):
        shine(scrim, sensor, round(1.25**step, 2))
        seen.append(raw(scrim, light))
    assert seen == sorted(seen) and (seen[0], seen[-1]) == (8, 255)
    assert max(after / before for before, after in zip(seen, seen[1:])) < 1.6
    state = scrim.brightness()
    assert (state["reason"], state["base"], state["light_unit"]) == ("auto", 1, "lux")


@pytest.mark.parametrize("mean", [3, 300])
def test_a_light_that_flickers_causes_no_write(laptop, sensor, light, mean):
    sensor.start(0.9 * mean)
    scrim = laptop()
    before = raw(scrim, light), light.file.stat().st_mtime_ns
    for factor in [1.1, 0.9, 1.0] * 3:
        shine(scrim, sensor, round(factor * mean, 1))
    assert (raw(scrim, light), light.file.stat().st_mtime_ns) == before


def test_a_rise_and_a_fall_each_have_their_ramp(laptop, sensor, light):
    sensor.start()
    scrim = laptop("auto = on\nauto-rise = 0\nauto-fall = 60000")
    shine(scrim, sensor, 10000)
    assert raw(scrim, light) == 255
    shine(scrim, sensor, 0)
    until(lambda: 8 < light.raw < 255)
    scrim.ctl("brightness", "set", "-5%")  # from what the panel shows, not from the goal
    assert raw(scrim, light) > 8


def test_a_key_bends_the_curve_and_the_next_start_remembers(laptop, sensor, light):
    sensor.start()
    scrim = laptop()
    assert raw(scrim, light) == AT_100_LUX
    scrim.client("key XF86MonBrightnessUp\nkey XF86MonBrightnessUp")
    chosen = raw(scrim, light)
    assert chosen > AT_100_LUX
    shine(scrim, sensor, 0)
    assert raw(scrim, light) == 8
    shine(scrim, sensor, 100)
    assert raw(scrim, light) == chosen
    scrim.kill()
    light.file.write_text("1")
    assert raw(laptop(), light) == chosen


def test_a_new_floor_lifts_the_level(laptop, sensor, light):
    sensor.start(0)
    scrim = laptop()
    scrim.reload(light.config + AUTO + "floor = 40%")
    assert raw(scrim, light) == 102


def test_a_change_from_outside_stands_until_the_light_changes(laptop, sensor, light):
    sensor.start()
    scrim = laptop()
    scrim.assert_rests()
    light.file.write_text("200")
    scrim.wait(lambda: scrim.brightness()["reason"] == "manual")
    shine(scrim, sensor, 105)
    assert raw(scrim, light) == 200
    shine(scrim, sensor, 0)
    shine(scrim, sensor, 100)
    assert raw(scrim, light) == AT_100_LUX


@pytest.mark.parametrize("text", ["", '{"version":2,"bends":[]}', '{"version":1,"bends":[1]}'])
def test_a_curve_that_makes_no_sense_is_set_aside(laptop, sensor, light, folder, text):
    name = str(light.folder).replace("/", "!") + ".curve.json"
    file = folder / "home/.local/state/scrim/brightness" / name
    file.parent.mkdir(parents=True)
    file.write_text(text)
    sensor.start()
    assert raw(laptop(), light) == AT_100_LUX
    assert file.with_name(name + ".unread").read_text() == text


def test_an_override_wins_and_a_limit_wins_over_both(laptop, sensor, light):
    sensor.start()
    scrim = laptop()
    client = scrim.client("window w 9x9 brightness=8000\nframe")
    shine(scrim, sensor, 10000)
    assert raw(scrim, light) == 204
    scrim.ctl("brightness", "limit", "40%")
    assert raw(scrim, light) == 102
    client.run("set w brightness=unset\nframe\nctl brightness limit off")
    client.run("expect event w brightness unset 10000 manual working")
    assert (raw(scrim, light), scrim.brightness()["reason"]) == (255, "auto")


def test_the_sensor_is_claimed_only_while_it_is_of_use(laptop, sensor, light):
    sensor.start()
    scrim = laptop("", status=None)
    assert (sensor.is_claimed(), scrim.brightness()["auto"]) == (False, False)
    scrim.reload(light.config + AUTO)
    until(lambda: light.raw == AT_100_LUX)
    scrim.ctl("output", "power", "off")
    until(lambda: not sensor.is_claimed())
    sensor.set("LightLevel", 10000.0)
    scrim.ctl("output", "power", "on")
    until(lambda: light.raw == 255)
    scrim.reload(light.config)
    until(lambda: not sensor.is_claimed())
    assert raw(scrim, light) == 36


def test_a_service_that_comes_late_goes_and_comes_back(laptop, sensor, light):
    gone = "no sensor: iio-sensor-proxy is not running"
    scrim = laptop(status=gone)
    assert gone in scrim.run("scrimctl", "brightness").stdout
    assert raw(scrim, light) == 36
    sensor.start()
    until(lambda: light.raw == AT_100_LUX)
    with scrim.watch() as events:
        sensor.stop()
        events.until(lambda event: event.get("sensor") == gone)
    assert raw(scrim, light) == AT_100_LUX
    scrim.ctl("brightness", "set", "40%")
    assert (raw(scrim, light), scrim.brightness()["reason"]) == (102, "manual")
    sensor.start(10000)
    until(lambda: light.raw == 255)


def test_a_service_without_a_light_sensor_and_no_bus_at_all(laptop, sensor, light, start):
    sensor.start(present=False)
    scrim = laptop(status="no sensor: iio-sensor-proxy has none for light")
    assert raw(scrim, light) == 36
    sensor.set("HasAmbientLight", "true")
    until(lambda: light.raw == AT_100_LUX)
    other = start(config="[backlight]\nsoftware = on\n" + AUTO, home="other")
    assert other.brightness()["sensor"] == "no sensor: there is no system bus"


def test_vendor_units_span_the_curve_and_nonsense_is_ignored(laptop, sensor, light):
    sensor.start(10, "vendor")
    scrim = laptop()
    assert (raw(scrim, light), scrim.brightness()["light_unit"]) == (AT_100_LUX, "vendor")
    for level, expected in ((100, 255), (0, 8), (4000, 255)):
        shine(scrim, sensor, level)
        assert raw(scrim, light) == expected
    sensor.set("LightLevel", "double nan")
    scrim.wait(lambda: scrim.brightness()["sensor"] == "its reading makes no sense")
    assert raw(scrim, light) == 255


def test_a_reading_from_another_program_is_ignored(laptop, sensor, light):
    sensor.start()
    scrim = laptop()
    owners = sensor.mock("GetInternalProperty", "AmbientLightOwners")
    signal = ["-s", "org.freedesktop.DBus.Properties.PropertiesChanged", SERVICE]
    subprocess.run(
        ["gdbus", "emit", "--system", "-d", owners.split("'")[1], "-o", PATH, *signal]
        + ["{'LightLevel': <0.0>}", "@as []"],
        env=sensor.environment,
        check=True,
    )
    shine(scrim, sensor, 101)
    assert min(change["level"] for change in scrim.brightness()["changes"]) > 0.1


def test_a_helper_hears_only_the_reasons_that_it_knows(start, sensor, folder):
    os.mkfifo(folder / "told")
    sensor.start(10)
    config = f"[backlight]\nhelper = exec cat >{folder}/told\n" + AUTO
    with open(os.open(folder / "told", os.O_RDWR)) as told:
        scrim = start(config=config, environment=sensor.environment)
        while (line := json.loads(told.readline()))["level"] == 1:
            pass
        assert (line["reason"], scrim.brightness()["reason"]) == ("manual", "auto")
        scrim.ctl("brightness", "dim", "5%")
        assert json.loads(told.readline())["reason"] == "limit"
