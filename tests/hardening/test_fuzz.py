"""Short runs of the libFuzzer targets, and of the writer thread under TSan."""

import re
import shutil

import pytest
from harness.paths import SCENES, TOP

FUZZ = TOP / ".build/fuzz/tests"


def fuzz(run, folder, target, runs):
    result = run(
        FUZZ / f"fuzz-{target}",
        f"-runs={runs}",
        "-seed=1",
        "-close_fd_mask=1",
        folder / "corpus",
        errors="replace",
    )
    assert result.returncode == 0, result.stderr[-4000:]
    first, *_, last = map(int, re.findall(r"cov: (\d+)", result.stderr))
    assert last > first, "it found no path that its corpus did not take"


@pytest.fixture
def corpus(folder):
    (folder / "corpus").mkdir()
    return folder / "corpus"


def test_config(run, folder, corpus):
    for number, text in enumerate((TOP / "config/scrim.ini").read_text().split("\n\n")):
        (corpus / str(number)).write_text(text)
    (corpus / "named").write_text(
        "[rule a]\napp-id = m*\nopacity = 5%\n[output *]\nmode = 9x9@60\n"
    )
    fuzz(run, folder, "config", 2000)


def test_command(scrim, run, folder, corpus):
    for number, command in enumerate(scrim.ctl("help")["commands"]):
        (corpus / str(number)).write_text(command["usage"])
    fuzz(run, folder, "command", 10000)


def test_script(start, folder, corpus):
    scrim = start("64x48@1000")
    shutil.copytree(SCENES, corpus, dirs_exist_ok=True)
    fuzz(
        lambda *words, **options: scrim.run(*words, check=False, **options), folder, "script", 1500
    )


def test_the_writer_thread_under_tsan(run, folder):
    # TSan cannot lay out its memory under the randomisation of recent kernels.
    result = run("setarch", "-R", TOP / ".build/test/tests/writer-race", folder)
    assert (result.returncode, result.stderr) == (0, "")
    assert int(result.stdout) > 100, "too few writes reached the device"
