"""Tagging with the evidence of a file's other columns, such as a gloss or a second tagset.

`columns` maps each column's name to a string for each word of the tagger's text, with `None` or ""
for an empty cell. A format's own sign for that, such as `_`, must not be passed on.

    tagger = GivenTagger.train(train(text, labels), labels, columns)
    data, state = tagger.model().to_bytes(), tagger.state()

    tagger = GivenTagger.load(Model.from_bytes(data).tagger(other), state, its_columns)
    tags, confidence = tagger.best(its_labels)

A `GivenTagger` is a `Tagger` whose `suggest`, `posteriors`, `best` and `recount` draw on the
columns. Its `model()` is that of the words alone, and `state()` is what the columns add: strings
and flat arrays, in which `given_names(state)` finds the columns that it was trained on. A column
that `load` is not given is empty, and one that it does not know is ignored. Where no column is
given, use the `Tagger` as it is.
"""

from hmmdesk.engine.given.tagger import Columns, GivenTagger, given_names
from hmmdesk.engine.model.learner_state import LearnerState

__all__ = ["Columns", "GivenTagger", "LearnerState", "given_names"]
