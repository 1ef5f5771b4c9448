"""Files of each released format version. They are never written again: every later release must open them whole."""

import json
import zipfile
from pathlib import Path

import pytest

from stowplanner import evaluate, read, write

RELEASED = Path(__file__).parent / "released"


def document(path):
    if path.suffix == ".json":
        return json.loads(path.read_bytes())
    with zipfile.ZipFile(path) as archive:
        return json.loads(archive.read("stowplanner-project.json"))


def within(old, new):
    if isinstance(old, dict):
        return all(key == "version" or (key in new and within(value, new[key])) for key, value in old.items())
    return len(old) == len(new) and all(map(within, old, new)) if isinstance(old, list) else old == new


@pytest.mark.parametrize("name", ["project-1.stow", "vessel-1.json", "exercise-1.stow"])
def test_all_that_a_released_file_holds_is_read(name, tmp_path):
    write(found := read(RELEASED / name), tmp_path / name)
    assert within(document(RELEASED / name), document(tmp_path / name))
    assert evaluate(found).violations == ()
