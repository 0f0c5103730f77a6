"""The script that PyInstaller freezes."""

import os
import sys

from hmmdesk.__main__ import main

# PyInstaller's paths have done their work by now. A file manager that hmmdesk opens would
# inherit them, and load hmmdesk's Qt in place of its own.
if sys.platform == "linux":
    for name in ("LD_LIBRARY_PATH", "QT_PLUGIN_PATH"):
        os.environ.pop(name, None)
    if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
        os.environ["LD_LIBRARY_PATH"] = original

sys.exit(main())
