"""GLES2 on DRM, in the guest that has a GPU driver."""

import collections
import shutil
from pathlib import Path
from statistics import median

from bench.gpu_guest import CLIENTS
from bench.tables import heading, ratio, row
from harness.paths import TOP
from kms.machine import Machine

COMPOSITORS = ["scrim", "sway", "labwc", "wayfire"]
RASTER_TARGETS = {"stack": 0.6, "still blur": 0.5, "changing blur": 0.9}
COUNTS = ["gl_calls", "draws", "flushes", "ioctls", "uploaded", "imports", "fps"]
DIGITS = {"ioctls": 1}
FOLDER = TOP / ".build/bench-gpu"


def rasteriser_ns(machine):
    """QEMU does the guest's drawing with llvmpipe."""
    threads = Path(f"/proc/{machine.process.pid}/task").iterdir()
    return sum(
        int((thread / "schedstat").read_text().split()[0])
        for thread in threads
        if (thread / "comm").read_text().startswith("llvmpipe")
    )


def run(machine, name, workloads, frames):
    marks = {}

    def note(message):
        if "shows" in message:
            marks[message["shows"]] = []
        elif "mark" in message:
            marks[message["mark"]].append(rasteriser_ns(machine))
        elif "head" in message:
            shutil.copy(FOLDER / "photograph.png", FOLDER / f"{list(marks)[-1]}-{name}.png")

    results = machine.call("bench.gpu_guest.run", [name, workloads, frames], note)
    for result, (start, end) in zip(results, marks.values()):
        result["raster_us"] = (end - start) / 1000 / result["frames"]
    return zip(workloads, results)


def collect(options):
    """{workload: {compositor: {figure: median}}}"""
    wanted = options.workload or list(CLIENTS)
    runs = {workload: collections.defaultdict(list) for workload in wanted}
    shutil.rmtree(FOLDER, ignore_errors=True)
    FOLDER.mkdir()
    machine = Machine("virgl", FOLDER)
    try:
        machine.wait_for_boot()
        for name in COMPOSITORS * options.rounds:
            workloads = [w for w in wanted if "blur" not in w or name in ("scrim", "wayfire")]
            for workload, result in run(machine, name, workloads, options.frames):
                runs[workload][name].append(result)
    finally:
        machine.stop()
    return {
        workload: {
            name: {key: median(result[key] for result in results) for key in results[0]}
            for name, results in by_name.items()
        }
        for workload, by_name in runs.items()
    }


def gpu(options):
    figures = collect(options)
    for title, key in (("CPU µs a frame", "cpu_us"), ("rasteriser µs a frame", "raster_us")):
        heading(title, *COMPOSITORS, "ratio", "target")
        for workload, by_name in figures.items():
            values = {name: round(each[key]) for name, each in by_name.items()}
            target = 0.85 if key == "cpu_us" else RASTER_TARGETS.get(workload, 1.0)
            row(workload, *(values.get(name, "-") for name in COMPOSITORS), ratio(values), target)
    heading(" / ".join(COMPOSITORS), *(key.replace("_", " ") for key in COUNTS))
    for workload, by_name in figures.items():
        cells = [
            [str(round(each[key], DIGITS.get(key))) for each in by_name.values()] for key in COUNTS
        ]
        row(workload, *(cell[0] if len(set(cell)) == 1 else " / ".join(cell) for cell in cells))
