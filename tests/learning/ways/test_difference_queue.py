from hmmdesk.learning.ways.difference_queue import _excerpts


def test_two_divisions_are_shown_only_around_their_difference():
    before, after = list("abcdef"), list("uvwxyz")
    ours, theirs = [[*before, "into", *after]], [[*before, "in"], ["to", *after]]
    shown = [text.strip("\u2068\u2069") for text in _excerpts(ours, theirs)]
    assert shown == [
        "… d | e | f | into | u | v | w …",
        "… d | e | f | in ¶ | to | u | v | w …",
    ]
