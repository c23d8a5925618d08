"""What the cases share. Each case runs in a guest, and gets the Guest of guest.py."""

import collections
import signal

from harness.control import PATIENCE, until
from harness.paths import BUILD, TOP
from kms.kernel import Checksums, lit_planes

CASES = collections.defaultdict(dict)
SCREEN = [0, 0, 640, 480]
WITH_ASAN = f"{TOP}/.build/test/compositor:{BUILD}/clients:/usr/bin"  # as PATH
DMABUF = "memory=udmabuf"
VIDEO = f"layer video 200x100 at=40,60 pattern=2 {DMABUF}\nframe\nwait event video presented *\n"


def case(*kinds):
    """Registers a case for those kinds of guest."""

    def register(function):
        for kind in kinds:
            CASES[kind][function.__name__] = function
        return function

    return register


def allow_more_time():
    """A case that takes longer from here counts as stuck."""
    signal.alarm(4 * PATIENCE)
    print("{}", flush=True)  # for the host, which watches the guest in turn


def same(actual, expected):
    assert actual == expected, f"{actual} is not {expected}"


def shown(client, name, script=""):
    """Runs the script and waits until a frame with it is on the screen."""
    client.run(f"forget {name}\n{script}\nset {name} visible=on\nframe")
    client.run(f"wait event {name} presented *")


def errors(scrim):
    """Its own and wlroots', but for a commit that came between a VT switch and the news of it."""
    lines = [line for line in scrim.log.read_text().splitlines() if line.startswith("scrim: ")]
    return [line for line in lines if not line.endswith("commit failed: Permission denied")]


def kernel_agrees(scrim, output="Virtual-1"):
    """The kernel shows a client's buffer exactly where Scrim reports a device layer."""
    table = scrim.output("layers", output)
    planes = [plane for plane in lit_planes(output) if plane[0] != "cursor"]
    boxes = sorted(layer["box"] for layer in table["layers"] if layer["composition"] == "device")
    same(sorted(box for _, box, imported in planes if imported), boxes)
    same(len(planes), table["planes_used"])
    return planes


def picture_is_right(scrim, client, name, output="Virtual-1"):
    """vkms blends the same picture from the planes as it gets all client."""
    with Checksums(output) as checksums:
        shown(client, name)
        offloaded = checksums.now()
        shown(client, name, "ctl planes off")
        same(offloaded, checksums.now())
    shown(client, name, "ctl planes on")


def screenshot(scrim, output="Virtual-1"):
    """What Scrim means to show, drawn all client and from nothing."""
    from PIL import Image

    result, pixels = scrim.control.exchange("screenshot", "--output", output)
    return Image.frombytes("RGB", (result["width"], result["height"]), pixels, "raw", "BGRX")


def difference(a, b):
    from PIL import ImageChops

    if a.size != b.size:
        return 255
    return max(high for _, high in ImageChops.difference(a, b).getextrema())


def monitor_is_right(guest, output="Virtual-1", tolerance=0):
    """Waits until the monitor shows what Scrim means it to, and returns that photograph."""

    def photograph():
        meant, seen = screenshot(guest.session, output), guest.photograph(output)
        meant.save("/run/exchange/meant.bmp")
        return difference(meant, seen) <= tolerance and seen

    return until(photograph, f"the picture on {output}")
