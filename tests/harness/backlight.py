import contextlib
import fcntl
import os


@contextlib.contextmanager
def make_unwritable(path):
    """Not even root can write to a sealed file."""
    with os.fdopen(os.memfd_create("brightness", os.MFD_ALLOW_SEALING), "w") as sealed:
        print(path.read_text(), end="", file=sealed, flush=True)
        fcntl.fcntl(sealed, fcntl.F_ADD_SEALS, fcntl.F_SEAL_WRITE)
        path.unlink()
        path.symlink_to(f"/proc/{os.getpid()}/fd/{sealed.fileno()}")
        yield


class FakeBacklight:
    """A folder that stands in for a sysfs backlight."""

    def __init__(self, folder, maximum=255, raw=36):
        folder.mkdir(parents=True)
        self.folder = folder
        self.file = folder / "brightness"
        (folder / "max_brightness").write_text(f"{maximum}\n")
        self.file.write_text(f"{raw}\n")
        self.config = f"[backlight]\ndevice = {folder}\n"

    @property
    def raw(self):
        return int(self.file.read_text().split()[0])
