"""Boots Debian's kernel in QEMU, with vkms for a display and no network.

The guest sees this machine's files read-only, runs the release build, and takes the names of
cases over a serial line.
"""

import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from harness.paths import BUILD, TOP

HERE = Path(__file__).parent
CACHE = Path(os.environ.get("SCRIM_CACHE", Path.home() / ".cache/scrim"))


def shell(*command, **options):
    result = subprocess.run(command, capture_output=True, **options)
    assert result.returncode == 0, (result.stdout + result.stderr).decode()
    return result.stdout


def kernel_version():
    package = shell("dpkg-query", "-Wf", "${Depends}", "linux-headers-amd64").decode()
    return package.split()[0].removeprefix("linux-headers-")


def build_modules(version):
    """Debian's kernel lacks vkms and uleds, so they are built from its source, once."""
    done = CACHE / f"modules-{version}"
    if done.exists():
        return done
    CACHE.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=CACHE) as scratch:
        work = Path(scratch) / "modules"
        work.mkdir()
        (source,) = Path("/usr/src").glob("linux-source-6.12.tar.*")
        wanted = ["*/drivers/gpu/drm/vkms/*.[ch]", "*/drivers/leds/uleds.c"]
        shell("tar", "-xf", source, "-C", work, "--transform=s|.*/||", "--wildcards", *wanted)
        objects = " ".join(path.with_suffix(".o").name for path in work.glob("vkms_*.c"))
        (work / "Makefile").write_text(f"obj-m := vkms.o uleds.o\nvkms-y := {objects}\n")
        shell("make", "-j2", "-C", f"/usr/lib/modules/{version}/build", f"M={work}", "modules")
        work.rename(done)
    return done


def build_initramfs(folder, version):
    root = folder / "initramfs"
    (root / "modules").mkdir(parents=True)
    shutil.copy("/usr/bin/busybox", root)
    shutil.copy(HERE / "init.sh", root / "init")
    for name in ("vkms.ko", "uleds.ko"):
        shutil.copy(build_modules(version) / name, root)
    lines = shell("/usr/sbin/modprobe", "-S", version, "-aD", "9p", "9pnet_virtio").decode()
    paths = dict.fromkeys(line.split()[1] for line in lines.splitlines() if line[:6] == "insmod")
    for order, path in enumerate(paths):
        (root / f"modules/{order}.ko").write_bytes(shell("xz", "-dc", path))
    archive = folder / "initramfs.cpio"
    archive.write_bytes(shell("sh", "-c", "find . | cpio -o -H newc --quiet", cwd=root))
    return archive


def share(tag, path):
    options = "security_model=none,readonly=on,multidevs=remap"
    return ["-virtfs", f"local,path={path},mount_tag={tag},{options}"]


class Machine:
    def __init__(self, folder):
        version = kernel_version()
        self.console = folder / "console.log"
        # KVM is opt-in: some machines have /dev/kvm and cannot run a guest on it.
        accelerator = ["kvm", "-cpu", "host"] if os.environ.get("SCRIM_KVM") else ["tcg"]
        self.process = subprocess.Popen(
            [
                *("qemu-system-x86_64", "-nodefaults", "-no-reboot", "-display", "none"),
                *("-nic", "none", "-m", "2048", "-smp", "2", "-accel", *accelerator),
                *("-kernel", f"/boot/vmlinuz-{version}"),
                *("-initrd", build_initramfs(folder, version)),
                *("-append", "console=ttyS0 quiet panic=-1 mitigations=off"),
                *("-serial", f"file:{self.console}", "-serial", "stdio"),
                *share("root", "/"),
                *share("checkout", TOP),
                *share("helpers", BUILD / "tests"),
            ],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        self.read()

    def read(self):
        line = self.process.stdout.readline()
        assert line, "the machine stopped:\n" + self.console.read_text()
        return json.loads(line)

    def run(self, case):
        """What went wrong, or None."""
        print(case, file=self.process.stdin, flush=True)
        return self.read()

    def stop(self):
        self.process.kill()
        self.process.communicate()
