"""`brightness dim` and `window brightness`."""

import pytest
from harness.control import Refused


@pytest.fixture
def scrim(start, light):
    return start(config=light.config + "[rule r]\napp-id = refused\nallow-brightness = off")


def raw(scrim, light):
    scrim.ctl("sync")
    scrim.assert_rests()
    return light.raw


@pytest.mark.parametrize(
    "ending",
    [
        "key a",
        "pointer by 1,1",
        "pointer click",
        "pointer scroll 1",
        "ctl brightness dim off",
    ],
)
def test_any_input_ends_a_dim_and_the_base_is_untouched(scrim, light, ending):
    client = scrim.client("key Return down")
    with scrim.watch() as events:
        scrim.ctl("brightness", "dim", "2%")
        event = events.until(lambda event: event.get("reason") == "dim")
    assert (event["dim"], round(255 * event["base"])) == (0.02, 36)
    client.run("key Return up")  # as when the command was typed
    assert raw(scrim, light) == 5
    client.run(ending)
    assert (raw(scrim, light), scrim.brightness()["reason"]) == (36, "manual")


def test_a_dim_caps_an_override_and_never_brightens(scrim, light):
    scrim.ctl("brightness", "dim", "40%")
    assert raw(scrim, light) == 36
    scrim.client(
        "window w 9x9 brightness=10000\nframe\nexpect event w brightness active 4000 limit working"
    )
    assert raw(scrim, light) == 102


def test_a_crash_while_dimmed_loses_nothing(scrim, start, light):
    scrim.ctl("brightness", "dim", "0%")
    assert raw(scrim, light) == 3
    scrim.kill()
    assert raw(start(config=light.config), light) == 36


def test_the_keys_give_the_focused_window_a_level_of_its_own(scrim, light):
    client = scrim.client("window film 99x99\nframe\nkey Super+XF86MonBrightnessUp")
    assert raw(scrim, light) == 46
    client.run("key Super+XF86MonBrightnessUp")
    assert raw(scrim, light) == 59
    state = scrim.brightness()
    assert (state["holder"], round(255 * state["base"])) == ("film", 36)
    assert [request["source"] for request in state["requests"]] == ["user"]
    for keys, expected in [
        ("Super+2", 36),
        ("Super+1", 59),
        ("Super+XF86MonBrightnessDown", 46),
        ("Super+Shift+XF86MonBrightnessDown", 36),
        ("Super+XF86MonBrightnessUp", 46),
        ("Super+Shift+b", 36),
        ("Super+XF86MonBrightnessUp", 46),
    ]:
        client.run(f"key {keys}")
        assert raw(scrim, light) == expected, keys
    client.run("destroy film\nframe")
    assert raw(scrim, light) == 36


def test_the_users_level_comes_before_whatever_the_window_asks(scrim, light):
    client = scrim.client(
        """
        window film 99x99 brightness=2000
        subsurface video 50x50 parent=film brightness=4000
        frame
        ctl window brightness 80%
        expect brightness film outranked
        expect brightness video outranked
        """
    )
    assert raw(scrim, light) == 204
    client.run("ctl window brightness off\nexpect brightness video active")
    assert raw(scrim, light) == 102
    scrim.ctl("window", "brightness", "+5%")
    assert 102 < raw(scrim, light) < 150
    client.run("window refused 9x9 brightness=1\nframe\nctl window brightness 100%")
    client.run("expect brightness refused denied")
    assert raw(scrim, light) == 255


@pytest.mark.parametrize(
    "command", ["brightness dim +5%", "window brightness 101%", "window brightness 5%"]
)
def test_a_bad_level_or_no_window_is_refused(scrim, command):
    with pytest.raises(Refused):
        scrim.ctl(*command.split())
