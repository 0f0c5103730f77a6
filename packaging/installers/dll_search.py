"""Whether Windows will find each library that the download's programs link to.

A library elsewhere in the download does not count. Nor would a trial on the builder's own
machine show its lack, since Wine and most copies of Windows have a Visual C++ runtime.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from installers import contents

# Windows 10 has all of these. Any other library must be in the download.
IN_WINDOWS = re.compile(
    r"(api-ms-win-.*|advapi32|authz|bcrypt|comdlg32|d3d(9|11|12)|dwmapi|dwrite|dxgi|gdi32|icuuc"
    r"|imm32|iphlpapi|kernel32|mpr|netapi32|ntdll|ole32|oleaut32|rpcrt4|setupapi|shell32|shlwapi"
    r"|uiautomationcore|user32|userenv|uxtheme|version|winmm|ws2_32|wtsapi32)\.dll",
    re.IGNORECASE,
)
# The folders that a package hands to `os.add_dll_directory` when it is imported.
_ADDED = {"numpy": ("numpy.libs",), "PySide6": ("PySide6", "shiboken6")}


def unfound(runtime: Path, users: Sequence[Path]) -> list[str]:
    """Each missing link, in words. `users` are the files that are loaded by their paths."""
    packages, links = runtime / "Lib/site-packages", cache(contents.linked)

    def follow(user: Path, folders: list[Path], loaded: set[str]) -> Iterator[str]:
        """Adds to `loaded` the libraries that come with `user`."""
        within_reach = {path.name.lower(): path for one in folders for path in one.glob("*.dll")}
        waiting = [user]
        while waiting:
            binary = waiting.pop()
            for name in map(str.lower, links(binary)):
                if name in loaded or IN_WINDOWS.fullmatch(name):
                    continue
                if name in within_reach:
                    loaded.add(name)
                    waiting.append(within_reach[name])
                else:
                    yield f"{name} for {binary.relative_to(runtime).as_posix()}"

    # Only Python's own are loaded for certain: a command imports NumPy without Qt.
    pythons = list(runtime.glob("python3*.dll"))
    at_start = {path.name.lower() for path in pythons}
    missing = {link for path in pythons for link in follow(path, [runtime], at_start)}
    for user in users:
        package = user.relative_to(packages).parts[0] if user.is_relative_to(packages) else ""
        added = [packages / name for name in _ADDED.get(package, ())]
        missing.update(follow(user, [*added, user.parent], set(at_start)))
    return sorted(missing)
