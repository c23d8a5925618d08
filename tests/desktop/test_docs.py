"""The docs, held against the programs."""

import re

import pytest
from harness.paths import TOP

PAGES = [
    *sorted(TOP.glob("*.md")),
    *sorted(TOP.glob("docs/*.md")),
    *sorted(TOP.glob("docs/man/*.scd")),
]


def man(name):
    return (TOP / f"docs/man/{name}.scd").read_text()


def defined(text):
    """The bold words that head an entry."""
    heads = re.findall(r"^(?:\*.*\n)+(?=\t)", text, re.MULTILINE)
    return set(re.findall(r"\*([\w -]+)\*", "".join(heads)))


def section(text, title):
    return re.search(rf"^# {title}\n(.*?)(?=^# )", text, re.MULTILINE | re.DOTALL)[1]


def table(path, name):
    """The first string of each row of a table in the source."""
    body = re.search(rf"\b{name}\[\] = {{(.*?)}};", (TOP / path).read_text(), re.DOTALL)[1]
    return set(re.findall(r'{"([\w-]+)"', body))


def test_each_config_key():
    source = (TOP / "config/sections.c").read_text()
    sections = re.findall(r'{"(\w+)", (\w+_keys)', source)
    assert len(sections) == len(re.findall(r"^# \[", man("scrim.5"), re.MULTILINE))
    for name, keys in sections:
        page = section(man("scrim.5"), rf"\[{name}(?: NAME)?\]")
        assert defined(page) == table("config/sections.c", keys), name


def test_each_command(scrim):
    assert defined(man("scrimctl.1")) == {each["name"] for each in scrim.ctl("help")["commands"]}


@pytest.mark.parametrize("program", ["scrim", "scrimctl", "scrim-client"])
def test_each_flag(run, program):
    flags = set(re.findall(r"--[a-z]+", run(program, "--help").stdout))
    assert flags and flags <= set(re.findall(r"\*(--[a-z]+)\*", man(f"{program}.1")))
    if program == "scrim":
        listed = {flag[2:] for flag in defined(man("scrim.1")) if flag.startswith("--")}
        assert listed == table("compositor/main.c", "options")


@pytest.mark.parametrize(
    "title, source, name",
    [
        ("STATEMENTS", "script.c", "statements"),
        ("PROPERTIES", "properties.c", "properties"),
        ("CONDITIONS", "expect.c", "conditions"),
    ],
)
def test_the_script_language(title, source, name):
    page = section(man("scrim-client.1"), title)
    assert defined(page) == table(f"clients/scrim-client/{source}", name)


def test_each_reason():
    page = (TOP / "docs/composition.md").read_text()
    source = (TOP / "compositor/composition/fallback_reason.c").read_text()
    assert set(re.findall(r"^\| `(.*?)`", page, re.MULTILINE)) == set(
        re.findall(r'= "(.*)"', source)
    )


def test_the_config_examples_are_valid(run, folder):
    blocks = [
        b
        for page in PAGES
        for b in re.findall(r"```(?:ini)?\n(\[.*?)```", page.read_text(), re.DOTALL)
    ]
    assert len(blocks) > 4
    for block in blocks:
        (folder / "example.ini").write_text(block)
        assert run("scrim", "--check", "-c", "example.ini").stderr == "", block


def test_the_script_example_runs(scrim):
    scrim.play(re.search(r"```\n(.*?)```", man("scrim-client.1"), re.DOTALL)[1])


def test_the_readmes_script_and_ci_commands(run, folder):
    script, ci = re.findall(r"\| `(scrim .*?)`", (TOP / "README.md").read_text())
    (folder / "clients").symlink_to(TOP / "clients")
    (folder / "Makefile").write_text("check:\n\twayland-info\n")
    for command, printed in ((script, "5 of 5 planes"), (ci, "xdg_wm_base")):
        result = run("sh", "-c", command, environment={"XDG_RUNTIME_DIR": None})
        assert (result.returncode, result.stderr) == (0, "") and printed in result.stdout


def test_links_lead_somewhere():
    links = [
        (page, link) for page in PAGES for link in re.findall(r"\]\((.*?)\)", page.read_text())
    ]
    assert links
    for page, link in links:
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), (page.name, link)
        if anchor:
            assert f"# {anchor}\n" in re.sub(r"(?<=\w) ", "-", target.read_text().lower()), link


def test_the_files_and_functions_that_the_guides_name_exist():
    text = (TOP / "docs/architecture.md").read_text() + (TOP / "CONTRIBUTING.md").read_text()
    folders = ["backlight", "compositor", "config", "renderer"]
    sources = [path for folder in folders for path in (TOP / folder).rglob("*.[ch]")]
    code = "".join(path.read_text() for path in sources)
    assert set(re.findall(r"\b[a-z]\w+\.[ch]\b", text)) <= {path.name for path in sources}
    functions = re.findall(r"(\w+)\(\)", text)
    assert functions and not [
        name for name in functions if f" {name}(" not in code.replace("*", " ")
    ]


def test_folders_include_only_what_the_architecture_page_allows():
    page = (TOP / "docs/architecture.md").read_text()
    rows = dict(re.findall(r"^\| `([\w/]+)/` \|.*\|(.*)\|$", page, re.MULTILINE))
    del rows["compositor"]
    assert {f"compositor/{path.name}" for path in TOP.glob("compositor/*/")} < set(rows)
    for folder, allowed in rows.items():
        text = "".join(path.read_text() for path in (TOP / folder).rglob("*.[ch]"))
        included = set(re.findall(r'#include "(?:compositor/)?(\w+)/', text))
        assert included <= {folder.split("/")[-1], "util", *re.findall(r"\w+", allowed)}, folder
