import shutil

import pytest

from sweep_support import SMALL, closing_line, vambench


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def whole(tmp_path_factory):
    """The small experiment, uninterrupted: its file and its digest."""
    path = tmp_path_factory.mktemp("whole") / "whole.h5"
    return path, closing_line(vambench("sweep", *SMALL, "-o", path))["digest"]


@pytest.fixture
def digest(whole):
    return whole[1]


@pytest.fixture
def stored(whole, tmp_path):
    """A copy of the small experiment's file, as out.h5."""
    return shutil.copy(whole[0], tmp_path / "out.h5")
