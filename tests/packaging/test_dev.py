import importlib
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture
def libraries(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "packaging")
    module = importlib.import_module("system_libraries")
    monkeypatch.setattr(module, "loads", lambda name: name != "libxcb-cursor.so.0")
    return module


@pytest.mark.parametrize(
    ("installer", "line"),
    [
        ("apt-get", "sudo apt-get install -y --no-install-recommends libxcb-cursor0"),
        ("dnf", "sudo dnf install -y 'libxcb-cursor.so.0()(64bit)'"),
        ("pacman", "sudo pacman -S --needed --noconfirm xcb-util-cursor"),
    ],
)
def test_without_root_the_line_that_installs_a_library_is_printed(
    libraries, monkeypatch, capsys, installer, line
):
    monkeypatch.setattr("shutil.which", lambda name: name == installer)
    monkeypatch.setattr("os.geteuid", lambda: 1000, raising=False)
    monkeypatch.setattr("subprocess.call", lambda *_, **__: pytest.fail("it must run nothing"))
    libraries.provide(for_tests=False)
    assert capsys.readouterr().err.splitlines()[-1].strip() == line


def test_as_root_the_library_is_installed(libraries, monkeypatch):
    ran = []
    monkeypatch.setattr("shutil.which", lambda name: name == "apt-get")
    monkeypatch.setattr("os.geteuid", lambda: 0, raising=False)
    monkeypatch.setattr("subprocess.call", lambda words, **_: ran.append(words) or 0)
    libraries.provide(for_tests=False)
    assert [(words[1], words[-1]) for words in ran] == [
        ("update", "-qq"),
        ("install", "libxcb-cursor0"),
    ]


def test_the_wheel_holds_every_module_and_resource(tmp_path):
    source = tmp_path / "source"
    for folder in ("hmmdesk", "docs", "resources"):
        shutil.copytree(
            ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__", ".*")
        )
    expected = {
        "hmmdesk/" + name.removeprefix("hmmdesk/").removeprefix("docs/")
        for path in source.rglob("*")
        if path.is_file()
        and not (name := path.relative_to(source).as_posix()).startswith(("docs/dev", "docs/READ"))
    }
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    build = "from setuptools import build_meta; build_meta.build_wheel('dist')"
    subprocess.run([sys.executable, "-c", build], cwd=source, check=True, capture_output=True)
    with zipfile.ZipFile(next((source / "dist").iterdir())) as wheel:
        assert {name for name in wheel.namelist() if name.startswith("hmmdesk/")} == expected
