import pytest
from harness.sway import Sway


@pytest.fixture
def sway(folder):
    host = Sway(folder / "sway")
    yield host
    host.stop()


@pytest.fixture
def nest(sway, start):
    """Starts Scrim in a window that fills sway's output."""

    def nest(environment=None, **options):
        environment = {"WAYLAND_DISPLAY": sway.display} | (environment or {})
        scrim = start(flags=[], environment=environment, **options)
        scrim.wait(lambda: scrim.output("outputs")["box"] == [0, 0, 800, 600])
        return scrim

    return nest
