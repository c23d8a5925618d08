"""scrimctl report, on the virtual display."""

SCALED = "window {} 200x200 buffer=100x100 radius=0 title=Secret\nframe\n"


def test_it_tells_of_refusals_and_failed_commits_and_has_no_title(start):
    scrim = start("640x480@500,scaling=off")
    client = scrim.client(SCALED.format("big") + "layer bar 0x30 anchor=top animate=on\nframe")
    client.run("ctl display fail HEADLESS-1 1\nframe 2")
    report = scrim.ctl("report")
    (refusal,), (failure,) = report["refusals"], report["failures"]
    assert refusal["what"] == "big, XR24 LINEAR 100x100 at 220,140 200x200"
    assert "on top: bar" in failure["what"] and failure["output"] == "HEADLESS-1"
    text = scrim.run("scrimctl", "report").stdout
    version = scrim.run("scrim", "--version").stdout.split()[1]
    for wanted in (version, "0.18", "pixman", "640x480@500", refusal["what"], failure["what"]):
        assert wanted in text
    assert "Secret" not in text + str(report)


def test_refusals_are_bounded_and_push_out_no_failure(start):
    scrim = start("640x480@500,scaling=off")
    client = scrim.client("ctl display fail HEADLESS-1 1\nlayer bar 0x30 anchor=top\nframe")
    for name in [f"w{i}" for i in range(20)] + ["w19"]:
        client.run(SCALED.format(name) + f"destroy {name}")
    report = scrim.ctl("report")
    names = [(each["what"].split(",")[0], each["count"]) for each in report["refusals"]]
    assert names == [(f"w{i}", 1) for i in range(4, 19)] + [("w19", 2)]
    assert len(report["failures"]) == 1


def test_an_app_id_stays_text(start):
    scrim = start("640x480@500,scaling=off")
    scrim.client(SCALED.format("a").replace("title", 'app-id="\x1b[2Jx' + "é" * 30 + '" title'))
    text = scrim.run("scrimctl", "report").stdout
    assert text.count("[2Jx") == 2 and "\x1b" not in text
