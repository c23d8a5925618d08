"""What taskbars and pagers see, what sandboxes do not, and the list in the docs."""

import re

from harness.paths import TOP
from harness.pictures import matches
from harness.seat import sandboxed


def documented():
    """{interface: (version, whether a sandbox sees it)}, less those that need a device."""
    text = (TOP / "docs/protocols.md").read_text()
    rows = re.findall(r"^\| `(\w+)` \| (\d+) \| (yes|no) \|", text, re.MULTILINE)
    return {name: (int(version), seen == "yes") for name, version, seen in rows}


def test_the_docs_list_each_global_and_what_a_sandbox_sees(scrim):
    wire = scrim.wire()
    assert wire.globals() == {name: version for name, (version, _) in documented().items()}

    seen = set(sandboxed(scrim).globals())
    assert seen == {name for name, (_, visible) in documented().items() if visible}
    assert "xdg_wm_base" in seen and not [name for name in seen if name.startswith("zwlr_")]


def test_a_taskbar_lists_and_controls_windows(scrim):
    client = scrim.client("window a 50x50 title=First\nframe\nwindow b 50x50\nframe")
    wire = scrim.wire()
    for interface in ("ext_foreign_toplevel_list_v1", "zwlr_foreign_toplevel_manager_v1"):
        handles = {h.heard("app_id")[-1][0]: h for (h,) in wire[interface].heard("toplevel")}
        assert set(handles) == {"a", "b"} and handles["a"].heard("title")[-1] == ("First",)
    handles["a"].activate(wire["wl_seat"])
    handles["a"].set_maximized()
    handles["b"].set_minimized()
    handles["b"].close()
    wire.sync()
    assert scrim.window("a")["focused"] and scrim.window("a")["state"] == "maximized"
    assert scrim.window("b")["minimized"]
    handles["b"].unset_minimized()
    wire.sync()
    assert scrim.window("b")["focused"] and scrim.decisions()[-1][0] == "b"
    client.run("expect event b close\ndestroy b\nframe")
    handles["b"].wait("closed")


def test_a_pager_follows_and_switches_workspaces(scrim):
    wire = scrim.wire()
    output, manager = wire["wl_output"], wire["ext_workspace_manager_v1"]
    (group,) = manager.wait("workspace_group")
    workspaces = {w.heard("name")[-1][0]: w for (w,) in manager.heard("workspace")}
    assert group.heard("output_enter") == [(output,)]

    def active():
        return [name for name, each in workspaces.items() if each.heard("state")[-1][0] & 1]

    scrim.ctl("workspace", 3)
    assert active() == ["3"]
    workspaces["7"].activate()
    manager.commit()
    assert active() == ["7"] and scrim.output("outputs")["workspace"] == 7
    scrim.ctl("display", "remove", scrim.output("outputs")["name"])
    group.wait("removed")


def test_a_single_pixel_buffer_fills_its_viewport(start, renderer):
    scrim = start(renderer=renderer)
    wire = scrim.wire()
    surface = wire.window("a")
    full = 2**32 - 1
    pixel = wire["wp_single_pixel_buffer_manager_v1"].create_u32_rgba_buffer(0, full, 0, full)
    wire["wp_viewporter"].get_viewport(surface).set_destination(200, 150)
    surface.attach(pixel, 0, 0)
    surface.damage(0, 0, 200, 150)
    surface.commit()
    wire.sync()
    assert matches(scrim.panel()[180:300, 220:420], "#00ff00").all()


def test_output_power(scrim):
    wire = scrim.wire()
    power = wire["zwlr_output_power_manager_v1"].get_output_power(wire["wl_output"])
    for mode in (0, 1):
        power.set_mode(mode)
        assert power.heard("mode")[-1] == (mode,) and scrim.output("outputs")["power"] == mode
