"""The entry point: a command if one is named, else the window."""

import gc
import sys
from collections.abc import Sequence

from hmmdesk.cli.arguments import parse


def main(arguments: Sequence[str] | None = None) -> int:
    """Run hmmdesk with these command-line arguments, and return the exit status."""
    parsed = parse(sys.argv[1:] if arguments is None else arguments)
    # Imported late: commands run without Qt, and the window without the commands' libraries.
    if parsed.command is None and parsed.self_test:
        from hmmdesk.self_test.run import run_self_test

        return run_self_test(main)
    if parsed.command is None:
        # The window collects garbage itself, and collecting during the imports only slows them.
        gc.disable()
        from hmmdesk.gui.launch import run_window

        return run_window(parsed.files)
    from hmmdesk.cli.run import run_command

    return run_command(parsed)


if __name__ == "__main__":
    sys.exit(main())
