import numpy as np
from PIL import Image

# What the docs promise, of 255 in each channel.
PLANE_TOLERANCE = 3
SCALED_TOLERANCE = 6


def rgb(color):
    return [int(color[i : i + 2], 16) for i in (1, 3, 5)]


def load(path):
    return np.asarray(Image.open(path).convert("RGB")).astype(int)


def difference(a, b):
    return int(np.abs(np.asarray(a) - np.asarray(b)).max())


def matches(picture, color, tolerance=0):
    """Where the picture has that colour."""
    return np.abs(picture - rgb(color)).max(axis=-1) <= tolerance


def crop(picture, box):
    x, y, width, height = box
    return picture[y : y + height, x : x + width]
