"""Measure the tokeniser on the `# text` lines of CoNLL-U files.

    python tests/benchmarks/formats/token_f1.py FOLDER [--files PATTERN]

The lines are read as plain text, a sentence a line. A token is right if it covers the same
characters as one of the treebank's, where a range counts as one token. Each file is measured with
no further option, and with each of a few choices of `--letters`.
"""

import argparse
from itertools import accumulate, pairwise
from pathlib import Path

from hmmdesk.formats import ReadOptions, read_bytes

LETTERS = ("", "-", "'", "-'")


def gold(path: Path) -> tuple[list[str], list[str]]:
    """The text lines and the surface tokens."""
    lines, tokens, covered = [], [], 0
    for line in path.read_text(encoding="utf-8").split("\n"):
        if line.startswith("# text ="):
            lines.append(line.partition("=")[2].strip())
            covered = 0
        elif line[:1].isdigit():
            label, form = line.split("\t")[:2]
            if "-" in label:
                covered = int(label.partition("-")[2])
                tokens.append(form)
            elif label.isdigit() and int(label) > covered:
                tokens.append(form)
    return lines, tokens


def f1(found: list[str], wanted: list[str]) -> float:
    def spans(tokens: list[str]) -> set[tuple[int, int]]:
        return set(pairwise(accumulate((len("".join(t.split())) for t in tokens), initial=0)))

    return 200 * len(spans(found) & spans(wanted)) / (len(found) + len(wanted))


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure token F1 on CoNLL-U files.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--files", default="*-test.conllu", metavar="PATTERN")
    arguments = parser.parse_args()
    print(f"{'--letters':28}", *(f"{letters or 'none':>6}" for letters in LETTERS))
    for path in sorted(arguments.folder.glob(arguments.files)):
        lines, wanted = gold(path)
        scores = []
        for letters in LETTERS:
            options = ReadOptions("text", letters=letters, sentence_per_line=True)
            scores.append(
                f1(read_bytes("\n".join(lines).encode(), path.name, options).words, wanted)
            )
        print(f"{path.name:28}", *(f"{score:6.1f}" for score in scores))


if __name__ == "__main__":
    main()
