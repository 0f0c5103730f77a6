"""The setup program, built on Linux from conda-forge's Python and the Windows wheels."""

import json
import re
import shutil
from pathlib import Path

from installers import debian_files
from installers.contents import UNUSED_MODULES, drop_unlinked, qt_modules, trim_plugins
from installers.dll_search import IN_WINDOWS, unfound
from installers.licences import Parts, write_licences
from installers.workshop import (
    DIST,
    PACKAGING,
    VERSION,
    WORK,
    BuildError,
    copy,
    fresh,
    pip_install,
    remove,
    require,
    run,
    say,
    size,
)

_OWN = PACKAGING / "windows"
_CONDA = WORK / "windows-python"
_PYTHON = "3.13"
_MINGW = "x86_64-w64-mingw32"
_CPP_RUNTIME = "vcruntime140_1.dll"
# `_wmi` only helps `platform` to name the system, and aborts under Wine.
_UNUSED_EXTENSIONS = ("_wmi", "_test*", "_ctypes_test", "xxlimited*", "winsound")


def build(wheel: Path, icons: Path) -> list[Path]:
    require({"makensis": "nsis", f"{_MINGW}-gcc": "gcc-mingw-w64-x86-64-win32"})
    require({"objdump": "binutils"})
    stage = fresh(WORK / "windows")
    runtime = stage / "hmmdesk-runtime"
    packages = runtime / "Lib/site-packages"
    _add_python(runtime)
    _add_packages(wheel, packages)
    _settle_libraries(runtime)
    write_licences(runtime / "licences", packages, _conda_licences(runtime))
    copy(_OWN / "user_path.py", runtime / "user_path.py")
    _compile_launcher(icons, stage / "hmmdesk.exe", "-mwindows", r'-DRUNTIME=L"hmmdesk-runtime"')
    _compile_launcher(icons, fresh(runtime / "bin") / "hmmdesk.exe", '-DRUNTIME=L".."')
    say("Packing")
    setup = DIST / f"hmmdesk-{VERSION}-windows-setup.exe"
    values = {
        "VERSION": VERSION,
        "STAGE": stage,
        "ICON": icons / "hmmdesk.ico",
        "KIBIBYTES": size(stage) // 1024,
        "OUTPUT": setup,
    }
    run(
        "makensis",
        "-WX",
        *(f"-D{name}={value}" for name, value in values.items()),
        _OWN / "setup.nsi",
    )
    return [setup]


def _add_python(runtime: Path) -> None:
    pins, stamp = _OWN / "conda.txt", _CONDA / "installed"
    if not (stamp.exists() and stamp.read_text() == pins.read_text()):
        if not shutil.which("micromamba"):
            raise BuildError("The build needs micromamba on the PATH, to fetch Python for Windows.")
        say("Fetching Python for Windows")
        remove(_CONDA)
        source = ("--platform", "win-64", "--override-channels", "--channel", "conda-forge")
        run("micromamba", "create", "--yes", "--prefix", _CONDA, *source, "--file", pins)
        stamp.write_text(pins.read_text())
    unused = [*UNUSED_MODULES, *_UNUSED_EXTENSIONS]
    names = [name + suffix for name in unused for suffix in ("", ".py", ".pyd")]
    ignore = shutil.ignore_patterns(*names, "site-packages", "__pycache__", "*.ico")
    for name in ("Lib", "DLLs"):
        shutil.copytree(_CONDA / name, runtime / name, ignore=ignore)
    for path in [_CONDA / "python.exe", *_CONDA.glob("*.dll")]:
        if not IN_WINDOWS.fullmatch(path.name) and path.name != "ucrtbase.dll":
            copy(path, runtime / path.name)
    # Beside the extensions that use them, where Windows looks whichever program is running.
    for path in _CONDA.glob("Library/bin/*.dll"):
        if not (_CONDA / path.name).exists():
            copy(path, runtime / "DLLs" / path.name)


def _add_packages(wheel: Path, packages: Path) -> None:
    say("Fetching the Windows wheels")
    # pip judges markers by the system that it runs on, and would leave out tqdm's colorama.
    platform = ("--platform", "win_amd64", "--python-version", _PYTHON)
    pip_install(*platform, "--target", packages, wheel, "colorama")
    debian_files.add_font(packages / "hmmdesk")
    qt = packages / "PySide6"
    trim_plugins(qt / "plugins")
    kept = {"plugins", "support", *(f"{name}.pyd" for name in qt_modules())}
    remove(*(p for p in qt.iterdir() if p.name not in kept and p.suffix not in (".dll", ".py")))
    remove(packages / "bin", packages / "numpy/f2py", packages / "numpy/_core/include")
    # It holds the path of the build folder.
    remove(*packages.glob("hmmdesk-*/direct_url.json"))
    for pattern in ("tests", "__pycache__", "*.pyi", "*.lib"):
        remove(*packages.rglob(pattern))


def _settle_libraries(runtime: Path) -> None:
    users = [*runtime.rglob("*.pyd"), *runtime.rglob("plugins/*/*.dll"), runtime / "python.exe"]
    drop_unlinked(users, set(runtime.rglob("*.dll")) - set(users))
    # NumPy counts on finding it beside the running program, as it would with python.exe.
    copy(runtime / _CPP_RUNTIME, runtime / "Lib/site-packages/numpy.libs" / _CPP_RUNTIME)
    if missing := unfound(runtime, users):
        raise BuildError("\n".join(["Windows would not find these libraries:", *missing]))


def _conda_licences(runtime: Path) -> Parts:
    """Of each package that has a library in the download."""
    shipped = {path.name for path in runtime.rglob("*.dll")}
    parts = {}
    for path in (_CONDA / "conda-meta").glob("*.json"):
        record = json.loads(path.read_text("utf-8"))
        # SQLite is in the public domain, and has a blessing in place of a licence.
        if record["license"] != "blessing" and shipped & {Path(f).name for f in record["files"]}:
            texts = Path(record["extracted_package_dir"], "info/licenses").rglob("*")
            parts[f"{record['name']} {record['version']}"] = sorted(filter(Path.is_file, texts))
    return parts


def _compile_launcher(icons: Path, program: Path, *options: str) -> None:
    resources = WORK / "launcher-resources.o"
    numbers = ",".join(re.findall(r"\d+", VERSION)[:3])
    run(
        *(f"{_MINGW}-windres", f"-I{icons}", f"-I{_OWN}", f"-DNUMBERS={numbers},0"),
        *(_OWN / "launcher.rc", resources),
    )
    run(
        *(f"{_MINGW}-gcc", "-municode", "-O2", "-s", "-Wall", "-Werror", *options),
        f'-DLIBRARY=L"python{_PYTHON.replace(".", "")}.dll"',
        # As much stack as python.exe has, on which Python's limit on recursion counts.
        "-Wl,--stack,4000000",
        *(_OWN / "launcher.c", resources, "-o", program),
    )
