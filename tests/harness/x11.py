"""An X11 program, whose windows are each of one colour and have that for their class."""

from harness.control import until
from harness.pictures import matches
from Xlib import X, Xatom, Xutil, display, protocol


def connect(name):
    # Xlib would keep the last server's numbers for extensions' events.
    protocol.display.Display.event_classes = protocol.event.event_class.copy()
    return display.Display(name)


class X11:
    until = staticmethod(until)

    def __init__(self, scrim):
        self.scrim, self.windows = scrim, []
        self.server = connect(scrim.environment["DISPLAY"])
        self.root, self.atom = self.server.screen().root, self.server.intern_atom

    def show(
        self, colour, box=(0, 0, 200, 150), kind=None, takes_input=True, offered=False, **more
    ):
        """`offered` is whether it asks for WM_TAKE_FOCUS."""
        more |= {"background_pixel": int(colour[1:], 16)}
        more |= {"event_mask": X.KeyPressMask | X.ButtonPressMask}
        window = self.root.create_window(*box, 0, X.CopyFromParent, **more)
        window.set_wm_class(colour, colour)
        window.set_wm_hints(flags=Xutil.InputHint, input=takes_input)
        if offered:
            window.set_wm_protocols([self.atom("WM_TAKE_FOCUS")])
        if kind:
            kinds = [self.atom("_PRIVATE_TYPE"), self.atom(f"_NET_WM_WINDOW_TYPE_{kind}")]
            window.change_property(self.atom("_NET_WM_WINDOW_TYPE"), Xatom.ATOM, 32, kinds)
        window.map()
        self.server.sync()
        self.scrim.wait(lambda: matches(self.scrim.panel(), colour).any())
        self.windows.append(window)
        return window

    def next(self, kind):
        while (
            event := until(lambda: self.server.pending_events() and self.server.next_event())
        ).type != kind:
            pass
        return event

    def letter(self, press):
        """By the keymap as it is now, which is how a busy program reads a key."""
        return chr(self.server.get_keyboard_mapping(press.detail, 1)[0][0])

    def stack(self):
        return [child for child in self.root.query_tree().children if child in self.windows]

    def box(self, window):
        geometry = window.get_geometry()
        return [geometry.x, geometry.y, geometry.width, geometry.height]

    def property(self, name):
        found = self.root.get_full_property(self.atom(name), X.AnyPropertyType)
        return found and list(found.value)

    def paste(self, window, selection):
        until(lambda: self.server.get_input_focus().focus == window)
        target = self.atom("UTF8_STRING")
        window.convert_selection(self.atom(selection), target, target, X.CurrentTime)
        self.server.flush()
        return self.next(X.SelectionNotify).property and window.get_full_property(target, 0).value
