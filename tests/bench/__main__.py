"""The benchmark. It prints the tables of docs/performance.md."""

import argparse
import random
import subprocess
import time
from statistics import median, quantiles

from bench import counts
from bench.compositors import BUILD, PEERS, running
from bench.gpu import CLIENTS, gpu
from bench.tables import heading, ratio, row

ALL = ["scrim", *PEERS]
WALLPAPER = "0,0,1920,1080,255"
VIDEO = ["0,0,1280,720,255,1280,720"]
TYPING = ["0,0,1280,720,255,16,24"]


def crowd(count):
    chance = random.Random(1)
    still = [f"{chance.randrange(1720)},{chance.randrange(930)},200,150,255" for _ in range(count)]
    return [WALLPAPER, *still, "760,390,400,300,255,400,300"]


STILL_GLASS = [f"{200 + 60 * i},{100 + 40 * i},1200,700,160" for i in range(5)]
WORKLOADS = {
    "video": (VIDEO, 0.85),
    "glass": (["0,0,1280,720,160,1280,720"], 0.6),
    "typing": (TYPING, 0.85),
    "stack": ([WALLPAPER, *STILL_GLASS, "480,280,900,500,160,900,500"], 0.45),
    "crowd of 50": (crowd(50), 0.85),
    "crowd of 500": (crowd(500), 0.5),
}


def in_turns(options, runs):
    """Runs each of {name: (compositor, radius, surfaces)} once a round, and takes medians."""
    results = {name: [] for name in runs}
    for _ in range(options.rounds):
        for name, (compositor, radius, surfaces) in runs.items():
            with running(compositor, radius) as subject:
                result = subject.measure(surfaces, options.frames)
            results[name].append((result["cpu_us"], result["fps"], median_latency(result)))
    return {name: [median(column) for column in zip(*rows)] for name, rows in results.items()}


def median_latency(result):
    return median([value for value in result["latencies_ms"] if value] or [float("nan")])


def peers(options):
    heading("CPU µs a frame", *ALL, "ratio", "target")
    rates = {}
    for workload, (surfaces, target) in WORKLOADS.items():
        rates[workload] = in_turns(options, {name: (name, 0, surfaces) for name in ALL})
        cpu = {name: values[0] for name, values in rates[workload].items()}
        row(workload, *(round(value) for value in cpu.values()), ratio(cpu), target)
    copies = [subprocess.check_output(BUILD / "tests/bench-copy") for _ in range(options.rounds)]
    copy, video = median(map(float, copies)), rates["video"]["scrim"][0]
    heading("CPU µs a frame", "scrim", "a bare copy", "ratio", "target")
    row("video", round(video), round(copy), f"{video / copy:.2f}", 1.25)
    heading("frames a second / latency in ms", *ALL)
    for workload, results in rates.items():
        row(workload, *(f"{fps:.0f} / {latency:.1f}" for _, fps, latency in results.values()))


def rest(options):
    results = {name: [] for name in ALL}
    for _ in range(options.rounds):
        for name in ALL:
            with running(name) as subject, subject.showing(VIDEO):
                time.sleep(1)
                before = subject.wake_ups()
                time.sleep(2)
                woken = subject.wake_ups() - before
                results[name].append((subject.start_ms, subject.private_mib(), woken))
    heading("", *ALL, "ratio")
    for column, title in enumerate(["start, ms", "private MiB", "wake-ups in 2 s"]):
        values = {name: median(each[column] for each in results[name]) for name in ALL}
        row(title, *(f"{value:.1f}" for value in values.values()), ratio(values))


def effects(options):
    glass = "320,180,1280,720,160,1280,720"
    results = in_turns(
        options,
        {
            "square": ("scrim", 0, VIDEO),
            "rounded": ("scrim", 10, VIDEO),
            "clear": ("scrim", 0, [WALLPAPER, glass]),
            "blurred": ("scrim", 0, [WALLPAPER, glass + ",24"]),
            "moving": ("scrim", 0, [WALLPAPER + ",1920,1080", "320,180,1280,720,160,0,0,24"]),
        },
    )
    heading("effect", "CPU µs a frame", "without it", "ratio", "frames a second")
    for title, name, plain in [
        ("corners on the video window", "rounded", "square"),
        ("blur over a still wallpaper", "blurred", "clear"),
    ]:
        (cost, fps, _), base = results[name], results[plain][0]
        row(title, round(cost), round(base), f"{cost / base:.2f}", round(fps))
    cost, fps, _ = results["moving"]
    row("blur over a wallpaper that changes", round(cost), "-", "-", round(fps))


def latency(options):
    heading("commits at random times", "median latency, ms", "missed vblanks")
    for name in ALL:
        with running(name) as subject:
            result = subject.measure(
                TYPING, (25 if name == "scrim" else 2) * options.frames, "random"
            )
            stats = name == "scrim" and subject.stats()
        missed = f"{stats['missed_vblanks']} of {stats['frames']}" if stats else "-"
        row(name, f"{median_latency(result):.1f}", missed)


def planner(options):
    times = [float(line) for line in subprocess.check_output(BUILD / "tests/bench-planner").split()]
    heading("planner, µs", "median", "99th percentile")
    row("20 layers, 2 to 8 planes", f"{median(times):.1f}", f"{quantiles(times, n=100)[-1]:.1f}")


def planes(options):
    heading(
        "scene", "pixels drawn on 1 plane", "spared by 2", "by 4", "by 8", "draw calls", "shaded"
    )
    for name, script in counts.SCENES.items():
        pixels, calls, shaded = counts.per_frame(script, 1, BUILD)
        spared = [1 - counts.per_frame(script, n, BUILD)[0] / pixels for n in (2, 4, 8)]
        row(name, pixels, *(f"{share:.0%}" for share in spared), calls, shaded)


def main():
    parts = {part.__name__: part for part in (peers, rest, effects, latency, planner, planes, gpu)}
    parser = argparse.ArgumentParser("./dev bench", description=__doc__)
    parser.add_argument("parts", nargs="*", choices=parts, help="all but gpu by default")
    parser.add_argument("--workload", action="append", choices=CLIENTS, help="of gpu")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--frames", type=int, default=120)
    options = parser.parse_args()
    for name in options.parts or list(parts)[:-1]:
        parts[name](options)


main()
