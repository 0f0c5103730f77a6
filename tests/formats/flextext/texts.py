"""Made-up texts as FLEx lays them out, and the rules of FlexInterlinear.xsd as checks."""

import re
from xml.etree import ElementTree

STORIES = """<?xml version="1.0" encoding="utf-8"?>
<document version="2">
  <interlinear-text>
    <item type="title" lang="xx"></item>
    <item type="title" lang="en">The canoe</item>
    <paragraphs>
      <paragraph>
        <phrases>
          <phrase speaker="Ana" begin-time-offset="41230">
            <item type="segnum" lang="en">1.1</item>
            <words>
              <word guid="1">
                <item type="txt" lang="xx">Mitala</item>
                <morphemes>
                  <morph type="prefix">
                    <item type="txt" lang="xx">mi-</item>
                    <item type="gls" lang="en">1SG</item>
                    <item type="msa" lang="en">pers</item>
                  </morph>
                  <morph type="stem">
                    <item type="txt" lang="xx">tala</item>
                    <item type="gls" lang="en">see</item>
                    <item type="glsAppend" lang="en">.PST</item>
                    <item type="msa" lang="en">vt</item>
                  </morph>
                </morphemes>
                <item type="gls" lang="en">I saw</item>
                <item type="pos" lang="en">v</item>
              </word>
              <word>
                <item type="txt" lang="xx">sunuka</item>
                <morphemes analysisStatus="guess">
                  <morph type="stem">
                    <item type="txt" lang="xx">sunu</item>
                    <item type="gls" lang="en">river</item>
                    <item type="msa" lang="en">n</item>
                  </morph>
                  <morph type="enclitic">
                    <item type="txt" lang="xx">=ka</item>
                  </morph>
                </morphemes>
                <item type="pos" lang="en" analysisStatus="guess">n</item>
              </word>
              <word>
                <item type="txt" lang="xx">dore</item>
              </word>
              <word>
                <item type="punct" lang="xx">.</item>
              </word>
            </words>
            <item type="gls" lang="en"><run lang="en">I saw a </run><run lang="xx">dore</run></item>
            <item type="lit" lang="en">I-saw river-at canoe</item>
            <item type="note" lang="en">Slowly.</item>
            <item type="note" lang="en">Laughs.</item>
          </phrase>
        </phrases>
      </paragraph>
    </paragraphs>
  </interlinear-text>
  <interlinear-text>
    <item type="title" lang="en">Going home</item>
    <paragraphs>
      <paragraph>
        <phrases>
          <phrase>
            <item type="txt" lang="xx">Yu kama?</item>
            <words />
            <item type="gls" lang="fr">Tu viens ?</item>
          </phrase>
        </phrases>
      </paragraph>
    </paragraphs>
  </interlinear-text>
</document>
"""
MORPHEMES_TAGGED = re.sub(r' *<item type="pos".*\n', "", STORIES)

_CHILDREN = {
    "document": "(interlinear-text )+",
    "interlinear-text": "((item )*(objects )?paragraphs (languages )?(media-files )*)*",
    "paragraphs": "(paragraph )*",
    "paragraph": "phrases ",
    "phrases": "(phrase )*",
    "phrase": "(item )*words (item )*",
    "words": "(scrMilestone )*(word )*",
    "word": "(item |morphemes )*",
    "morphemes": "(morph )*",
    "morph": "(item )*",
    "item": "(run )*",
}


def assert_valid(data):
    """Beyond the schema, no item of a word is empty, and punctuation has no other."""
    for element in ElementTree.fromstring(data).iter():
        children = "".join(f"{child.tag} " for child in element)
        assert re.fullmatch(_CHILDREN.get(element.tag, ".*"), children), element.tag
        if element.tag == "item":
            assert element.get("type")
            assert element.get("lang")
        else:
            loose = [element.text, *(child.tail for child in element)]
            assert element.tag == "run" or not "".join(filter(None, loose)).strip()
        if element.tag == "word":
            assert all(item.text for item in element.iter("item"))
            assert len(element) == 1 or element.find("item[@type='punct']") is None
