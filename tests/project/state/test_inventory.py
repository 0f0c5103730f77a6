import pytest

from hmmdesk.project.state.tagset import Inventory, Tag


def grown(inventory, *names):
    return inventory.swap((), inventory.admit(map(Tag, names)))


@pytest.mark.parametrize("count", [3, 1200])
def test_a_grown_inventory_finds_all_its_values_and_leaves_its_forerunner_as_it_was(count):
    names, inventory = [f"lemma{number}" for number in range(count)], Inventory()
    for name in names:
        inventory = grown(inventory, name)
    one, other = grown(inventory, "one"), grown(inventory, "other")
    assert [tag.name for tag in one.by_id.values()] == [*names, "one"]
    assert [one.find(tag.name) for tag in one] == list(one)
    assert other.by_id[count + 1].name == "other"
    assert inventory.find("one") is other.find("one") is None
