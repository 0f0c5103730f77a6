"""Set up, run and test hmmdesk from a checkout, with nothing but Python 3.11 or later.

    python3 packaging/dev.py run [ARGUMENTS]     hmmdesk itself
    python3 packaging/dev.py test [ARGUMENTS]    pytest
    python3 packaging/dev.py lint                ruff, mypy and import-linter
    python3 packaging/dev.py build TARGET        into dist/: linux, windows, macos or wheel

The first three make or update the virtual environment in .venv. A build works in build/,
or in the folder that HMMDESK_BUILD names.
"""

from __future__ import annotations

import hashlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import system_libraries

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")
CONSTRAINTS = ROOT / "packaging" / "constraints.txt"
LINTERS = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy", "--strict"], ["lint-imports"])


def main(arguments: list[str]) -> int:
    if not arguments or arguments[0] not in ("run", "test", "lint", "build"):
        print(__doc__, file=sys.stderr)
        return 0 if arguments[:1] in (["-h"], ["--help"]) else 2
    if sys.version_info < (3, 11):  # noqa: UP036 (this script must start on any Python)
        sys.exit(f"hmmdesk needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    command, rest = arguments[0], arguments[1:]
    if command == "build":
        from installers.targets import build

        return build(rest)
    install(command)
    if command == "lint":
        return max([call([PROGRAMS / tool, *options], ROOT) for tool, *options in LINTERS])
    if sys.platform == "linux":
        system_libraries.provide(for_tests=command == "test")
    if command == "test":
        return call([PYTHON, "-m", "pytest", *rest], ROOT)
    return call([PYTHON, "-P", "-m", "hmmdesk", *rest], None)


def install(command: str) -> None:
    """Needs the network only when the requirements have changed."""
    inputs = (ROOT / "pyproject.toml").read_bytes() + CONSTRAINTS.read_bytes() + bytes(ROOT)
    wanted = hashlib.sha256(inputs).hexdigest()
    stamp = ENVIRONMENT / f"installed-for-{command}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing what hmmdesk needs into {ENVIRONMENT} ...", file=sys.stderr)
    if not PYTHON.exists() and set_up([sys.executable, "-m", "venv", "--clear", ENVIRONMENT]):
        shutil.rmtree(ENVIRONMENT, ignore_errors=True)
        sys.exit("No virtual environment could be made. On Debian or Ubuntu, install python3-venv.")
    target = "." if command == "run" else f".[{command}]"
    if set_up([PYTHON, "-m", "pip", "install", "--quiet", "-c", CONSTRAINTS, "-e", target]):
        sys.exit("pip could not install the requirements. The first run needs the network.")
    stamp.write_text(wanted)


def set_up(command: list[str | Path]) -> int:
    """Standard output is kept for hmmdesk's own results."""
    return subprocess.call(command, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=sys.stderr)


def call(command: list[str | Path], folder: Path | None) -> int:
    with subprocess.Popen(command, cwd=folder) as child:
        # Ctrl+C reaches the child too, which is given the time to close its project.
        signal.signal(signal.SIGINT, lambda *_: None)
        signal.signal(signal.SIGTERM, lambda *_: child.terminate())
        status = child.wait()
    return status if status >= 0 else 128 - status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
