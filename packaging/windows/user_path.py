"""Puts a folder on the user's PATH or takes it off: python user_path.py add|remove FOLDER

The setup program leaves this to Python, because NSIS cuts a long PATH short.
"""

import sys


def changed(path: str, verb: str, folder: str) -> str:
    """Every other entry stays exactly as it is."""
    entries = path.split(";") if path else []
    others = [entry for entry in entries if entry.rstrip("\\").lower() != folder.lower()]
    if verb == "remove":
        return ";".join(others)
    return ";".join([*entries, folder]) if others == entries else path


if __name__ == "__main__":
    import winreg

    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        try:
            old, kind = winreg.QueryValueEx(key, "Path")
        except FileNotFoundError:
            old, kind = "", winreg.REG_EXPAND_SZ
        winreg.SetValueEx(key, "Path", 0, kind, changed(old, *sys.argv[1:]))
