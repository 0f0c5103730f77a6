import pytest

from tests.formats.samples import read, shown, tei


@pytest.mark.parametrize(
    "text",
    [
        tei("<head>Ice</head><p>It <hi>melts</hi>\nfast.</p>"),
        "<!DOCTYPE html><html><style>p {}</style><h1>Ice</h1><p>It <b>melts</b> fast.</html>",
    ],
)
def test_markup_without_word_elements_is_running_text(text):
    assert shown(read(text)) == ["Ice", "It melts fast ."]
