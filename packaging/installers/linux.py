"""The .deb and the portable tar.gz."""

import platform
import re
import shutil
from pathlib import Path

from installers.contents import drop_unlinked, headers
from installers.freezing import freeze, runtime_licences
from installers.licences import Parts, write_licences
from installers.workshop import (
    DIST,
    PACKAGES,
    PACKAGING,
    PROJECT,
    ROOT,
    VERSION,
    WORK,
    BuildError,
    copy,
    filled,
    fresh,
    remove,
    require,
    run,
    say,
    size,
)

# Every desktop has these, and a copy of ours would clash with its drivers and its settings.
_FROM_THE_DESKTOP = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11.so.6": "libx11-6",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libgcc_s.so.1": "libgcc-s1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libstdc++.so.6": "libstdc++6",
    "libwayland-client.so.0": "libwayland-client0",
    "libwayland-cursor.so.0": "libwayland-cursor0",
    "libxcb.so.1": "libxcb1",
    "libz.so.1": "zlib1g",
    "libzstd.so.1": "libzstd1",
}
_GLIBC = re.compile(r"ld-linux.*|lib(c|dl|m|pthread|resolv|rt|util)\.so\.\d")


def build(wheel: Path, icons: Path) -> list[Path]:
    require({"objdump": "binutils", "libdeflate-gzip": "libdeflate-tools"})
    program = freeze(wheel) / "hmmdesk"
    depends = _settle_libraries(program)
    _strip(program / "_internal")
    write_licences(program / "licences", PACKAGES, {**runtime_licences(), **_borrowed(program)})
    say("Packing")
    run("chmod", "-R", "u=rwX,go=rX", program)
    return [_archive(program), _deb(program, icons, depends)]


def _archive(program: Path) -> Path:
    tar = DIST / f"hmmdesk-{VERSION}-linux-{platform.machine()}.tar"
    run("tar", "--owner=0", "--group=0", "-cf", tar, "-C", program.parent, program.name)
    # gzip itself would leave the download very near its limit.
    run("libdeflate-gzip", "-10", "-f", tar)
    return tar.with_suffix(".tar.gz")


def _strip(inner: Path) -> None:
    """Not everything: strip damages the libraries that NumPy's wheel has patched."""
    patterns = ("libpython*", "python3*/lib-dynload/*.so", "regex/*.so")
    run("strip", *(path for pattern in patterns for path in inner.glob(pattern)))


def _settle_libraries(program: Path) -> list[str]:
    """Keep the libraries that a desktop may lack. Returns the packages that hold the rest."""
    inner = program / "_internal"
    remove(*(inner / name for name in _FROM_THE_DESKTOP))
    binaries = list(inner.rglob("*.so*"))
    users = [program / "hmmdesk"] + [
        path
        for path in binaries
        if "plugins" in path.parts or path.name.startswith("libpython") or path.name[:3] != "lib"
    ]
    outside = drop_unlinked(users, set(binaries) - set(users))
    outside = {name for name in outside if not (_GLIBC.fullmatch(name) or (inner / name).exists())}
    if unknown := outside - set(_FROM_THE_DESKTOP):
        raise BuildError(f"These libraries were not found: {' '.join(sorted(unknown))}")
    minors = re.findall(r"GLIBC_2\.(\d+)", "".join(headers(p) for p in binaries if p.exists()))
    packages = sorted({_FROM_THE_DESKTOP[name] for name in outside})
    return [f"libc6 (>= 2.{max(map(int, minors))})", *packages]


def _borrowed(program: Path) -> Parts:
    """The system's packages from which PyInstaller copied a library."""
    parts = {}
    for library in (program / "_internal").glob("lib*.so*"):
        if not library.is_symlink() and not library.name.startswith("libpython"):
            # Not any path, or an installed hmmdesk would be found with its own copy.
            package = run("dpkg-query", "--search", f"*/lib/*{library.name}").split(":")[0]
            version = run("dpkg-query", "-f", "${source:Upstream-Version}\n", "-W", package)
            parts[f"{package} {version.split()[0]}"] = [
                Path("/usr/share/doc", package, "copyright")
            ]
    return parts


def _deb(program: Path, icons: Path, depends: list[str]) -> Path:
    root, own = fresh(WORK / "deb"), PACKAGING / "linux"
    shutil.copytree(program, root / "opt/hmmdesk", symlinks=True)
    for source, target in (
        (own / "hmmdesk.desktop", "applications/hmmdesk.desktop"),
        (own / "hmmdesk.xml", "mime/packages/hmmdesk.xml"),
        (ROOT / "resources/icons/hmmdesk.svg", "icons/hicolor/scalable/apps/hmmdesk.svg"),
        (icons / "hmmdesk.png", "icons/hicolor/256x256/apps/hmmdesk.png"),
    ):
        copy(source, root / "usr/share" / target)
    (root / "usr/bin").mkdir()
    (root / "usr/bin/hmmdesk").symlink_to("/opt/hmmdesk/hmmdesk")
    architecture = run("dpkg", "--print-architecture").strip()
    control = filled(
        own / "control",
        architecture=architecture,
        kibibytes=size(root) // 1024,
        depends=", ".join(depends),
        summary=PROJECT["description"],
    )
    (fresh(root / "DEBIAN") / "control").write_text(control, "utf-8")
    run("chmod", "-R", "u=rwX,go=rX", root)
    deb = DIST / f"hmmdesk_{VERSION}_{architecture}.deb"
    run("dpkg-deb", "--root-owner-group", "-Zxz", "-z2", "--build", root, deb)
    remove(root)
    return deb
