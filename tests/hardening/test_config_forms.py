"""Config files as people save them."""

import codecs
import re

import pytest
from harness.pictures import matches

CLEAN = """\
[appearance]
background = #102030
[output HEADLESS-1]
scale = 1.25
mode = 400x300@500
[rule glass]
title = café ☕
opacity = 50%
[composition]
planes = off
[bindings]
Ctrl+x = workspace 3
"""


def each_value(template):
    return re.sub(r"= (.*)", template, CLEAN)


FORMS = {
    "clean": CLEAN.encode(),
    "byte-order mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "no last newline": CLEAN.strip().encode(),
    "utf-16le": codecs.BOM_UTF16_LE + CLEAN.replace("\n", "\r\n").encode("utf-16le"),
    "utf-16be": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16be"),
    "latin-1 comments": b"# caf\xe9\n" + CLEAN.encode().replace(b"\n", b" ; gr\xf6\xdfe\n"),
    "upper case": re.sub(r"(?m)^\[?[\w+-]+", lambda word: word[0].upper(), CLEAN).encode(),
    "indentation": CLEAN.replace("\n", "\n \t").encode(),
    "no-break spaces": CLEAN.replace(" = ", "\xa0=\xa0").replace("\n", "\n\xa0").encode(),
    "no spaces": CLEAN.replace(" = ", "=").encode(),
    "double quotes": each_value(r'= "\1"').replace("HEADLESS-1", '"HEADLESS-1"').encode(),
    "single quotes": each_value(r"= '\1' # it's quoted").encode(),
    "trailing comments": CLEAN.replace("\n", "  # see [this]\n").encode(),
    "long lines": ("#" * 50000 + "\n" + CLEAN.replace(" = ", " =" + " " * 4000)).encode(),
    "decimal point": CLEAN.replace("50%", "0.5").encode(),
    "decimal comma": CLEAN.replace("50%", "0,5").replace("1.25", "1,25").encode(),
    "spaced units": CLEAN.replace("50%", "50 %").replace("400x300@500", "400 X 300 @ 500").encode(),
    **{word: CLEAN.replace("off", word).encode() for word in ("no", "False", "0")},
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_clean_files_result(scrim, form):
    scrim.config.write_bytes(FORMS[form])
    scrim.ctl("reload")
    scrim.play(
        """
        window a 80x80 at=0,0 color=#ffffff title="café ☕"
        frame
        expect answer outputs /outputs/0/box [0,0,320,240]
        expect pixel 50,50 #889098 1
        expect layers a:disabled
        key Ctrl+x
        expect answer outputs /outputs/0/workspace 3
        """
    )


@pytest.mark.parametrize("word", ["on", "Yes", "TRUE", "1"])
def test_ways_to_say_on(start, word):
    scrim = start(config=f"planes = off\nplanes = {word}")
    scrim.play("layer a 9x9\nframe\nexpect layers a:device")


@pytest.mark.parametrize(
    "text, message",
    [
        ("[rule a]\ntitle = café".encode("latin-1"), "2: the value is not UTF-8"),
        ("[rule a]\n".encode("utf-16le"), "1: this holds a zero byte; save the file as UTF-8"),
        (codecs.BOM_UTF16_LE + b"[\0a", "1: this is broken UTF-16"),
        (b"[composition]\nsearch-time = 1,000", "2: search-time: the comma in '1,000' could mark"),
        (b"[backlight]\nfloor = 5", "2: floor: '5' is not a level from 0% to 100%"),
        (
            b"[autostart]\nbar = waybar ; the bar",
            "2: ' ;' could begin a comment or another command",
        ),
        ("[rule a]\ntitle = “x”".encode(), "2: the value has typographic quotes"),
        (b"[backlight]\nflor = 1%", "2: [backlight] has no key 'flor'; did you mean 'floor'?"),
    ],
)
def test_what_is_ambiguous_names_its_line_and_cause(run, folder, text, message):
    (folder / "my.ini").write_bytes(text)
    result = run("scrim", "--check", "-c", "my.ini")
    assert result.returncode == 1 and result.stderr.startswith("my.ini:" + message)


def test_a_command_keeps_what_the_shell_gives_a_meaning(run, folder):
    command = """echo "a ; b" '#c' d\\ #e >out; echo f >>out; scrimctl quit # why"""
    (folder / "my.ini").write_text(f"[autostart]\nx = {command}\n")
    run("scrim", "--backend=headless", "-c", "my.ini")
    assert (folder / "out").read_text() == "a ; b #c d #e\nf\n"


def test_a_broken_config_at_login_gives_a_session_that_shows_the_error(start, folder):
    path = folder / "home/.config/scrim/scrim.ini"
    path.parent.mkdir(parents=True)
    path.write_text("[appearance]\nbackground = #102030\ncorner-radius = round\n")
    scrim = start(config=None)
    assert scrim.log.read_text().startswith(f"{path}:3: ")
    picture = scrim.panel()
    assert matches(picture[100:], "#232a36").all()
    assert (
        matches(picture[:24], "#a82a2a").mean() > 0.5 and matches(picture[:24], "#ffffff", 60).any()
    )
    path.write_text("[appearance]\nbackground = #102030\n")
    scrim.play("wait pixel 5,5 #102030")
