"""Bundles of features, such as `Case=Nom|Number=Sing`."""


def parse(bundle: str) -> dict[str, str] | None:
    """Each attribute's value, or `None` for a bundle in some other convention."""
    parts = [part.partition("=") for part in bundle.split("|")] if bundle else []
    features = {attribute: value for attribute, _, value in parts if attribute and value}
    return features if len(features) == len(parts) else None


def bundle_key(bundle: str) -> str:
    """What equal bundles share: their parts in sorted order. One that does not parse is its own."""
    if parse(bundle) is None:
        return bundle
    return "|".join(sorted(bundle.split("|"), key=lambda part: (part.lower(), part)))
