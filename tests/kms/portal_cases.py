"""Screen sharing, as a browser asks for it."""

import shutil
from pathlib import Path

from harness.paths import TOP
from kms.checks import allow_more_time, case, difference, monitor_is_right, same, until
from kms.gpu_cases import WALLPAPER, start

PORTAL, PATH = "org.freedesktop.portal.Desktop", "/org/freedesktop/portal/desktop"
PLUGINS = Path("/usr/lib/x86_64-linux-gnu/gstreamer-1.0")


def share_screen(address):
    """The descriptor of a connection to pipewire, and the stream's node there."""
    import dbus
    from dbus.mainloop.glib import DBusGMainLoop
    from gi.repository import GLib

    bus = dbus.bus.BusConnection(address, mainloop=DBusGMainLoop())
    responses = []
    bus.add_signal_receiver(lambda *response: responses.append(response), "Response")
    portal = dbus.Interface(bus.get_object(PORTAL, PATH), "org.freedesktop.portal.ScreenCast")

    def ask(method, *arguments, **options):
        allow_more_time()
        getattr(portal, method)(*arguments, dbus.Dictionary(options, "sv"), timeout=200)
        until(lambda: GLib.MainContext.default().iteration(False) and False or responses, method)
        code, results = responses.pop()
        same((method, code), (method, 0))
        return results

    session = dbus.ObjectPath(ask("CreateSession", session_handle_token="s")["session_handle"])
    ask("SelectSources", session, types=dbus.UInt32(1))
    ((node, _),) = ask("Start", session, "")["streams"]
    return bus, portal.OpenPipeWireRemote(session, dbus.Dictionary({}, "sv")).take(), int(node)


@case("virgl")
def a_program_shares_the_screen_through_the_portal(guest):
    from PIL import Image

    scrim = start(guest)
    client = scrim.client(WALLPAPER + "window a 400x300 at=100,50 pattern=1 radius=24\nframe")
    shutil.copy(TOP / "config/scrim-portals.conf", "/usr/share/xdg-desktop-portal")
    scrim.run("glib-compile-schemas", "/usr/share/glib-2.0/schemas")
    address = f"unix:path={scrim.folder}/bus"
    environment = {"DBUS_SESSION_BUS_ADDRESS": address, "XDG_CURRENT_DESKTOP": "Scrim"}
    environment["GST_PLUGIN_SYSTEM_PATH"] = str(scrim.folder / "plugins")  # to scan all takes long
    (scrim.folder / "plugins").mkdir()
    for name in ("libgstcoreelements.so", "libgstpipewire.so"):
        (scrim.folder / "plugins" / name).symlink_to(PLUGINS / name)

    def spawn(*command, **options):
        return scrim.spawn(*command, environment=environment, **options)

    spawn("dbus-daemon", "--session", f"--address={address}")
    spawn("pipewire")
    until(lambda: (scrim.folder / "bus").exists() and (scrim.folder / "run/pipewire-0").exists())
    spawn("wireplumber", "--profile=policy")
    try:
        bus, remote, node = share_screen(address)
        receiver = spawn(
            *("gst-launch-1.0", "-q", "pipewiresrc", f"fd={remote}", f"path={node}"),
            *("num-buffers=1", "!", "video/x-raw,format=RGBx", "!", "filesink", "location=frame"),
            pass_fds=[remote],
        )
        allow_more_time()
        # A stream has frames only while the screen is damaged.
        until(lambda: client.run("set a pattern=1\nframe") or receiver.poll() is not None)
        same(receiver.returncode, 0)
    except Exception as error:
        raise AssertionError((scrim.folder / "programs.log").read_text()[-3000:]) from error
    frame = Image.frombytes(
        "RGB", (1280, 800), (scrim.folder / "frame").read_bytes(), "raw", "RGBX"
    )
    same(difference(frame, monitor_is_right(guest)), 0)
    bus.close()
