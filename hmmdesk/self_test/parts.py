"""The files that are no Python modules: Qt's plug-ins, the icons, the font and the manual."""

import os
import re
import sys
from importlib.resources import as_file, files

from PySide6.QtCore import QPluginLoader
from PySide6.QtGui import QIcon, QImage, QTextLayout

from hmmdesk.gui.widgets.fonts import charis, text_font
from hmmdesk.self_test.verdict import expect

_PLATFORMS = {"win32": "windows", "darwin": "cocoa"}
_IPA = "ɔ̃ ẹ̀ n̥ t͡ʃ"


def plugins() -> str:
    """The screen's own is loaded even when the test runs off the screen."""
    platforms = {_PLATFORMS.get(sys.platform, "xcb")}
    if os.environ.get("QT_QPA_PLATFORM") == "offscreen":
        platforms.add("offscreen")
    names = ["iconengines/qsvgicon", "imageformats/qsvg"]
    names += [f"platforms/q{name}" for name in sorted(platforms)]
    if sys.platform == "linux":
        # Without it, dead keys type nothing.
        names.append("platforminputcontexts/composeplatforminputcontextplugin")
    for name in names:
        loader = QPluginLoader(name)
        expect(loader.load(), f"Qt's plug-in {name} did not load. {loader.errorString()}")
    return f"Loaded {len(names)} of Qt's plug-ins"


def icons() -> str:
    found = list((files("hmmdesk.resources") / "icons").iterdir())
    expect("hmmdesk.svg" in [icon.name for icon in found], "hmmdesk's icon is missing.")
    for icon in found:
        with as_file(icon) as path:
            expect(not QIcon(str(path)).pixmap(32).isNull(), f"{icon.name} could not be drawn.")
    return f"Drew the icons ({len(found)})"


def font() -> str:
    family = charis()
    # An installer's hmmdesk is frozen, or is run by a Python that ignores its surroundings.
    if hasattr(sys, "frozen") or sys.flags.isolated:
        brought = (files("hmmdesk.resources") / "fonts").is_dir()
        expect(brought and family, "The font Charis is missing.")
    if family is None:
        return "Charis is not installed, so the text is in the system's font"
    layout = QTextLayout(_IPA, text_font())
    layout.beginLayout()
    layout.createLine()
    layout.endLayout()
    runs = layout.glyphRuns()
    used = {run.rawFont().familyName() for run in runs}
    expect(used == {family}, f"IPA is set in {', '.join(used) or 'nothing'}, not in {family}.")
    expect(all(all(run.glyphIndexes()) for run in runs), f"{family} lacks letters of the IPA.")
    return f"Set IPA with stacked diacritics in {family}"


def manual() -> str:
    folder = files("hmmdesk.manual")
    pages = [page for page in folder.iterdir() if page.name.endswith(".md")]
    expect(pages, "The manual is missing.")
    for page in pages:
        for name in re.findall(r"\]\((\w[\w/-]*\.(?:md|png))", page.read_text("utf-8")):
            linked = folder / name
            expect(linked.is_file(), f"The manual lacks {name}, to which {page.name} refers.")
            if name.endswith(".png"):
                expect(QImage().loadFromData(linked.read_bytes()), f"{name} could not be shown.")
    return f"Read the manual's {len(pages)} pages"
