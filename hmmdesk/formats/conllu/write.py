"""Writing CoNLL-U: tags into a file's own rows, a new file, or several as one."""

import re
import unicodedata
from collections import Counter
from itertools import count

from hmmdesk.formats.conllu.read import DECLARATION, STANDARD, declared_columns
from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.patching import Tags, Unwritable, check_tag, patch_cells, source_text
from hmmdesk.formats.core.spans import Memo
from hmmdesk.formats.core.tag_shapes import UNIVERSAL
from hmmdesk.formats.core.writer import (
    ExportJob,
    Sentence,
    patched_lines,
    unfit_tags,
    word_changed_by,
)
from hmmdesk.progress import Progress, count_in_runs, step
from hmmdesk.translation import tr

TITLE = tr("CoNLL-U")
_SENTENCE_ID = re.compile(rb"(?m)^# *sent_id *= *(\S+)")


def patch(document: Document, tags: Tags, progress: Progress) -> bytes:
    def spell(tag: str | None) -> str:
        check_tag(document.name, tag, spaces=False)
        return tag or "_"

    if document.source.options.column is None:
        raise Unwritable(document.name, tr("it has no column for tags"))
    return patch_cells(document, tags, spell, progress)


def tag_columns(counts: Counter[str | None], layer: str | None) -> tuple[bool, bool]:
    """Whether a new file has its Universal tags in UPOS, and whether it has all tags in XPOS."""
    universal = sum(uses for tag, uses in counts.items() if tag in UNIVERSAL)
    other = counts.total() - counts[None] - universal
    if layer == "xpos":
        return False, True
    # SYM or X among Penn tags is a coincidence, and does not make a UPOS layer.
    return universal > other, other > 0


def spell_word(word: str) -> str:
    return unicodedata.normalize("NFC", " ".join(word.split()))


def render(export: ExportJob) -> bytes:
    export.check_tags(spaces=False)
    counts = count_in_runs(*(tags for _, tags in export.parts))
    upos, xpos = tag_columns(counts, export.layer)
    in_upos = {tag: tag if upos and tag in UNIVERSAL else "_" for tag in counts}
    cells = {tag: f"{in_upos[tag]}\t{spell_word(tag) if tag and xpos else '_'}" for tag in counts}
    forms = Memo(spell_word)

    def spell(sentence: Sentence) -> str:
        words = list(map(forms.__getitem__, sentence.words))
        spaces = sentence.space_after
        text = "".join([w + " " if space else w for w, space in zip(words, spaces, strict=True)])
        lines = [f"# sent_id = {sentence.number}", f"# text = {spell_word(text)}"]
        if sentence.opens_document and (len(export.parts) > 1 or export.first_number > 1):
            lines.insert(0, f"# newdoc id = {'_'.join(spell_word(sentence.document.name).split())}")
        lines += [
            f"{number}\t{word}\t_\t{cells[tag]}\t_\t_\t_\t_\t{'_' if space else 'SpaceAfter=No'}"
            for number, word, tag, space in zip(count(1), words, sentence.tags, spaces)
        ]
        return "\n".join(lines) + "\n\n"

    return export.join(spell)


def join(export: ExportJob, own: list[bool]) -> bytes:
    kept = [document for (document, _), same in zip(export.parts, own, strict=True) if same]
    declared = {tuple(declared_columns(source_text(d).body)) for d in kept}
    layers = {document.source.options.column for document in kept}
    # All rows of a file must have the same columns, and its tags must be in one of them.
    as_declared = all(own) and len(declared) == 1 and len(layers) == 1
    layer = export.layer if export.layer in layers else kept[0].source.options.column
    bodies, number = [], 1
    taken: set[bytes] = set()
    for index, ((document, tags), same) in enumerate(zip(export.parts, own, strict=True)):
        progress = step(export.progress, index, len(own))
        options = document.source.options
        fits = (
            same
            and options.column == layer
            and options.separator == "\t"
            and declared_columns(source_text(document).body) == STANDARD
        )
        if fits or as_declared:
            body = patched_lines(document, tags, patch, progress).lstrip(b"\n") + b"\n"
            if index:
                body = DECLARATION.sub(b"", body, count=1).lstrip(b"\n")
        else:
            body = render(ExportJob([(document, tags)], layer, progress, number))
        bodies.append(_with_unique_ids(body, taken, index + 1))
        number += len(document.lengths)
    return b"".join(bodies)


def _with_unique_ids(body: bytes, taken: set[bytes], document: int) -> bytes:
    ids = set(_SENTENCE_ID.findall(body))
    if not taken.isdisjoint(ids):
        body = _SENTENCE_ID.sub(lambda m: m[0] + b"-%d" % document * (m[1] in taken), body)
    taken |= ids
    return body


def losses_in_new_file(document: Document, tags: Tags) -> list[str]:
    said = []
    counts = count_in_runs(tags)
    upos, xpos = tag_columns(counts, None)
    if xpos:
        odd = next(tag for tag, _ in counts.most_common() if tag and tag not in UNIVERSAL)
        said.append(
            tr(
                "Tags such as '{tag}' are not Universal, so the tags of {name} go to XPOS, "
                "and the Universal ones to UPOS too.",
                tag=odd,
                name=document.name,
            )
            if upos
            else tr(
                "Tags such as '{tag}' are not Universal, so the tags of {name} go to XPOS, "
                "and UPOS stays empty.",
                tag=odd,
                name=document.name,
            )
        )
    if word := word_changed_by(spell_word, document):
        said.append(
            tr(
                "Words such as '{word}' are normalised (Unicode NFC, single spaces), as "
                "CoNLL-U requires.",
                word=word,
            )
        )
    return said + unfit_tags(TITLE, (tag for tag in counts if tag and len(tag.split()) > 1))
