"""The kinds of guest."""

from typing import NamedTuple


class Kind(NamedTuple):
    driver: str  # a module of the kernel's, or one of tools/guests.sh's with its options
    device: str = ""  # QEMU's
    gpu: bool = False
    systemd: bool = False  # with logind, greetd and the installed package, in place of seatd
    new_kernel: bool = False


VKMS = "vkms.ko enable_overlay=1"

KINDS = {
    "vkms": Kind(VKMS),
    "zpos": Kind("vkms-zpos.ko enable_overlay=1"),
    "underlay": Kind("vkms-zpos.ko underlay=1"),
    "bochs": Kind("bochs", "bochs-display,id=card"),
    "virtio": Kind("virtio-gpu", "virtio-gpu-pci,id=card,max_outputs=2"),
    "virgl": Kind("virtio-gpu", "virtio-gpu-gl-pci,id=card", gpu=True),
    "login": Kind(VKMS, systemd=True),
    "new-vkms": Kind("vkms.ko create_default_dev=0", new_kernel=True),
    "uwsm": Kind(VKMS, systemd=True, new_kernel=True),
}
