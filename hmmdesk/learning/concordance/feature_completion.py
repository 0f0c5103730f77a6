"""The changes of single features to offer for some lines, whose other features stay."""

from collections import Counter
from dataclasses import replace

import numpy as np

from hmmdesk.learning.suggestions.completion import BundleCompleter, Completion
from hmmdesk.project.concordance.features import write_edits
from hmmdesk.project.concordance.lines import Lines
from hmmdesk.project.layers.bundles import Edits, features_of, universal_features
from hmmdesk.project.state.tagset import NO_VALUE


class FeatureCompleter(BundleCompleter):
    """Its completions are what `read_edits` reads, and count the words that have the features."""

    def __init__(self, lines: Lines) -> None:
        names, rows = replace(lines, suggested=lines.shown).suggested_names()
        self._in_lines = Counter[tuple[str, str]]()
        for name, count in zip(names, np.bincount(rows).tolist(), strict=True):
            self._in_lines.update(
                dict.fromkeys((features_of(name or NO_VALUE) or {}).items(), count)
            )
        # Any attribute that a line has can be removed.
        super().__init__(lines.state, shown=write_edits(dict(self._in_lines.keys())) or NO_VALUE)

    def complete(self, typed: str) -> list[Completion]:
        if not typed:
            return [self._offer(dict([feature])) for feature, _ in self._in_lines.most_common()]
        return [self._offer(edits) for edits in self._readings(typed) if edits]

    def is_allowed(self, name: str) -> bool:
        """The list holds whole bundles, which the batch compares with each line's."""
        return True

    def _offer(self, edits: Edits) -> Completion:
        name = write_edits(edits)
        counts = (
            self._completion(bundle).count
            for bundle, features in self._known.items()
            if all(
                one in features and value in (None, features[one]) for one, value in edits.items()
            )
        )
        # A feature that is only suggested so far is no novelty to whoever removes it.
        count = max(sum(counts), int(not all(edits.values())))
        return Completion(name, count, universal_features().get(name, ""))
