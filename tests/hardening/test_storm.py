"""Random requests, with hotplug and faults, under the sanitizers."""

import contextlib
import os
import random
import re
from collections import Counter
from pathlib import Path

import pytest
from harness.control import Refused
from harness.locker import Locker
from harness.storm import Rogue

REQUESTS = int(os.environ.get("SCRIM_STORM", 100_000))
SEED = os.environ.get("SCRIM_SEED", "1")
DISPLAY = "200x150@1000,planes=4,name="
# No key that a rogue presses may start a program or end the session.
CONFIG = "[bindings]\n" + "".join(
    f"Mod+{key} = none\n" for key in ("Return", "d", "Shift+l", "Shift+e")
)
COMMANDS = [
    *(f"display add {DISPLAY}{name}" for name in "AB"),
    *(f"display remove {name}" for name in "AB"),
    *(
        f"output set A {change}"
        for change in ("scale 1.5", "scale 1", "transform 90", "enabled on")
    ),
    *(f"window {verb}" for verb in ("next", "maximize", "fullscreen", "minimize", "output next")),
    *("display fail A 2", "output power off", "output power on", "output power on", "reload"),
    *("workspace 1", "workspace 2", "planes toggle", "brightness reclaim", "screenshot --panel"),
    *("layers", "windows", "brightness"),
]
INPUT = ["pointer down", "pointer up", "pointer by 30,20", "pointer by -30,-20", "key a", "unplug"]


def disturb(scrim, hands, light, chance):
    with contextlib.suppress(Refused):
        scrim.ctl(*chance.choice(COMMANDS).split())
    hands.run("\n".join(chance.sample(INPUT, 2)))
    if chance.random() < 0.1:
        aside = light.file.with_name("aside")
        aside.rename(light.file) if aside.exists() else light.file.rename(aside)


def storm(scrim, light, requests, seed):
    chance = random.Random(seed)
    rogues = [Rogue(scrim, f"{seed} {number}") for number in range(3)]
    hands = scrim.client()
    try:
        while sum(rogue.sent for rogue in rogues) < requests:
            for _ in range(150):
                chance.choice(rogues).step()
            disturb(scrim, hands, light, chance)
    except (AssertionError, OSError):
        print(*(rogue.log[-25:] for rogue in rogues), scrim.log.read_text()[-6000:], sep="\n\n")
        raise
    finally:
        for rogue in rogues:
            rogue.close()
    hands.close()


def calm(scrim, light):
    """Back to one plain display, unlocked. Returns the descriptors and heap bytes then in use."""
    if not light.file.exists():
        light.file.with_name("aside").rename(light.file)
    for name in "AB":
        with contextlib.suppress(Refused):
            scrim.ctl("display", "remove", name)
    scrim.ctl("display", "add", DISPLAY + "A")
    scrim.ctl("planes", "on")
    scrim.wait(lambda: not scrim.ctl("windows")["windows"])
    locker = Locker(scrim.wire())
    locker.unlock()
    locker.wire.close()
    scrim.play("window a 50x50 color=#ff0000\nframe\nexpect panel 100,75 #ff0000\ndestroy a\nframe")
    scrim.play("pointer to 5,5")  # which loads the cursor theme
    scrim.ctl("sync")  # by its answer, the hang-ups before it have been seen
    files = [os.readlink(path) for path in Path(f"/proc/{scrim.process.pid}/fd").iterdir()]
    kinds = Counter(re.sub(r"\d+|(?<=wlroots)-\w+", "", name) for name in files)
    return kinds, scrim.ctl("stats")["heap_bytes"]


@pytest.mark.timeout(900)
def test_storm(start, light):
    scrim = start(DISPLAY + "A", config=CONFIG + light.config)
    # Fonts, keymaps and libraries' pools are loaded on first use, and then stay.
    scrim.play("window a 90x50 decorated=on title=ü\nframe\nkey a")
    storm(scrim, light, REQUESTS // 10, f"warm-up {SEED}")
    descriptors, heap = calm(scrim, light)
    storm(scrim, light, REQUESTS, SEED)
    after = calm(scrim, light)
    print("descriptors and heap before and after:", (descriptors, heap), after)
    assert after[0] == descriptors and after[1] < heap + (128 << 10)
