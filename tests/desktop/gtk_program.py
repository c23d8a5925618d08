"""A GTK 4 window that is one red button, with a green menu."""

import gi

gi.require_version("Gtk", "4.0")
from gi.repository import GLib, Gtk  # noqa: E402

GLib.set_prgname("gtk-program")
item = Gtk.Button(name="item", width_request=80, height_request=50)
item.connect("clicked", lambda _: print("chosen", flush=True))
window = Gtk.Window(default_width=300, default_height=200)
window.set_child(Gtk.MenuButton(name="opener", popover=Gtk.Popover(child=item)))
style = Gtk.CssProvider()
style.load_from_string("#opener > button { background: #f00; } #item { background: #0f0; }")
Gtk.StyleContext.add_provider_for_display(window.get_display(), style, 800)
loop = GLib.MainLoop()
window.connect("close-request", lambda _: loop.quit())
window.present()
loop.run()
