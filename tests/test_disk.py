import errno
import os
import sys
import time

import pytest

from hmmdesk.disk import find_files, write_atomically
from hmmdesk.errors import FileError
from hmmdesk.file_names import safe_name
from hmmdesk.formats import read_file

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs links, modes and pipes")


def test_a_document_is_named_after_its_file_and_an_error_after_its_path(tmp_path):
    (tmp_path / "a.txt").write_text("Some text.")
    (tmp_path / "empty.txt").touch()
    assert read_file(tmp_path / "a.txt").name == "a.txt"
    for name, cause in [("empty.txt", "empty"), ("gone.txt", "no such file")]:
        with pytest.raises(FileError, match=cause) as refusal:
            read_file(tmp_path / name)
        assert str(refusal.value).startswith(f"{tmp_path / name}: ")


def test_folders_are_expanded_in_natural_order_without_clutter(tmp_path):
    wanted = ["2.txt", "10.txt", "a/B1.txt", "a/b02.txt"]
    for name in [
        *wanted,
        ".hidden",
        ".git/x",
        "~$a.docx",
        "p.hmmdesk",
        "p.hmmdesk-journal",
        "m.hmmodel",
    ]:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    assert find_files([tmp_path, tmp_path / "2.txt"]) == [tmp_path / name for name in wanted]


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "a"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(FileError, match="disk is full"):
        write_atomically(path, b"new")
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"old", [path])


@posix
def test_a_link_and_the_permissions_survive(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(0o640)
    link.symlink_to(target)
    write_atomically(link, b"new")
    assert (link.is_symlink(), target.read_bytes(), target.stat().st_mode & 0o777) == (
        True,
        b"new",
        0o640,
    )


@posix
def test_a_stream_is_written_to_and_not_replaced():
    reader, writer = os.pipe()
    with os.fdopen(reader, "rb") as incoming:
        with os.fdopen(writer, "wb"):
            write_atomically(f"/dev/fd/{writer}", b"through")
        assert incoming.read() == b"through"


def hold(monkeypatch, code, seconds):
    """Renaming fails as on Windows, until so long has been slept. Returns the pauses."""

    def replace(*paths):
        if sum(pauses) < seconds:
            error = PermissionError(errno.EACCES, "Access is denied")
            error.winerror = code
            raise error
        real(*paths)

    pauses, real = [], os.replace
    monkeypatch.setattr(os, "replace", replace)
    monkeypatch.setattr(time, "sleep", pauses.append)
    return pauses


@pytest.mark.parametrize("code", [5, 32])
def test_a_file_that_a_scanner_holds_for_a_moment_is_replaced_after_it(tmp_path, monkeypatch, code):
    hold(monkeypatch, code, 1.5)
    write_atomically(tmp_path / "a", b"new")
    assert (tmp_path / "a").read_bytes() == b"new"


@pytest.mark.parametrize(("code", "waited"), [(32, 2), (None, 0)])
def test_a_file_that_stays_held_is_given_up_and_left_whole(tmp_path, monkeypatch, code, waited):
    path, pauses = tmp_path / "a", hold(monkeypatch, code, 60)
    path.write_bytes(b"old")
    with pytest.raises(FileError, match="open elsewhere"):
        write_atomically(path, b"new")
    assert sum(pauses) == pytest.approx(waited)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"old", [path])


@pytest.mark.parametrize(
    ("name", "safe"),
    [
        ("aux.txt", "aux_.txt"),
        ("NUL.tar.gz", "NUL_.tar.gz"),
        ("com1 .txt", "com1_ .txt"),
        ("con.", "con_"),
        ("a:b?.txt", "a_b_.txt"),
        ("..\\up", ".._up"),
        ("end. ", "end"),
        ("..", "_"),
        ("auxiliary.txt", "auxiliary.txt"),
        ("کتاب (2).txt", "کتاب (2).txt"),
    ],
)
def test_a_name_is_made_fit_for_windows(name, safe):
    assert safe_name(name) == safe
