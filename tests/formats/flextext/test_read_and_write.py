from tests.formats.samples import FLEXTEXT, read, retag, shown


def test_flextext_items_are_changed_filled_and_added():
    document = read(FLEXTEXT)
    assert shown(document) == ["Moku/n sela ."]
    assert document.space_after.tolist() == [True, False, True]
    expected = FLEXTEXT.replace(">n<", ">n&amp;v<").replace('lang="fr"/>', 'lang="fr">v</item>')
    assert retag(document, {0: "n&v", 1: "v"}).decode() == expected
    bare = FLEXTEXT.replace('<item type="pos" lang="fr"/>', "")
    assert retag(read(bare), {0: "n&v", 1: "v"}).decode() == expected


def test_flextext_item_can_be_chosen():
    assert read(FLEXTEXT, column="gls").tags == ["bateau", None, None]


def test_flextext_that_calls_its_phrases_words():
    assert shown(read(FLEXTEXT.replace("phrase>", "word>"))) == ["Moku/n sela ."]
