"""Reads what counters.c counts in another process."""

import struct

from harness.paths import BUILD

NAMES = "gl_calls draws flushes ioctls uploaded imports framebuffers test_commits compiles".split()
LAYOUT = struct.Struct(f"{len(NAMES)}Q")


class Counters:
    def __init__(self, path):
        self.path = path
        path.write_bytes(bytes(LAYOUT.size))
        path.chmod(0o666)
        self.environment = {
            "LD_PRELOAD": f"{BUILD}/tests/libgpu-counters.so",
            "GPU_COUNTERS": str(path),
        }

    def read(self):
        return dict(zip(NAMES, LAYOUT.unpack(self.path.read_bytes())))

    def since(self, before):
        return {name: count - before[name] for name, count in self.read().items()}
