"""A private D-Bus daemon."""

import subprocess

CONFIG = """<busconfig>
  <listen>unix:path={folder}/socket</listen>
  <servicedir>{folder}</servicedir>
  <policy context="default">
    <allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>
  </policy>
</busconfig>"""


class Bus:
    def __init__(self, folder, services=None):
        folder.mkdir(parents=True)
        (folder / "config").write_text(CONFIG.format(folder=folder))
        for name, command in (services or {}).items():
            text = f"[D-BUS Service]\nName={name}\nExec={command}\n"
            (folder / f"{name}.service").write_text(text)
        self.process = subprocess.Popen(
            ["dbus-daemon", f"--config-file={folder}/config", "--print-address"],
            env={"PATH": "/usr/bin"},
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        )
        self.address = self.process.stdout.readline().strip()
        assert self.address

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()

    def wait_for(self, name):
        subprocess.run(["gdbus", "wait", "--address", self.address, "-t", "60", name], check=True)
