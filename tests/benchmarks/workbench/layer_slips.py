"""Likely slips in every layer of an old release of a treebank."""

from collections import Counter, defaultdict
from pathlib import Path

import numpy as np

from hmmdesk.learning.slips.search import find_slips
from tests.benchmarks.engine.markdown import print_table
from tests.benchmarks.workbench.planted import planted, project_of, read_columns
from tests.benchmarks.workbench.slips import NEW, OLD, later_tags

LAYERS = "upos,xpos,feats,lemma"
FIRST_SLIPS = 100


def _sentences(words, lengths, values):
    pairs = iter(zip(words, values, strict=True))
    return [[next(pairs) for _ in range(length)] for length in lengths]


def minority_values(forms, values) -> list[int]:
    """The baseline: words that lack their form's commonest value, the most outnumbered first."""
    counts = defaultdict(Counter)
    for form, value in zip(forms, values, strict=True):
        counts[form][value] += 1
    ratios = [
        max(counts[form].values()) / counts[form][value]
        for form, value in zip(forms, values, strict=True)
    ]
    return sorted((at for at, ratio in enumerate(ratios) if ratio > 1), key=lambda at: -ratios[at])


def report_old_release(folder: Path) -> None:
    if not (folder / OLD).exists() or not (folder / NEW).exists():
        print(f"\nSlips in an old release's layers: skipped, for want of {OLD} or {NEW}")
        return
    (words, lengths, old), new = (read_columns(folder / name, LAYERS) for name in (OLD, NEW))
    state, rows = project_of(words, lengths, old), []
    folds = [word.lower() for word in words]
    with_tag = list(zip(folds, state.tags.tolist(), strict=True))
    for layer, (column, values) in zip(state.layers, old.items(), strict=True):
        later = later_tags(_sentences(words, lengths, values), _sentences(*new[:2], new[2][column]))
        changed = np.array([(a or "") != (b or "") for a, b in zip(values, later, strict=True)])
        slips = find_slips(state.on(layer.id))
        listed = slips.waiting(state)
        first = listed[:FIRST_SLIPS]
        same = sum(slips.about(word).suggested.name == (later[word] or "_") for word in first)
        baselines = (minority_values(keys, values)[:FIRST_SLIPS] for keys in (folds, with_tag))
        rows.append(
            [
                layer.title,
                f"{changed[first].sum()} of {len(first)}",
                str(same),
                *(f"{changed[each].sum()} of {len(each)}" if each else "" for each in baselines),
                f"{FIRST_SLIPS * changed.mean():.1f}",
                f"{changed[listed].sum()} of {len(listed)}",
            ]
        )
    header = ["Layer", "Changed since", "To the suggested value", "Minority of the form"]
    header += ["Minority of the form and tag", "By chance", "Whole list"]
    print_table(f"The first {FIRST_SLIPS} slips of each layer in {OLD}", header, rows)


def report_planted(folder: Path) -> None:
    """In the test files, which the weights were not fitted on."""
    rows = []
    for name in ("gd_arcosg", "lt_alksnis", "wo_wtb"):
        if not (path := folder / f"{name}-ud-test.conllu").exists():
            continue
        words, lengths, gold = read_columns(path, "upos,feats,lemma", 10_000)
        slipped = planted(words, gold)
        state, row = project_of(words, lengths, slipped), [name[:2]]
        for layer, column in zip(state.layers, gold, strict=True):
            wrong = np.array(gold[column], object) != np.array(slipped[column], object)
            listed = find_slips(state.on(layer.id)).waiting(state)
            row.append(f"{wrong[listed].sum()} of {wrong.sum()}, in {len(listed)}")
        rows.append(row)
    header = ["Language", "UPOS", "Features", "Lemma"]
    print_table("Planted slips that are found, and the length of the list", header, rows)
