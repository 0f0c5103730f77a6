"""The system libraries that Qt's wheels need on Linux and do not bring along."""

from __future__ import annotations

import ctypes
import os
import shutil
import subprocess
import sys
from pathlib import Path

INSTALLERS = {
    "apt-get": ["apt-get", "install", "-y", "--no-install-recommends"],
    "dnf": ["dnf", "install", "-y"],
    "zypper": ["zypper", "--non-interactive", "install"],
    "pacman": ["pacman", "-S", "--needed", "--noconfirm"],
}

# Each library, with its package for apt and for pacman. RPM systems find a library by its name.
LIBRARIES = {
    "libEGL.so.1": ("libegl1", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libx11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-shm.so.0": ("libxcb-shm0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
}

# Tests on a real X screen are skipped without these, so only apt is asked for them.
TEST_PROGRAMS = {"Xvfb": "xvfb", "xdotool": "xdotool", "setxkbmap": "x11-xkb-utils"}


def provide(*, for_tests: bool) -> None:
    """As root, install what is missing. Otherwise print the one line that does."""
    libraries = [name for name in LIBRARIES if not loads(name)]
    installer = next((name for name in INSTALLERS if shutil.which(name)), None)
    if installer is None:
        if libraries:
            print(f"The window needs these libraries: {' '.join(libraries)}", file=sys.stderr)
        return
    packages = [package(library, installer) for library in libraries]
    if for_tests and installer == "apt-get":
        packages += [name for program, name in TEST_PROGRAMS.items() if not shutil.which(program)]
        if not any(Path("/usr/share/fonts").rglob("*.[ot]tf")):
            packages.append("fonts-dejavu-core")
        if not any(Path("/usr/share/fonts").rglob("Charis*.ttf")):
            packages.append("fonts-sil-charis")
    if packages:
        obtain(packages, installer)


def obtain(packages: list[str], installer: str) -> bool:
    command = INSTALLERS[installer] + list(dict.fromkeys(packages))
    if os.geteuid() == 0 and shutil.which(installer) and install(command):
        return True
    line = " ".join(f"'{word}'" if "(" in word else word for word in command)
    print(f"Some system packages are missing. This installs them:\n  sudo {line}", file=sys.stderr)
    return False


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def package(library: str, installer: str) -> str:
    apt, pacman = LIBRARIES[library]
    return {"apt-get": apt, "pacman": pacman}.get(installer, f"{library}()(64bit)")


def install(command: list[str]) -> bool:
    def run(words: list[str]) -> int:
        quiet = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        return subprocess.call(words, env=quiet, stdin=subprocess.DEVNULL, stdout=sys.stderr)

    print(f"Running: {' '.join(command)}", file=sys.stderr)
    if command[0] == "apt-get":
        run(["apt-get", "update", "-qq"])
    return run(command) == 0
