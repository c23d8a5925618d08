"""Seeded scripts that make and change random surfaces."""

import random

TRANSFORMS = "normal 90 180 270 flipped flipped-90 flipped-180 flipped-270".split()


class RandomScene:
    def __init__(
        self,
        seed,
        width,
        height,
        effects=0.2,
        stretch=0.0,
        transform="normal",
        video=0.0,
        kinds=0.0,
        most=7,
    ):
        self.random = random.Random(seed)
        self.width, self.height = width, height
        self.effects, self.stretch, self.transform = effects, stretch, transform
        self.video, self.rare_kinds, self.most = video, kinds, most
        self.kinds = {}
        self.parents = {}
        self.rare = {}
        self.made = 0

    def chance(self, probability):
        return self.random.random() < probability

    def size(self):
        return "%dx%d" % tuple(self.random.randint(1, side * 3 // 4) for side in self.sides())

    def point(self):
        return "%d,%d" % tuple(self.random.randint(-side // 4, side - 8) for side in self.sides())

    def sides(self):
        return self.width, self.height

    def color(self):
        alpha = 255 if self.chance(0.5) else self.random.randint(0, 255)
        return f"#{self.random.getrandbits(24):06x}{alpha:02x}"

    def paint(self):
        pattern = f" pattern={self.random.getrandbits(16)}" if self.chance(0.7) else ""
        return f"color={self.color()}{pattern}"

    def looks(self):
        radius = self.random.randint(1, 40) if self.chance(self.effects) else 0
        blur = self.random.randint(1, 30) if self.chance(self.effects / 2) else 0
        opacity = self.random.randint(10, 99) if self.chance(self.effects / 4) else 100
        return f"radius={radius} blur={blur} opacity={opacity}%"

    def buffer(self):
        # Mostly turned like the output, as only then can a buffer go on a plane.
        transform = self.transform if self.chance(0.9) else self.random.choice(TRANSFORMS)
        words = [f"transform={transform}"]
        words.append("format=" + self.random.choice(["auto"] * 8 + ["abgr8888", "rgb565"]))
        if self.chance(self.stretch):
            words.append(f"buffer={self.size()}")
        return " ".join(words)

    def make(self):
        self.made += 1
        name = f"s{self.made}"
        kind = self.random.choice(["layer", "layer", "window", "subsurface"])
        extra = ""
        if kind == "subsurface" and self.kinds:
            self.parents[name] = self.random.choice(sorted(self.kinds))
            extra = f"parent={self.parents[name]} below={'on' if self.chance(0.3) else 'off'}"
        elif kind != "window":
            kind, extra = "layer", self.layer()
        self.kinds[name] = kind
        words = [self.size(), f"at={self.point()}", extra, self.paint(), self.looks()]
        if self.video and self.chance(self.video):
            words.append(f"content=video color=#ffffff pattern={self.made} blur=0 opacity=100%")
            words.append(f"radius={self.random.choice([0, 5, 12, 30])}")
        words.append(self.buffer())
        if self.rare_kinds and self.chance(self.rare_kinds):
            words.append(self.rare_kind(name, kind, *map(int, words[0].split("x"))))
        return f"{kind} {name} {' '.join(words)}"

    def rare_kind(self, name, kind, width, height):
        """What only some displays have on a plane."""
        opaque = f"color=#ffffff pattern={self.made} blur=0"
        choices = {
            "transform": f"transform={self.random.choice(TRANSFORMS[1:])} radius=0",
            "opacity": f"opacity={self.random.randint(10, 99)}% radius=0",
            "solid": f"memory=pixel format=auto color={self.color()} radius=0 blur=0",
            "nv12": f"{opaque} format=nv12",
            "rounded": f"{opaque} radius=12 opacity=100%",
            "shadow": f"{opaque} radius=9 opacity=100% shadow=8 opaque=8,8,{width}x{height}",
        }
        is_shadowed = kind == "window" and self.chance(0.5)
        self.rare[name] = "shadow" if is_shadowed else self.random.choice(list(choices)[:-1])
        return choices[self.rare[name]]

    def layer(self):
        return "layer=" + self.random.choice(["background", "bottom", "top", "overlay"])

    def begin(self):
        lines = []
        if self.chance(0.5):
            self.kinds["wallpaper"] = "layer"
            seed = self.random.getrandbits(16)
            lines.append(f"layer wallpaper 0x0 layer=background pattern={seed}")
            lines.append(f"set wallpaper transform={self.transform}")
        lines += [self.make() for _ in range(self.random.randint(1, self.most))]
        return "\n".join(lines + ["frame"])

    def forget(self, name):
        del self.kinds[name]
        for child, parent in list(self.parents.items()):
            if parent == name and child in self.kinds:
                self.forget(child)

    def restack(self, name):
        if self.kinds[name] == "window":
            return f"ctl window focus --app-id {name}"
        if self.kinds[name] == "layer":
            return f"set {name} {self.layer()}"
        return f"set {name} below={self.random.choice(['on', 'off'])}"

    def fill_color(self, name):
        """A surface that says where it is opaque keeps its word."""
        return self.color()[: 7 if self.rare.get(name) == "shadow" else 9]

    def step(self):
        action = self.random.choice("move resize restack fill fill paint looks make end".split())
        if action == "make" or not self.kinds:
            return self.make() + "\nframe"
        name = self.random.choice(sorted(self.kinds))
        if action == "end":
            self.forget(name)
        if self.rare.get(name) == "shadow" and action in ("paint", "resize"):
            action = "shadow"
        line = {
            "shadow": lambda: f"fill {name} 0,0,7x400 {self.color()}",
            "move": lambda: f"set {name} at={self.point()}",
            "resize": lambda: f"set {name} size={self.size()}",
            "restack": lambda: self.restack(name),
            "fill": lambda: f"fill {name} {self.point()},{self.size()} {self.fill_color(name)}",
            "paint": lambda: f"set {name} {self.paint()}",
            "looks": lambda: f"set {name} {self.looks()}",
            "end": lambda: f"destroy {name}",
        }[action]()
        return line + "\nframe"

    def end(self):
        lines = [f"destroy {name}" for name in reversed(self.kinds)]
        self.kinds = {}
        return "\n".join(lines + ["frame"])
