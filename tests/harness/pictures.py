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


def rounded_coverage(width, height, radius, samples=32):
    """How much of each pixel lies inside a box with exact quarter circles for corners."""
    x, y = ((np.arange(side * samples) + 0.5) / samples for side in (width, height))
    dx = np.maximum(np.abs(x - width / 2) - (width / 2 - radius), 0)
    dy = np.maximum(np.abs(y - height / 2) - (height / 2 - radius), 0)
    inside = dx[None, :] ** 2 + dy[:, None] ** 2 <= radius**2
    return inside.reshape(height, samples, width, samples).mean(axis=(1, 3))


def gaussian(picture, sigma):
    """A plain Gaussian blur, with the edge pixels repeated outwards."""
    reach = int(4 * sigma) + 1
    weights = np.exp(-np.arange(-reach, reach + 1) ** 2 / (2 * sigma**2))
    for axis in (0, 1):
        places = np.arange(picture.shape[axis])
        picture = sum(
            weight * picture.take(places + offset, axis, mode="clip")
            for offset, weight in enumerate(weights / weights.sum(), -reach)
        )
    return picture
