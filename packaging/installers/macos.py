"""The app, in a disk image. It is made for the processor of the Mac that builds it."""

import platform
import plistlib
import re
import shutil
from pathlib import Path

from installers.freezing import freeze, runtime_licences
from installers.licences import write_licences
from installers.workshop import DIST, PACKAGES, VERSION, WORK, BuildError, fresh, run, say

OLDEST_MACOS = 15
"""What the headers of PySide6's libraries declare, although the name of its wheel says 13."""

_IDENTIFIER = "org.hmmdesk.hmmdesk"
_PROJECT_TYPE = "org.hmmdesk.project"
_PROPERTIES = {
    "CFBundleShortVersionString": VERSION,
    "CFBundleVersion": VERSION,
    "LSMinimumSystemVersion": f"{OLDEST_MACOS}.0",
    "NSHighResolutionCapable": True,
    "UTExportedTypeDeclarations": [
        {
            "UTTypeIdentifier": _PROJECT_TYPE,
            "UTTypeDescription": "hmmdesk project",
            "UTTypeConformsTo": ["public.data", "public.content"],
            "UTTypeTagSpecification": {"public.filename-extension": ["hmmdesk"]},
        }
    ],
    "CFBundleDocumentTypes": [
        {
            "CFBundleTypeName": "hmmdesk project",
            "CFBundleTypeRole": "Editor",
            "CFBundleTypeIconFile": "hmmdesk.icns",
            "LSHandlerRank": "Owner",
            "LSItemContentTypes": [_PROJECT_TYPE],
        },
        {
            "CFBundleTypeName": "Text to be tagged",
            "CFBundleTypeRole": "Viewer",
            # Files may be dropped on the icon, but never open in hmmdesk by themselves.
            "LSHandlerRank": "None",
            "LSItemContentTypes": ["public.data", "public.folder"],
        },
    ],
}


def build(wheel: Path, icons: Path) -> list[Path]:
    options = ("--windowed", f"--osx-bundle-identifier={_IDENTIFIER}")
    frozen = freeze(wheel, *options, f"--icon={icons / 'hmmdesk.icns'}")
    volume = fresh(WORK / "volume")
    app = Path(shutil.move(frozen / "hmmdesk.app", volume))
    check_oldest_macos(app)
    complete(app)
    (volume / "Applications").symlink_to("/Applications")
    say("Packing")
    # A signature of nobody's, without which Apple's processors refuse to run the app at all.
    run("codesign", "--force", "--deep", "--sign", "-", app)
    image = DIST / f"hmmdesk-{VERSION}-macos-{platform.machine()}.dmg"
    layout = ("-volname", "hmmdesk", "-fs", "HFS+", "-format", "ULMO")
    run("hdiutil", "create", "-ov", *layout, "-srcfolder", volume, image)
    return [image]


def check_oldest_macos(app: Path) -> None:
    for library in sorted([*app.rglob("*.so"), *app.rglob("*.dylib")]):
        for major, minor in re.findall(r"\bminos (\d+)\.(\d+)", run("otool", "-l", library)):
            if (int(major), int(minor)) > (OLDEST_MACOS, 0):
                raise BuildError(
                    f"{library.name} needs macOS {major}.{minor}, but the app promises "
                    f"{OLDEST_MACOS}. Change OLDEST_MACOS and docs/manual/installing.md."
                )


def complete(app: Path) -> None:
    """Add to PyInstaller's bundle the licences, and what Finder needs to hand it projects."""
    info = app / "Contents/Info.plist"
    info.write_bytes(plistlib.dumps(plistlib.loads(info.read_bytes()) | _PROPERTIES))
    write_licences(app / "Contents/Resources/licences", PACKAGES, runtime_licences())
