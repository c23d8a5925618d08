"""Someone at the keyboard and the mouse."""

from harness.pictures import crop
from harness.seat import Keyboard

LEFT, RIGHT, MIDDLE, BACK = 0x110, 0x111, 0x112, 0x113


class User(Keyboard):
    """Positions are in the layout of one output."""

    def __init__(self, scrim):
        super().__init__(scrim.wire())
        self.scrim = scrim
        self.mouse = self.wire["zwlr_virtual_pointer_manager_v1"].create_virtual_pointer(None)

    def move(self, x, y):
        self.mouse.motion_absolute(0, int(x), int(y), *self.scrim.output("outputs")["box"][2:])
        self.mouse.frame()
        self.wire.sync()

    def button(self, button, down):
        self.mouse.button(0, button, down)
        self.mouse.frame()
        self.wire.sync()

    def click(self, x, y, button=LEFT):
        self.move(x, y)
        self.button(button, True)
        self.button(button, False)

    def box(self, name, kind="panel"):
        """Of the layer that Scrim shows by that name, or None."""
        layers = self.scrim.output("layers")["layers"]
        return next((e["box"] for e in layers if (e["name"], e["kind"]) == (name, kind)), None)

    def look(self, box):
        """The pixels of that part of the layout."""
        scale = self.scrim.output("outputs")["scale"]
        return crop(self.scrim.picture(), [round(value * scale) for value in box])

    def row(self, name, index, heading=False):
        """The middle of a row of a menu or a list."""
        x, y, width, _ = self.box(name)
        return x + width // 2, y + 30 * heading + 5 + 24 * index + 12
