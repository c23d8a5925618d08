import contextlib
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest
from harness.backlight import FakeBacklight
from harness.control import PATIENCE
from harness.session import Session, clean_environment
from kms.runner import Runner


@pytest.fixture
def folder():
    """Short enough for the paths of sockets, which pytest's own folders are not."""
    path = Path(tempfile.mkdtemp(prefix="scrim-", dir="/tmp"))
    yield path
    shutil.rmtree(path, ignore_errors=True)


@pytest.fixture
def start(folder):
    """Starts Scrim, on virtual displays unless flags are given. A fast vblank saves time."""
    with contextlib.ExitStack() as stack:

        def start(*displays, flags=None, renderer="pixman", home="home", **options):
            if flags is None:
                flags = [f"--display={display}" for display in displays or ["640x480@500"]]
            session = Session(folder / home, f"--renderer={renderer}", *flags, **options)
            stack.callback(session.stop)
            return session

        yield start


@pytest.fixture
def scrim(start):
    return start()


@pytest.fixture
def light(folder):
    return FakeBacklight(folder / "light")


@pytest.fixture(params=["gles2", "pixman"])
def renderer(request):
    return request.param


@pytest.fixture
def run(folder):
    """Runs a program outside any session."""

    def run(*command, environment=None, **options):
        environment = clean_environment(folder) | (environment or {})
        return subprocess.run(
            command,
            env={name: value for name, value in environment.items() if value is not None},
            cwd=folder,
            capture_output=True,
            text=True,
            timeout=PATIENCE,
            **options,
        )

    return run


@pytest.fixture(scope="module")
def guests(tmp_path_factory):
    runner = Runner(tmp_path_factory)
    yield runner
    runner.stop()


def count(config, *outcomes):
    stats = config.pluginmanager.get_plugin("terminalreporter").stats
    return sum(len(stats.get(outcome, [])) for outcome in outcomes)


def pytest_sessionfinish(session):
    if not hasattr(session.config, "workerinput") and count(session.config, "skipped", "xfailed"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


def pytest_unconfigure(config):
    if not hasattr(config, "workerinput") and config.pluginmanager.has_plugin("terminalreporter"):
        failed = count(config, "failed", "error", "skipped", "xfailed")
        print(f"{count(config, 'passed')} passed, {failed} failed")
