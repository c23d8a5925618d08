"""Boots Debian's kernel in QEMU, with no network.

The guest sees this machine's files read-only, under those that tools/guests.sh has made. It takes
the names of cases over a serial line, and can ask there for a photograph of a monitor.
"""

import contextlib
import json
import os
import select
import shutil
import socket
import subprocess
from pathlib import Path

from harness.control import PATIENCE
from harness.paths import TOP
from harness.x11 import connect
from kms.kinds import KINDS
from PIL import Image, ImageGrab

HERE = Path(__file__).parent
GUESTS = Path(os.environ.get("SCRIM_CACHE", Path.home() / ".cache/scrim")) / "guests"


class Stuck(Exception):
    """The guest has stopped answering."""


def shell(*command, **options):
    result = subprocess.run(command, capture_output=True, **options)
    assert result.returncode == 0, (result.stdout + result.stderr).decode()
    return result.stdout


def find_kernel(kind):
    """The folder of its modules, and its image."""
    if kind.new_kernel:
        (modules,) = GUESTS.glob("backports/usr/lib/modules/*")
        return modules, modules / "vmlinuz"
    version = (GUESTS / "stable/opt/stamp").read_text().split()[0]
    return Path("/usr/lib/modules", version), Path(f"/boot/vmlinuz-{version}")


def find_layers(kind):
    """By tag, from the top down."""
    layers = {"stable": GUESTS / "stable", "root": "/"}
    if kind.new_kernel:
        layers = {"backports": GUESTS / "backports"} | layers
    if kind.gpu:
        layers = {"portal": GUESTS / "stable/opt/portal"} | layers
    if kind.systemd:
        layers = {"package": TOP / ".build/installed"} | layers
    return layers


def build_initramfs(folder, modules, layers):
    root = folder / "initramfs"
    (root / "modules").mkdir(parents=True)
    shutil.copy("/usr/bin/busybox", root)
    shutil.copy(HERE / "init.sh", root / "init")
    (root / "layer-tags").write_text("".join(f"{tag}\n" for tag in layers))
    modprobe = ["/usr/sbin/modprobe", "-d", modules.parents[2], "-S", modules.name]
    lines = shell(*modprobe, "-aD", "9p", "9pnet_virtio", "overlay").decode()
    paths = dict.fromkeys(line.split()[1] for line in lines.splitlines() if line[:6] == "insmod")
    for order, path in enumerate(paths):
        (root / f"modules/{order}.ko").write_bytes(shell("xz", "-dc", path))
    archive = folder / "initramfs.cpio"
    archive.write_bytes(shell("sh", "-c", "find . | cpio -o -H newc --quiet", cwd=root))
    return archive


def share(tag, path, readonly="on"):
    options = f"security_model=none,readonly={readonly},multidevs=remap"
    return ["-virtfs", f"local,path={path},mount_tag={tag},{options}"]


class Machine:
    def __init__(self, name, folder):
        kind = KINDS[name]
        self.folder = folder
        self.console = folder / "console.log"
        self.x_server = self.x_display = None
        environment = {"PATH": os.environ["PATH"], "HOME": str(folder)}
        if kind.gpu:
            self.start_x_server()
            environment |= {"DISPLAY": self.x_display}
        modules, image = find_kernel(kind)
        layers = find_layers(kind)
        arguments = (
            f"console=ttyS0 quiet panic=-1 mitigations=off sysrq_always_enabled guest={name}"
        )
        arguments += f" SCRIM_PATIENCE={PATIENCE}"
        arguments += " systemd=1 fstab=no" if kind.systemd else ""
        # KVM is opt-in: some machines have /dev/kvm and cannot run a guest on it.
        accelerator = ["kvm", "-cpu", "host"] if os.environ.get("SCRIM_KVM") else ["tcg"]
        # The newer kernel restarts vkms' vblank timer under a lock that the timer takes too, and
        # spins for ever if another processor is running that timer just then.
        processors = 1 if kind.new_kernel else 2
        self.qmp, theirs = socket.socketpair()
        with theirs, (folder / "qemu.log").open("w") as log:
            self.process = subprocess.Popen(
                [
                    *("qemu-system-x86_64", "-nodefaults", "-no-reboot", "-nic", "none"),
                    *("-m", "3072", "-smp", str(processors), "-accel", *accelerator),
                    *("-display", "sdl,gl=on" if kind.gpu else "none"),
                    *(("-device", kind.device) if kind.device else ()),
                    *("-kernel", image, "-initrd", build_initramfs(folder, modules, layers)),
                    *("-append", arguments),
                    *("-serial", f"file:{self.console}", "-serial", "stdio"),
                    *("-chardev", f"socket,id=qmp,fd={theirs.fileno()}"),
                    *("-mon", "qmp,mode=control"),
                    *(word for layer in layers.items() for word in share(*layer)),
                    *share("checkout", TOP),
                    *share("exchange", folder, readonly="off"),
                ],
                env=environment,
                pass_fds=[theirs.fileno()],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                bufsize=0,
            )
        self.answers = self.qmp.makefile()

    def start_x_server(self):
        """QEMU's window fills it, so it is the guest's monitor."""
        name = f":{100 + os.getpid() % 800}"  # wlroots would complain of a low one that is taken
        self.x_server = subprocess.Popen(
            [
                "Xvfb",
                name,
                "-displayfd",
                "1",
                "-screen",
                "0",
                "1280x800x24",
                "-nocursor",
                "-noreset",
            ],
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        )
        self.x_display = ":" + self.x_server.stdout.readline().strip()

    def wait_for_boot(self):
        self.command("qmp_capabilities")
        assert self.read() == "ready"

    def command(self, name, **arguments):
        self.qmp.sendall(json.dumps({"execute": name, "arguments": arguments}).encode())
        while "return" not in (answer := json.loads(self.answers.readline())):
            assert "error" not in answer, answer

    def photograph(self, head):
        """Leaves it where the guest can read it."""
        path = self.folder / "photograph.ppm"
        if self.x_display:
            with contextlib.closing(connect(self.x_display)) as x11:
                for window in x11.screen().root.query_tree().children:
                    window.configure(x=0, y=0)
                x11.sync()
            ImageGrab.grab(xdisplay=self.x_display).save(path)
        else:
            self.command("screendump", filename=str(path), device="card", head=head)
        Image.open(path).save(self.folder / "photograph.png")

    def logs(self, length=2000):
        console = self.console.read_text(errors="replace")
        return (self.folder / "qemu.log").read_text()[-1000:] + console[-length:]

    def explain_silence(self):
        """Has the kernel print what its processors do, and which tasks are blocked."""
        self.qmp.settimeout(PATIENCE)
        with contextlib.suppress(TimeoutError):
            for key in "9lw":
                self.command(
                    "human-monitor-command", **{"command-line": f"sendkey alt-sysrq-{key}"}
                )
            select.select([self.process.stdout], [], [], PATIENCE / 10)  # it does not say when done
        return self.logs(20000)

    def read(self):
        # The guest gives a case up sooner than this, if it can still run at all.
        if not select.select([self.process.stdout], [], [], 5 * PATIENCE)[0]:
            raise Stuck(self.explain_silence())
        line = self.process.stdout.readline()
        assert line, "the machine stopped:\n" + self.logs()
        return json.loads(line)

    def run(self, case, note=lambda message: None):
        """What went wrong, or None."""
        self.process.stdin.write(case.encode() + b"\n")
        while isinstance(answer := self.read(), dict):
            if "head" in answer:
                self.photograph(answer["head"])
                self.process.stdin.write(b"\n")
            note(answer)
        return answer

    def call(self, function, arguments, note):
        """Runs a function in the guest. `note` gets the messages that it prints meanwhile."""
        answer = self.run(json.dumps([function, arguments]), note)
        assert isinstance(answer, list), answer
        return answer[0]

    def stop(self):
        self.process.kill()
        self.process.communicate()
        self.answers.close()
        self.qmp.close()
        if self.x_server:
            self.x_server.terminate()
            self.x_server.communicate()
