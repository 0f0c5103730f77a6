"""The real program in a real X window, driven by xdotool under real keyboard layouts."""

import os
import shutil
import subprocess
import sys
import time

import pytest

from hmmdesk.project.project import Project
from tests.corpora import find

pytestmark = pytest.mark.skipif(
    not all(map(shutil.which, ["Xvfb", "xdotool", "setxkbmap"])),
    reason="needs Xvfb, xdotool and setxkbmap",
)

# Physical keys, as X11 numbers them.
ONE, Z, V, N, U, M, CTRL = "10", "52", "55", "57", "30", "58", "37"
W, SLASH, ENTER, RIGHT = "25", "61", "36", "114"
AZERTY_SLASH = "50+60"


def until(condition):
    deadline = time.monotonic() + 30
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return result


@pytest.fixture
def screen(tmp_path):
    read, write = os.pipe()
    command = [
        "Xvfb",
        "-displayfd",
        str(write),
        "-screen",
        "0",
        "1366x768x24",
        "-noreset",
        "-nolisten",
        "tcp",
    ]
    with subprocess.Popen(command, pass_fds=[write], stderr=subprocess.DEVNULL) as server:
        os.close(write)
        with os.fdopen(read) as pipe:
            display = f":{pipe.readline().strip()}"
        yield {
            **os.environ,
            "DISPLAY": display,
            "QT_QPA_PLATFORM": "xcb",
            "HMMDESK_HOME": str(tmp_path),
        }
        server.terminate()


@pytest.mark.parametrize(
    ("layout", "undo", "find_num"),
    [("us", Z, [SLASH, N, U, M]), ("ir", Z, [SLASH, N, U, M]), ("fr", W, [AZERTY_SLASH, N, U])],
)
def test_the_loop_works_in_a_real_window(screen, path, layout, undo, find_num):
    def xdotool(*words):
        return subprocess.run(
            ["xdotool", *words], env=screen, capture_output=True, text=True
        ).stdout

    def on_disk():
        with Project(path, writable=False) as project:
            return project.state, project.state.corpus.find(project.place.word_id)

    # The first key from xdotool makes the server load that device's own layout.
    xdotool("key", CTRL)
    subprocess.run(["setxkbmap", layout], env=screen, check=True)
    zorp = find(on_disk()[0], "zorp")
    with subprocess.Popen([sys.executable, "-m", "hmmdesk", path], env=screen) as program:
        try:
            window = until(
                lambda: xdotool("search", "--onlyvisible", "--name", "^p .*hmmdesk").split()
            )
            xdotool("windowfocus", "--sync", window[0])

            def has_a_suggestion():
                xdotool("key", ONE)
                time.sleep(0.5)
                return on_disk()[0].checked[zorp - 1]

            until(has_a_suggestion)
            until(lambda: on_disk()[1] == zorp)
            xdotool("key", V, N, f"{CTRL}+{undo}", *find_num, ENTER, RIGHT)
            until(lambda: on_disk()[0].undo_label == "Tag “is” as NUM")
            until(lambda: on_disk()[1] == zorp + 3)
        finally:
            program.terminate()
    assert program.returncode == 0
    state, _ = on_disk()
    assert state.tag_names(state.tags[zorp - 1 : zorp + 3]) == ["DET", "VERB", "NUM", None]
