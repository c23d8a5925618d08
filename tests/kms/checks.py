"""What the cases share. Each case runs in the guest, and gets the Guest of guest.py."""

from kms.devices import Checksums, lit_planes

CASES = {}
SCREEN = [0, 0, 640, 480]
DMABUF = "memory=udmabuf"
VIDEO = f"layer video 200x100 at=40,60 pattern=2 {DMABUF}\nframe\nwait event video presented *\n"


def case(function):
    CASES[function.__name__] = function
    return function


def same(actual, expected):
    assert actual == expected, f"{actual} is not {expected}"


def shown(client, name, script=""):
    """Runs the script and waits until a frame with it is on the screen."""
    client.run(f"forget {name}\n{script}\nset {name} visible=on\nframe")
    client.run(f"wait event {name} presented *")


def kernel_agrees(scrim):
    """The kernel shows a client's buffer exactly where Scrim reports a device layer."""
    table = scrim.output("layers")
    planes = [plane for plane in lit_planes() if plane[0] != "cursor"]
    boxes = sorted(layer["box"] for layer in table["layers"] if layer["composition"] == "device")
    same(sorted(box for _, box, imported in planes if imported), boxes)
    same(len(planes), table["planes_used"])
    return planes


def picture_is_right(scrim, client, name):
    """vkms blends the same picture from the planes as it gets all client."""
    with Checksums() as checksums:
        shown(client, name)
        offloaded = checksums.now()
        shown(client, name, "ctl planes off")
        same(offloaded, checksums.now())
    shown(client, name, "ctl planes on")
