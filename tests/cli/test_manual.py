import re
from pathlib import Path

PAGE = (Path(__file__).parents[2] / "docs/manual/commands.md").read_text("utf-8")
FLAG = r"(?<![\w-])--?[a-z][a-z-]*"


def test_the_commands_page_has_every_command_and_flag_and_no_other(run):
    overview = run("--help").out
    commands = re.findall(r"^  (\w+)", overview.partition("commands:")[2], re.MULTILINE)
    assert commands == re.findall(r"^hmmdesk (\w+)", PAGE, re.MULTILINE)
    usages = [run(f"{command} --help").out.partition("\n\n")[0] for command in commands]
    flags = set(re.findall(FLAG, " ".join([overview, *usages])))
    assert flags | {"--output"} == set(re.findall(FLAG, PAGE))
