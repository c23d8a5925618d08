"""Two monitors that share two overlays, on the newer vkms, where hotplug is real."""

import errno
import os
import random

from kms import kernel
from kms.checks import DMABUF, WITH_ASAN, case, kernel_agrees, monitor_is_right, picture_is_right
from kms.checks import allow_more_time, same, shown, until
from kms.default_cases import open_foot
from kms.monitor_cases import wait_for_outputs

OUTPUTS = ["Virtual-1", "Virtual-2"]
CONFIG = "[output Virtual-2]\nmode = 640x480\n"


def layer(name, output, y):
    return f"layer {name} 120x80 at=10,{y} output={output} pattern={y} {DMABUF}\n"


def overlays(output):
    return {plane.id for plane in kernel.lit_overlays(output)}


@case("new-vkms")
def with_no_config_both_monitors_are_lit(guest):
    scrim = guest.start_plainly()
    wait_for_outputs(scrim, *OUTPUTS)
    open_foot(guest)
    for output in OUTPUTS:
        assert kernel.mode(output).startswith('"1024x768"')
        monitor_is_right(guest, output)
    same(scrim.log.read_text().count("scrim: "), 0)


@case("new-vkms")
def each_monitor_has_a_moving_device_layer(guest):
    scrim = guest.start(config=CONFIG)
    client = scrim.client(layer("a", OUTPUTS[0], 10) + layer("b", OUTPUTS[1], 20))
    for x in range(0, 500, 100):
        for step in range(x, x + 100, 10):
            client.run(f"set a at={step},10\nset b at=10,{step // 2}\nframe")
        for name, output in zip("ab", OUTPUTS):
            shown(client, name)
            same(scrim.decisions(output), [(name, "device")])
            same(len(kernel_agrees(scrim, output)), 2)
            picture_is_right(scrim, client, name, output)
    same(scrim.ctl("report")["failures"], [])


@case("new-vkms")
def an_overlay_passes_from_one_monitor_to_the_other(guest):
    scrim = guest.start(config=CONFIG)
    first, second = OUTPUTS
    still = scrim.client(layer("a", first, 10) + layer("b", first, 200))
    shown(still, "a")
    both = overlays(first)
    same(len(both), 2)

    # Neither client draws again: Scrim must move the plane by itself.
    other = scrim.client(layer("c", second, 10) + layer("d", second, 200) + "frame")
    until(lambda: overlays(second))
    same((len(overlays(first)), overlays(first) | overlays(second)), (1, both))
    same(sorted(decision for _, decision in scrim.decisions(first)), ["device", "no-plane"])
    picture_is_right(scrim, still, "a", first)
    still.close()
    until(lambda: overlays(second) == both)
    picture_is_right(scrim, other, "c", second)
    same(scrim.ctl("report")["failures"], [])


class Storm:
    def __init__(self, scrim, seed):
        self.scrim, self.client, self.random = scrim, scrim.client(), random.Random(seed)
        self.plugged, self.furnished, self.away = set(OUTPUTS), set(), False
        self.steps_with_overlays = 0

    def plug(self, output):
        self.plugged ^= {output}
        kernel.plug_monitor(output in self.plugged, output)

    def mode(self, output):
        if output in self.furnished and not self.away:
            mode = self.random.choice(["640x480", "800x600", "1024x768"])
            self.scrim.ctl("output", "set", output, "mode", mode)

    def power(self, output):
        if output in self.furnished:
            state = self.random.choice(["on", "on", "off"])
            self.scrim.ctl("output", "power", state, "--output", output)

    def vt(self, output):
        number = self.random.choice([2, kernel.vt_without_console()])
        if self.away:
            kernel.vt_activate(1)
        elif self.random.random() < 0.5:
            self.scrim.ctl("vt", number)
            kernel.vt_wait(number)
        else:
            kernel.vt_activate(number)
        self.away = not self.away
        until(lambda: self.scrim.ctl("report")["active"] != self.away)

    def furnish(self):
        """Gives each output that Scrim has two layers."""
        if self.away:
            return
        until(lambda: {o["name"] for o in self.scrim.ctl("outputs")["outputs"]} == self.plugged)
        for output in self.furnished - self.plugged:
            self.client.run(f"destroy {output}a\ndestroy {output}b")
        for output in self.plugged - self.furnished:
            self.client.run(layer(output + "a", output, 10) + layer(output + "b", output, 200))
            self.client.run(f"set {output}a animate=on")
        self.furnished = set(self.plugged)

    def step(self):
        allow_more_time()
        self.furnish()
        self.client.run("frame 2")
        self.steps_with_overlays += bool(kernel.lit_overlays())
        # The next event finds a frame on its way.
        for output in sorted(self.furnished):
            self.client.run(f"set {output}a at={self.random.randrange(500)},10")
        self.client.run("commit")
        output = self.random.choice(OUTPUTS)
        actions = [self.mode, self.mode, self.power, self.power, self.plug, self.vt]
        actions += [self.plug] * 2 * (output not in self.plugged) + [self.vt] * 3 * self.away
        action = self.random.choice(actions)
        action(output)
        return action.__name__

    def end(self):
        if self.away:
            self.vt(None)
        for output in set(OUTPUTS) - self.plugged:
            self.plug(output)
        self.furnish()
        self.scrim.ctl("output", "power", "on")


@case("new-vkms")
def two_hundred_steps_of_plug_mode_power_and_vt_under_asan(guest):
    scrim = guest.start(config=CONFIG, PATH=WITH_ASAN)
    assert "libasan" in open(f"/proc/{scrim.process.pid}/maps").read()
    guest.trace.write_text("")
    storm = Storm(scrim, int(os.environ.get("SCRIM_SEED", 1)))
    same({storm.step() for _ in range(200)}, {"plug", "mode", "power", "vt"})
    assert storm.steps_with_overlays > 80, storm.steps_with_overlays
    storm.end()
    for output in OUTPUTS:
        shown(storm.client, output + "a", f"set {output}a animate=off")
        until(lambda: len(overlays(output)) == 1)
    for output in OUTPUTS:
        monitor_is_right(guest, output)
        picture_is_right(scrim, storm.client, output + "a", output)

    # A seat takes the display before it says so, and a commit in between is denied.
    results = {int(line.split()[-1]) for line in guest.trace.read_text().splitlines()}
    guest.trace.unlink()
    same(results - {-errno.EACCES}, {0})
    same(scrim.ctl("report")["failures"], [])
    for output in OUTPUTS:
        storm.plug(output)
    storm.furnish()
    storm.client.close()
    until(lambda: kernel.framebuffers_of("scrim") == 0, "the removal of every framebuffer")
    guest.stop()
    for output in OUTPUTS:
        storm.plug(output)
