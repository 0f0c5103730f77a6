"""Small files of each format, and short ways to read them."""

import io
import zipfile
from dataclasses import asdict
from itertools import accumulate, pairwise

import openpyxl

from hmmdesk.formats import Document, ReadOptions, Source, read_bytes, write


def read(content, name="sample", known_words=(), **options):
    data = content.encode() if isinstance(content, str) else content
    return read_bytes(data, name, ReadOptions(**options), known_words=known_words)


def shown(document):
    """Each sentence as `word/TAG word`."""
    pairs = zip(document.words, document.tags, strict=True)
    tokens = [f"{word}/{tag}" if tag else word for word, tag in pairs]
    edges = accumulate(document.lengths.tolist(), initial=0)
    return [" ".join(tokens[start:end]) for start, end in pairwise(edges)]


def stored(document):
    """The document as a project gives it back: without what is known only when it is read."""
    source = document.source
    options = ReadOptions(**asdict(source.options))
    kept = Source(source.data, options, source.locators.copy(), source.extents.copy())
    return Document(
        document.name, document.words, document.tags, document.lengths, document.space_after, kept
    )


def retag(document, changes, to=None):
    """The file with the tags at these indexes changed."""
    tags = [changes.get(index, tag) for index, tag in enumerate(document.tags)]
    return write(stored(document), tags, to)


def said(document):
    return "\n".join(map(str, document.notices))


def lines_reported(document):
    return [notice.line for notice in document.notices if notice.line]


def conllu_rows(*rows):
    """CoNLL-U from rows of `ID FORM UPOS XPOS MISC`, the last of which may be left off."""
    lines = []
    for row in rows:
        if row[:1].isdigit():
            label, form, upos, xpos, misc = [*row.split(" "), "_", "_", "_"][:5]
            row = "\t".join([label, form, "_", upos, xpos, "_", "_", "_", "_", misc])
        lines.append(row + "\n")
    return "".join(lines)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book)


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def docx(body):
    document = f'<w:document xmlns:w="urn:word"><w:body>{body}</w:body></w:document>'
    return zipped({"word/document.xml": document})


def tei(body, prolog=""):
    header = "<teiHeader><title><w>Unread</w></title></teiHeader>"
    return f'{prolog}<TEI xmlns="urn:tei">{header}<text>{body}</text></TEI>'


def tier(name, annotations, parent="", kind="plain"):
    """An ELAN tier of (id, value, slot, slot) or (id, value, parent id[, previous id])."""
    inner = []
    for label, value, *links in annotations:
        if links[0].startswith("ts"):
            element = "ALIGNABLE_ANNOTATION"
            link = f'TIME_SLOT_REF1="{links[0]}" TIME_SLOT_REF2="{links[1]}"'
        else:
            element = "REF_ANNOTATION"
            link = f'ANNOTATION_REF="{links[0]}"'
            link += "".join(f' PREVIOUS_ANNOTATION="{other}"' for other in links[1:])
        inner.append(
            f'<ANNOTATION><{element} ANNOTATION_ID="{label}" {link}>'
            f"<ANNOTATION_VALUE>{value}</ANNOTATION_VALUE></{element}></ANNOTATION>"
        )
    above = f' PARENT_REF="{parent}"' if parent else ""
    return f'<TIER TIER_ID="{name}" LINGUISTIC_TYPE_REF="{kind}"{above}>{"".join(inner)}</TIER>'


def eaf(*tiers):
    """Slots ts0 to ts9 are a second apart, and tsA and tsB have no time."""
    slots = "".join(f'<TIME_SLOT TIME_SLOT_ID="ts{n}" TIME_VALUE="{n}000"/>' for n in range(10))
    slots += '<TIME_SLOT TIME_SLOT_ID="tsA"/><TIME_SLOT TIME_SLOT_ID="tsB"/>'
    order = f"<TIME_ORDER>{slots}</TIME_ORDER>"
    return f"<ANNOTATION_DOCUMENT>{order}{''.join(tiers)}</ANNOTATION_DOCUMENT>"


BEES = ["Bees/NOUN hum/VERB ./PUNCT", "Go/VERB"]

FLEXTEXT = """<?xml version="1.0" encoding="utf-8"?>
<document><interlinear-text><paragraphs><paragraph><phrases><phrase>
  <item type="txt" lang="xx">Moku sela.</item>
  <words>
    <word>
      <item type="txt" lang="xx">Moku</item>
      <morphemes><morph><item type="txt" lang="xx">mok</item>
        <item type="msa" lang="fr">v</item></morph></morphemes>
      <item type="gls" lang="fr">bateau</item>
      <item type="pos" lang="fr">n</item>
    </word>
    <word><item type="txt" lang="xx">sela</item><item type="pos" lang="fr"/></word>
    <word>
      <item type="punct" lang="xx">.</item>
    </word>
  </words>
</phrase></phrases></paragraph></paragraphs></interlinear-text></document>
"""

WEBANNO = (
    "#FORMAT=WebAnno TSV 3.3\n"
    "#T_SP=org.example.NamedEntity|identifier|value\n"
    "#T_SP=org.example.pos.POS|coarseValue|PosValue\n\n\n"
    "#Text=Ana_B rows.\n"
    "1-1\t0-5\tAna\\_B\t*\tPER[1]\tPROPN\tNNP[2]|NN[3]\t\n"
    "1-1.1\t0-3\tAna\t_\t_\t_\tXX\t\n"
    "1-2\t6-10\trows\t_\t_\tVERB\t*\t\n"
    "1-3\t10-11\t.\t_\t_\tPUNCT\t.\t\n\n"
    "#Text=Go\n"
    "2-1\t12-14\tGo\t_\t_\t_\t_\t\n"
)

IN_PLACE = {
    "conllu": conllu_rows(
        *("# sent_id = 1", "1 Öl NOUN", "2-3 fließt's", "2 fließt VERB", "3 's PRON", ""),
        *("# sent_id = 2", "1 Gut ADJ", "2 . PUNCT", ""),
    ),
    "columns": "Öl NOUN\nfließt VERB\nzäh\n. PUNCT\n\nGut ADJ\n. PUNCT\n",
    "inline": "Öl/NOUN fließt/VERB zäh/ ./PUNCT\nGut/ADJ ./PUNCT\n",
    "vertical": "<p>\n<s>\nÖl\tNOUN\tÖl\nfließt\tVERB\tfließen\n<g/>\n.\tPUNCT\t.\n</s>\n</p>\n",
    "csv": 'Sentence;Word;POS\n1;Öl;NOUN\n;";";PUNCT\n;zäh\n2;Gut;"ADJ"\n',
    "tsv": "form\tlemma\tPOS\nÖl\tÖl\tNOUN\nfließt\tfließen\t\n\nGut\tgut\tADJ\n",
    "jsonl": '{"id": 1, "tokens": ["Öl", "fließt"], "tags": ["NOUN",null]}\n{"tokens": ["Gut"]}\n',
    "json": '[\n {\n  "tokens": ["Öl", "fließt"],\n  "tags": [\n"NOUN",\n"VERB"]\n }\n]\n',
    "tei": "<TEI><s><w pos='NOUN'>Öl</w> <w>fließt</w><pc pos='PUNCT'>.</pc></s></TEI>",
    "flextext": FLEXTEXT.replace(' encoding="utf-8"', ""),
}
"""A text of each format that is written in place, in letters that Windows-1252 has."""


def tabbed(text):
    """A file in which `¦` stands for a tab, or in rows of ten cells, a space does."""
    lines = [line.strip() for line in text.strip().split("\n")]
    rows = [x.replace(" ", "\t") if x[:1].isdigit() and x.count(" ") >= 9 else x for x in lines]
    return "\n".join(rows).replace("¦", "\t") + "\n"


TREEBANK = (
    tabbed("""
    # newdoc id = ferry
    # sent_id = a
    # text = Mira rows del pier, Oren too.
    # text_fr = Mira rame depuis la jetée, Oren aussi.
    1 Mira Mira PROPN NP Number=Sing 2 nsubj 2:nsubj Gloss=Mira
    2 rows row VERB VB Tense=Pres 0 root 0:root _
    3-4 del _ _ _ _ _ _ _ _
    3 de de ADP IN _ 5 case 5:case _
    4 el el DET DT _ 5 det 5:det _
    5 pier pier NOUN NN _ 2 obl 2:obl:de Gloss=quay|SpaceAfter=No
    6 , , PUNCT , _ 7 punct 7.1:punct _
    7 Oren Oren PROPN NP _ 2 conj 7.1:nsubj _
    7.1 rows row VERB VB _ _ _ 2:conj CopyOf=2
    8 too too ADV RB _ 7 orphan 7.1:advmod SpaceAfter=No
    9 . . PUNCT . _ 2 punct 2:punct _

    # sent_id = a-2
    # text = New York can't wait
    # a free remark
    1 New New PROPN NP _ 2 compound 2:compound Gloss=new
    2 York York PROPN NP _ 5 nsubj 5:nsubj Name=City
    3-4 can't _ _ _ _ _ _ _ _
    3 ca can AUX MD _ 5 aux 5:aux _
    4 n't not PART RB _ 5 advmod 5:advmod _
    5 wait wait VERB VB _ 0 root 0:root _

    # sent_id = b
    # text = Row al shore!
    0.1 You you PRON PP _ _ _ 1:nsubj _
    1 Row row VERB VB _ 0 root 0:root _
    2 al al ADP IN _ 3 case 3:case _
    3 shore shore NOUN NN _ 1 obl 1:obl SpaceAfter=No
    4 ! ! PUNCT . _ 1 punct 1:punct _

    # newpar
    # sent_id = c
    # text = Done
    1 Done do VERB VB _ 0 root 0:root _
    """)
    + "\n"
)
"""Valid at level 2 of UD's validator, with ranges, empty nodes and enhanced dependencies."""
