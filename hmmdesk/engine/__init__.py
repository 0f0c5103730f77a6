"""Hidden Markov models and the tagger, on NumPy and the standard library alone.

docs/development/api.md describes this interface, and docs/manual/model.md the model.
"""

from hmmdesk.engine.classes.discovery import Discovery, WordClass, discover_classes
from hmmdesk.engine.errors import ModelError
from hmmdesk.engine.inputs.spelling import normalise
from hmmdesk.engine.inputs.text import MAX_TAGS, Labels, Text
from hmmdesk.engine.polling import Poll
from hmmdesk.engine.tagger.refining import Refinement, refine
from hmmdesk.engine.tagger.tagger import Model, Tagger
from hmmdesk.engine.tagger.training import Settings, train
from hmmdesk.engine.textbook.baum_welch import Fit, Iteration, Report, Stop, baum_welch
from hmmdesk.engine.textbook.hmm import HMM
from hmmdesk.engine.textbook.tables import TABLE_KINDS, TableRow, boundary_name, table

__all__ = [
    "HMM",
    "MAX_TAGS",
    "TABLE_KINDS",
    "Discovery",
    "Fit",
    "Iteration",
    "Labels",
    "Model",
    "ModelError",
    "Poll",
    "Refinement",
    "Report",
    "Settings",
    "Stop",
    "TableRow",
    "Tagger",
    "Text",
    "WordClass",
    "baum_welch",
    "boundary_name",
    "discover_classes",
    "normalise",
    "refine",
    "table",
    "train",
]
