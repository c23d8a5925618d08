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
