"""The commands that the README and the tutorial show work, and so do the manual's links."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


def run_shown_commands(page, folder):
    """In a folder that looks like a clone. jobs/local.sh installs packages, and is left out."""
    blocks = re.findall(r"^```sh\n(.*?)^```", (ROOT / page).read_text(), re.MULTILINE | re.DOTALL)
    script = "".join(block for block in blocks if not block.startswith("jobs/local.sh"))
    for name in ("examples", "src"):
        (folder / name).symlink_to(ROOT / name)
    programs = [Path(os.environ["VAMBENCH"]).parent, Path(sys.executable).parent]
    path = os.pathsep.join([*map(str, programs), os.environ["PATH"]])
    return subprocess.check_output(
        ["bash", "-euo", "pipefail", "-c", script],
        cwd=folder,
        env=os.environ | {"PATH": path},
        text=True,
    )


def test_the_readme(tmp_path):
    assert "verdict=complete runs=3800 " in run_shown_commands("README.md", tmp_path)


@pytest.mark.full_size
def test_the_tutorial_from_a_plugin_to_a_report(tmp_path):
    run_shown_commands("docs/plugins.md", tmp_path)
    ranking = (tmp_path / "results/mine/report/ranking.csv").read_text()
    assert "largest-demand" in ranking
    assert "vam-priced" in ranking


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name
)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        linked = page.parent / target if target else page
        assert linked.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
