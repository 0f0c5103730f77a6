"""Interlinear texts in the standard format of Toolbox and Shoebox."""

from hmmdesk.formats.core.format import Format, LossRules
from hmmdesk.formats.toolbox import patch, read, values
from hmmdesk.translation import tr


def _sample(words: list[str], tags: list[str]) -> bytes:
    return f"\\ref 1\n\\tx {' '.join(words)}\n\\ps {' '.join(tags)}\n".encode()


FORMAT = Format(
    "toolbox",
    tr("Toolbox"),
    (".txt", ".tbt", ".sfm"),
    read.read,
    sniff=read.sniff,
    values=values.ToolboxValues,
    patch=patch.patch,
    losses=LossRules(
        only_in_source=lambda *_: tr("glosses, translations and other lines"),
        in_place=patch.left_out,
    ),
    sample=_sample,
)
