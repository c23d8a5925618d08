"""The control socket, spoken directly."""

import json
import os
import socket
import time

PATIENCE = int(os.environ.get("SCRIM_PATIENCE", 60))  # seconds; only a failing test waits so long


def until(condition, what="the condition"):
    """For what gives no event, such as the kernel's state or a monitor. Returns the true value."""
    deadline, pause = time.monotonic() + 2 * PATIENCE, 0.001
    while not (value := condition()):
        assert time.monotonic() < deadline, f"{what} never came to hold"
        time.sleep(pause := min(2 * pause, 0.05))
    return value


class Refused(Exception):
    pass


class Control:
    def __init__(self, path):
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.settimeout(PATIENCE)
        self.socket.connect(str(path))
        self.stream = self.socket.makefile("rb")

    def close(self):
        self.stream.close()
        self.socket.close()

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    def read(self):
        line = self.stream.readline()
        assert line, "Scrim closed the control socket"
        return json.loads(line)

    def exchange(self, *words):
        """The result, and the bytes that follow it."""
        self.socket.sendall(json.dumps([str(word) for word in words]).encode() + b"\n")
        answer = self.read()
        if "error" in answer:
            raise Refused(answer["error"])
        return answer["result"], self.stream.read(answer.get("bytes", 0))

    def ask(self, *words):
        """The result, or for a screenshot an array of rows of RGB pixels."""
        result, data = self.exchange(*words)
        if not data:
            return result
        import numpy as np  # only here, as it loads slowly in the emulated machine

        pixels = np.frombuffer(data, np.uint8)
        return pixels.reshape(result["height"], result["width"], 4)[..., 2::-1].astype(int)

    def until(self, matches):
        """On a connection that watches: the next event that matches."""
        while not matches(event := self.read()):
            pass
        return event
