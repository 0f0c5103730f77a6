"""How a step of the self-test fails."""


class Failed(Exception):
    """Says what was found wrong."""


def expect(condition: object, otherwise: str) -> None:
    if not condition:
        raise Failed(otherwise)
