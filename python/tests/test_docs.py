"""The code in the documentation."""

import doctest
import re
from pathlib import Path

import pytest

import tsp_solve

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("page", ["docs/python.md", "README.md"])
def test_the_code_on_a_page_runs(page, tmp_path, monkeypatch):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.S)
    assert blocks
    monkeypatch.chdir(tmp_path)
    names = {}
    for block in blocks:
        exec(block, names)


def test_the_packages_example():
    assert doctest.testmod(tsp_solve) == (0, 3)
