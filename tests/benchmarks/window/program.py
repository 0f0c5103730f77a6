"""One run of the real program: `program.py SCRIPT STACKS ARGUMENT...`. It prints its figures."""

import sys

from hmmdesk.__main__ import main
from tests.benchmarks.window.memory import megabytes


def take_over(name, stacks):
    from hmmdesk.gui.window import MainWindow
    from tests.benchmarks.window import scripts
    from tests.benchmarks.window.driver import Driver

    def show_and_drive(window):
        show(window)
        window.driver = Driver(window, getattr(scripts, name), stacks)

    show, MainWindow.show = MainWindow.show, show_and_drive


if __name__ == "__main__":
    script, stacks, *arguments = sys.argv[1:]
    if script != "command":
        take_over(script, stacks == "True")
    status = main(arguments)
    if script == "command":
        print(f'["peak", {megabytes()}]')
    sys.exit(status)
