"""The parts of the builds that need no tools. The prove_*.sh scripts try the downloads."""

import importlib
import plistlib
import struct
from pathlib import Path

import pytest
from PySide6.QtGui import QImage

ROOT = Path(__file__).parents[2]
ICON = ROOT / "resources/icons/hmmdesk.svg"


@pytest.fixture
def load(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "packaging")
    return importlib.import_module


def put(path, text=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


def install(packages, name, *requires, licence=True):
    info = f"{name}-1.0.dist-info"
    lines = [f"Name: {name}", "Version: 1.0", *(f"Requires-Dist: {line}" for line in requires)]
    put(packages / info / "METADATA", "\n".join(lines))
    put(packages / info / "RECORD", f"{info}/METADATA,,\n" + licence * f"{info}/LICENSE,,\n")
    put(packages / info / "LICENSE", f"The terms of {name}")


@pytest.fixture
def packages(load, tmp_path, monkeypatch):
    """An installed hmmdesk, and the files from Debian."""
    debian, packages = tmp_path / "from-debian", tmp_path / "site-packages"
    monkeypatch.setattr(load("installers.debian_files"), "FOLDER", debian)
    for name in ("LGPL-3", "GPL-3"):
        put(debian / f"licences/common-licenses/{name}.txt", name)
    install(packages, "hmmdesk", "PySide6-Essentials>=6", "openpyxl>=3", "pytest; extra == 'test'")
    install(packages, "openpyxl", "et-xmlfile")
    for name in ("PySide6_Essentials", "et_xmlfile", "pytest", "pyinstaller"):
        install(packages, name)
    return packages


def test_the_mac_app_claims_projects_and_holds_the_licences(load, packages, tmp_path, monkeypatch):
    macos = load("installers.macos")
    monkeypatch.setattr(macos, "PACKAGES", packages)
    monkeypatch.setattr(macos, "runtime_licences", dict)
    contents = tmp_path / "hmmdesk.app/Contents"
    info = put(contents / "Info.plist", plistlib.dumps({"CFBundleExecutable": "hmmdesk"}).decode())
    macos.complete(contents.parent)
    found = plistlib.loads(info.read_bytes())
    (declared,) = found["UTExportedTypeDeclarations"]
    assert found["CFBundleExecutable"] == "hmmdesk"
    assert declared["UTTypeTagSpecification"]["public.filename-extension"] == ["hmmdesk"]
    assert found["CFBundleDocumentTypes"][0]["LSItemContentTypes"] == [declared["UTTypeIdentifier"]]
    licences = contents / "Resources/licences"
    names = {path.name for path in licences.glob("*.txt")}
    assert names == {"README.txt", "openpyxl 1.0.txt", "et-xmlfile 1.0.txt"}
    assert "The terms of et_xmlfile" in (licences / "et-xmlfile 1.0.txt").read_text()
    assert (licences / "Qt/LGPL-3.txt").is_file()


def test_a_library_without_a_licence_text_stops_the_build(load, packages, tmp_path):
    install(packages, "et_xmlfile", licence=False)
    with pytest.raises(load("installers.workshop").BuildError, match="et-xmlfile"):
        load("installers.licences").write_licences(tmp_path / "licences", packages, {})


def test_a_download_over_the_limit_stops_the_build(load, tmp_path, monkeypatch):
    targets = load("installers.targets")
    monkeypatch.setattr(targets, "LIMIT", 3)
    targets.report(put(tmp_path / "setup.exe", "123"))
    with pytest.raises(targets.BuildError, match="larger than"):
        targets.report(put(tmp_path / "setup.exe", "1234"))


def test_only_libraries_that_something_links_to_are_kept(load, tmp_path, monkeypatch):
    contents = load("installers.contents")
    monkeypatch.setattr(contents, "headers", Path.read_text)
    user = put(tmp_path / "QtGui.pyd", "DLL Name: QT6GUI.dll")
    links = {"Qt6Gui": "Qt6Core", "Qt6Core": "kernel32", "Qt6Qml": "Qt6Network", "Qt6Network": "x"}
    libraries = [put(tmp_path / f"{one}.dll", f"DLL Name: {to}.dll") for one, to in links.items()]
    assert contents.drop_unlinked([user], libraries) == {"kernel32.dll"}
    assert {path.stem for path in tmp_path.iterdir()} == {"QtGui", "Qt6Gui", "Qt6Core"}


@pytest.fixture
def runtime(load, tmp_path, monkeypatch):
    """The Windows download in little. Each file holds the names that it links to."""
    monkeypatch.setattr(load("installers.contents"), "headers", Path.read_text)
    links = {
        "python.exe": "python313",
        "python313.dll": "VCRUNTIME140 KERNEL32",
        "vcruntime140.dll": "",
        "vcruntime140_1.dll": "VCRUNTIME140",
        "Lib/site-packages/numpy/_core/umath.pyd": "python313 msvcp140-a4 VCRUNTIME140",
        "Lib/site-packages/numpy.libs/msvcp140-a4.dll": "VCRUNTIME140_1",
        "Lib/site-packages/PySide6/QtCore.pyd": "python313 VCRUNTIME140_1",
        "Lib/site-packages/PySide6/vcruntime140_1.dll": "VCRUNTIME140",
    }
    for name, linked in links.items():
        put(tmp_path / name, "".join(f"DLL Name: {one}.dll\n" for one in linked.split()))
    return tmp_path


def test_numpy_is_given_the_visual_cpp_runtime_where_it_will_look(load, runtime):
    users, unfound = list(runtime.rglob("*.pyd")), load("installers.dll_search").unfound
    assert unfound(runtime, users) == [
        "vcruntime140_1.dll for Lib/site-packages/numpy.libs/msvcp140-a4.dll"
    ]
    load("installers.windows")._settle_libraries(runtime)
    assert unfound(runtime, users) == []


def test_a_library_that_is_shipped_but_out_of_reach_stops_the_build(load, runtime):
    put(runtime / "Lib/site-packages/regex/_regex.pyd", "DLL Name: VCRUNTIME140_1.dll")
    with pytest.raises(load("installers.workshop").BuildError, match=r"140_1\.dll for .*_regex"):
        load("installers.windows")._settle_libraries(runtime)


def test_the_mac_app_promises_no_older_system_than_its_libraries_need(load, tmp_path, monkeypatch):
    macos = load("installers.macos")
    monkeypatch.setattr(macos, "run", lambda *words: words[-1].read_text())
    put(tmp_path / "QtCore.abi3.so", " platform 1\n    minos 15.0\n      sdk 26.0\n")
    macos.check_oldest_macos(tmp_path)
    assert f"| macOS {macos.OLDEST_MACOS} or" in (ROOT / "docs/manual/installing.md").read_text(
        "utf-8"
    )
    put(tmp_path / "new.dylib", f"    minos {macos.OLDEST_MACOS}.2\n")
    with pytest.raises(macos.BuildError, match=r"new\.dylib needs macOS"):
        macos.check_oldest_macos(tmp_path)


def test_the_icon_files_hold_each_size(load, qapp):
    icons = load("installers.icons")
    assert QImage.fromData(icons.ico(ICON), "ICO").pixelColor(8, 2).alpha() == 255
    data, at, widths = icons.icns(ICON), 8, {}
    assert struct.unpack(">4sI", data[:at]) == (b"icns", len(data))
    while at < len(data):
        kind, length = struct.unpack_from(">4sI", data, at)
        widths[kind] = QImage.fromData(data[at + 8 : at + length], "PNG").width()
        at += length
    assert (widths[b"ic07"], widths[b"ic10"]) == (128, 1024)


@pytest.mark.parametrize("path", ["", r"C:\a", r"%HOME%\bin;;C:\b;"])
def test_the_path_gains_hmmdesk_once_and_comes_back_as_it_was(load, path):
    changed, folder = load("windows.user_path").changed, r"C:\ŋ\bin"
    added = changed(path, "add", folder)
    assert added.startswith(path) and added.endswith(folder)
    assert changed(added, "add", folder.upper()) == added
    assert changed(added, "remove", folder) == path
