"""Focus, keys, and moving and resizing with the pointer."""

import pytest

TWO_WINDOWS = """
    window a 200x150 at=50,50
    frame
    window b 200x150 at=300,200
    frame 2
"""


def test_keys_go_to_the_focused_window_and_a_click_moves_the_focus(scrim):
    scrim.client(TWO_WINDOWS).run(
        """
        expect event b configure 0x0 activated
        key Shift+x
        expect event b key X down
        pointer to 60,70
        expect event a pointer 10,20
        pointer click
        expect event a keyboard-enter
        expect event a button left down
        expect event b keyboard-leave
        key y
        expect event a key y down
        expect count b 0 key y *
        pointer scroll 15
        expect event a scroll 15
        expect layers b:rounded a:rounded
        destroy a
        expect event b keyboard-enter
        """
    )


def test_a_held_button_keeps_the_pointer_on_its_surface(scrim):
    scrim.client(TWO_WINDOWS).run(
        """
        pointer to 60,70
        pointer down
        pointer to 350,250
        expect event a pointer 300,200
        expect count b 0 pointer-enter
        pointer up
        expect event a button left up
        expect event b pointer 50,50
        """
    )


def test_the_pointer_notices_what_moves_under_it(scrim):
    scrim.client(TWO_WINDOWS).run(
        """
        pointer to 10,10
        set b at=0,5
        frame
        expect event b pointer 10,5
        """
    )


@pytest.mark.parametrize(
    "how, press, box",
    [
        ("set b on-press=move", "pointer down", [330, 180, 200, 150]),
        ("set b on-press=resize", "pointer down", [330, 180, 170, 170]),
        ("key Super down", "pointer down", [330, 180, 200, 150]),
        ("key Super down", "pointer down right", [300, 200, 230, 130]),
    ],
)
def test_dragging(scrim, how, press, box):
    release = press.replace("down", "up")
    scrim.client(TWO_WINDOWS).run(
        f"""
        {how}
        pointer to 480,330
        {press}
        ctl sync
        pointer by 30,-20
        frame
        {release}
        frame
        pointer by 30,30
        frame
        """
    )
    assert scrim.window("b")["box"] == box


def test_a_binding_runs_its_command_and_the_client_hears_nothing(start):
    scrim = start(config="[bindings]\nCtrl+Shift+1 = window move 7,9\nMod+q = none")
    scrim.client(TWO_WINDOWS).run(
        """
        key Ctrl+Shift+1
        expect answer windows /windows/1/box [7,9,200,150]
        expect count b 0 key exclam *
        key Super+q
        expect event b key q down
        expect count b 0 close
        """
    )


def test_a_layer_surface_can_take_the_keyboard(scrim):
    scrim.client(TWO_WINDOWS).run(
        """
        layer launcher 100x100 at=500,0 keyboard=exclusive
        frame
        pointer to 60,70
        pointer click
        key z
        expect event launcher key z down
        destroy launcher
        key z
        expect event a key z down
        """
    )


def test_a_popup_stays_on_screen_and_a_click_elsewhere_dismisses_it(scrim):
    client = scrim.client(TWO_WINDOWS)
    client.run(
        """
        pointer to 310,210
        pointer click right
        popup menu 200x200 parent=b at=190,140 grab=on color=#ffffff
        frame
        expect event menu configure 200x200 at 140,80
        expect pixel 600,400 #ffffff
        pointer to 600,400
        expect event menu pointer 160,120
        pointer to 10,400
        pointer click
        expect count menu 1 close
        """
    )


def test_a_menu_that_grabs_has_the_keyboard_until_it_goes(scrim):
    scrim.client(TWO_WINDOWS).run(
        """
        pointer to 310,210
        pointer click
        popup menu 50x50 parent=b grab=on
        frame
        popup more 50x50 parent=menu grab=on
        frame
        key a
        expect event more key a down
        destroy more
        key b
        expect event menu key b down
        ctl window focus --app-id a
        expect count menu 1 close
        key c
        expect event a key c down
        """
    )
