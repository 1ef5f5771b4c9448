"""Each test has a cache folder of its own. A loop that is made anew stands for the next run of the program."""

import errno
import pickle
import shutil
from pathlib import Path

import pytest

from stowplanner.cli import compiling, main
from stowplanner.solvers.auto import method
from stowplanner.solvers.jit import background, cache, checked_cache
from stowplanner.solvers.jit.compiler import entry


def doubled(number):
    return 2 * number


def run():
    """Whether the loop came from the cache."""
    loop = entry(doubled)
    assert loop(21) == 42
    return bool(loop.stats.cache_hits)


@pytest.fixture
def root(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "cache_root", lambda: tmp_path)
    monkeypatch.setattr(background, "_stamps", lambda: tmp_path / "stamps")
    monkeypatch.setattr(background, "_children", {})
    monkeypatch.setattr(checked_cache, "files_in_use", set())
    return tmp_path


@pytest.fixture
def compile_command(root, monkeypatch):
    """`stowplanner compile` for one part, with the tiny loop as that part, and without slowing this process."""
    monkeypatch.setattr(method, "compile_part", lambda *_: run())
    monkeypatch.setattr(compiling.os, "nice", lambda _: 0, raising=False)
    monkeypatch.setattr(compiling.gc, "disable", lambda: None)
    return lambda: main(["compile", f"--part={background.BOXES}"])


def changed_byte(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 3] ^= 1
    path.write_bytes(content)


def folder_for_file(path):
    path.unlink()
    (path / "inside").mkdir(parents=True)


def file_for_folder(path):
    shutil.rmtree(path)
    path.touch()


DAMAGES = {
    "empty": lambda path: path.write_bytes(b""),
    "cut short": lambda path: path.write_bytes(path.read_bytes()[:-40]),
    "zeros": lambda path: path.write_bytes(bytes(path.stat().st_size)),
    "one byte changed": changed_byte,
    "missing": Path.unlink,
    "a folder": folder_for_file,
}


@pytest.mark.parametrize("damage", DAMAGES)
@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"], ids=["index", "data"])
def test_a_damaged_file_is_compiled_again_once(root, pattern, damage):
    assert (run(), run()) == (False, True)
    (path,) = root.rglob(pattern)
    DAMAGES[damage](path)
    assert (run(), run()) == (False, True)


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"], ids=["index", "data"])
def test_an_intact_file_that_names_a_lost_module_is_compiled_again(root, pattern):
    run()
    (path,) = root.rglob(pattern)
    path.write_bytes(cache.with_checksum(pickle.GLOBAL + b"moved_away\nThing\n" + pickle.STOP))
    assert (run(), run()) == (False, True)


@pytest.mark.parametrize("depth", [0, 1], ids=["numba's folder", "the loop's folder"])
def test_a_file_in_place_of_a_folder_gives_way(root, depth):
    run()
    (path,) = root.rglob("*.nbc")
    file_for_folder(path.parents[depth])
    assert (run(), run()) == (False, True)
    assert path.is_file()


def test_a_file_in_place_of_the_whole_cache_is_left_alone(root, monkeypatch):
    (own := root / "notes").write_text("the user's")
    monkeypatch.setattr(cache, "cache_root", lambda: own)
    monkeypatch.setattr(cache.tempfile, "tempdir", str(root))
    assert not run()
    assert own.read_text() == "the user's"


def test_on_a_full_disk_a_loop_runs_and_the_compile_command_complains(compile_command, monkeypatch, capsys):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(checked_cache.IndexDataCacheFile, "_open_for_write", full)
    assert (run(), run()) == (False, False)
    assert compile_command() == 2
    assert "the cache cannot be written to" in capsys.readouterr().err


@pytest.mark.parametrize("damage", ["empty", "one byte changed", "missing", "a folder"])
@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc", background.BOXES], ids=["index", "data", "stamp"])
def test_a_stamp_counts_only_while_its_loops_are_intact(root, compile_command, monkeypatch, pattern, damage):
    started = []
    monkeypatch.setattr(background, "_child", started.append)
    assert compile_command() == 0
    background.start([background.BOXES])
    assert started == []
    (path,) = root.rglob(pattern)
    DAMAGES[damage](path)
    background.start([background.BOXES])
    assert started == [[background.BOXES]]
    assert compile_command() == 0
    assert background.is_done(background.BOXES)
    assert run()


def test_the_stamps_folder_and_its_lock_are_made_anew(root, compile_command):
    (root / "stamps").touch()
    assert compile_command() == 0
    shutil.rmtree(root / "stamps")
    (root / "stamps" / f"{background.BOXES}.lock").mkdir(parents=True)
    assert compile_command() == 0
    assert background.is_done(background.BOXES)
