"""What planes spare the renderer in everyday scenes, counted on the virtual display."""

import tempfile
from pathlib import Path

from harness.session import Session

FRAMES = 30
CONFIG = "[composition]\noffload-busy = on"  # as on DRM
DESKTOP = """
layer wallpaper 0x0 layer=background pattern=1
layer bar 0x32 anchor=top exclusive=32 color=#202020c0
window editor 900x900 at=40,100 pattern=2 decorated=on
"""
SCENES = {
    "fullscreen video with subtitles": """
        window film 1920x1080 state=fullscreen pattern=3 animate=on content=video
        subsurface subtitles 1000x80 parent=film at=460,950 color=#ffffff80
    """,
    "windowed video": DESKTOP
    + "window film 1280x720 at=600,200 pattern=3 animate=on content=video decorated=on",
    "a game with a counter over it": """
        window game 1920x1080 state=fullscreen pattern=3 animate=on content=game
        layer counter 200x100 layer=overlay at=20,20 color=#00000080 animate=on
    """,
    "scrolling on a desktop": DESKTOP + "set editor animate=on",
}


def per_frame(script, planes, build):
    """The renderer's pixels, draw calls and shaded pixels in a steady frame, with GLES2."""
    flags = ["--renderer=gles2", f"--display=1920x1080@500,planes={planes}"]
    environment = {"PATH": f"{build}/compositor:{build}/clients:/usr/bin"}
    with tempfile.TemporaryDirectory(prefix="scrim-bench-", dir="/tmp") as folder:
        scrim = Session(Path(folder), *flags, environment=environment, config=CONFIG)
        try:
            client = scrim.client(script + "\nframe 10")
            before = scrim.stats()
            client.run(f"frame {FRAMES}")
            after = scrim.stats()
        finally:
            scrim.stop()
    keys = ("client_pixels", "draw_calls", "shaded_pixels")
    return [round((after[key] - before[key]) / FRAMES) for key in keys]
