import pytest

from support.stock_folders import Folder


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)
