from hmmdesk.gui.widgets.list_view import Column, ListView, Row


def test_only_the_rows_that_look_different_are_announced(application):
    view, announced = ListView("List", [Column("Name")]), []
    view.rows.show([Row((name,), "old", share=0.5) for name in "abcd"])
    view.rows.dataChanged.connect(lambda first, last: announced.append((first.row(), last.row())))
    view.rows.show([Row((name,), "new", share=0.500001) for name in "AbCD"])
    assert announced == [(0, 0), (2, 3)]
    assert [row.tip for row in view.rows.rows] == ["new"] * 4
