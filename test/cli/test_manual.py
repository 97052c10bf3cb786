from pathlib import Path

import pytest
from markdown_examples import run_examples

DOCS = Path(__file__).parents[2] / "docs"


@pytest.mark.parametrize("page", ["cli.md", "analysis.md"])
def test_the_examples_do_what_the_page_says(page, tmp_path):
    assert run_examples(DOCS / page, tmp_path) >= 4


def test_each_picture_is_made_by_a_command_in_the_manual():
    manual = (DOCS / "cli.md").read_text(encoding="utf-8")
    for name in ("solutions.png", "path.png", "workspace.png"):
        assert f"--plot {name}" in manual and (DOCS / "images" / name).exists()


@pytest.mark.parametrize(
    "block",
    [
        "sh\nkinematics info nothing",
        "console\n$ kinematics robots\nnothing",
        "python\n>>> 1\n2",
        "python\nassert 0",
    ],
)
def test_a_wrong_example_is_caught(block, tmp_path):
    (tmp_path / "page.md").write_text(f"```{block}\n```\n")
    with pytest.raises(AssertionError):
        run_examples(tmp_path / "page.md", tmp_path)
