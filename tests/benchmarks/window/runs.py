"""Starting the program on a screen of its own, and gathering what it reports."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path
from time import monotonic

from tests.benchmarks.window.language import write_texts

_ROOT = Path(__file__).parents[3]
_PROJECT = "text.hmmdesk"


@contextmanager
def screen():
    """The environment for a window: under Xvfb if it is installed, else with no screen at all."""
    if not shutil.which("Xvfb"):
        yield {"QT_QPA_PLATFORM": "offscreen"}
        return
    read, write = os.pipe()
    options = f"-displayfd {write} -screen 0 1366x768x24 -noreset -nolisten tcp".split()
    with subprocess.Popen(["Xvfb", *options], pass_fds=[write], stderr=subprocess.DEVNULL) as xvfb:
        os.close(write)
        try:
            with os.fdopen(read) as pipe:
                yield {"DISPLAY": f":{pipe.readline().strip()}", "QT_QPA_PLATFORM": "xcb"}
        finally:
            xvfb.terminate()


class Bench:
    """The texts of one size. Every run gets copies of its own, and a new home."""

    def __init__(self, folder, words, environment, stacks, layers=False):
        self._folder, self._environment, self._stacks = folder, environment, stacks
        folder.mkdir(parents=True, exist_ok=True)
        if not (folder / _PROJECT).exists():
            write_texts(words, folder / "text.conllu", folder / "text.txt", layers)
            wanted = ["--layers", "upos,feats,lemma"] * layers
            self._start(folder, "command", "import", _PROJECT, "text.conllu", *wanted)

    def run(self, script, *, opened=True):
        """The figures of a script, on the project or with only the texts at hand."""
        with self._copies([_PROJECT] if opened else ["text.conllu", "text.txt"]) as folder:
            return self._start(folder, script, *[_PROJECT] * opened)

    def tag(self, files, how):
        """The figures of `hmmdesk tag` on so many copies of the text, by --model or --train."""
        with self._copies([_PROJECT]) as folder:
            (folder / "in").mkdir()
            for number in range(files):
                (folder / "in" / f"{number}.txt").hardlink_to(self._folder / "text.txt")
            source = _PROJECT
            if how == "--model":
                source = "text.hmm"
                self._start(folder, "command", "train", _PROJECT, "-o", source)
            return self._start(folder, "command", "tag", "in", how, source, "-o", "out")

    @contextmanager
    def _copies(self, names):
        with tempfile.TemporaryDirectory(dir=self._folder) as folder:
            for name in names:
                shutil.copy(self._folder / name, folder)
            # Or the first commit would wait until this copy had reached the disk.
            os.sync()
            yield Path(folder)

    def _start(self, folder, script, *arguments):
        command = [sys.executable, "-m", f"{__package__}.program", script, str(self._stacks)]
        own = {"HMMDESK_HOME": str(folder / "home"), "PYTHONPATH": str(_ROOT)}
        # An installed program has its modules compiled.
        own |= {
            "PYTHONDONTWRITEBYTECODE": "",
            "PYTHONPYCACHEPREFIX": str(self._folder.parent / "pyc"),
        }
        start = monotonic()
        done = subprocess.run(
            [*command, *arguments],
            cwd=folder,
            env=os.environ | self._environment | own,
            stdout=subprocess.PIPE,
            text=True,
            check=True,
        )
        end = monotonic()
        lines = (line for line in done.stdout.splitlines() if line.startswith("["))
        figures = dict(map(json.loads, lines)) | {"whole": end - start}
        if "quit at" in figures:
            figures[script] = end - figures.pop("quit at")
        for moment in ("text", "suggestions"):
            if f"{moment} at" in figures:
                figures[f"launch to {moment}"] = figures.pop(f"{moment} at") - start
        return figures
