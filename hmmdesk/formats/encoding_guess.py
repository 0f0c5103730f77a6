"""Which encoding a file without a BOM is in, when it is not UTF-8."""


def guess_wide(data: bytes) -> str | None:
    """UTF-16 without a BOM, told by the zero bytes of its spaces and line ends."""
    head = data[:65536].rstrip(b"\0")
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) < max(2, len(head) / 100) or min(even, odd) > max(even, odd) / 4:
        return None
    codec = "utf-16-be" if even > odd else "utf-16-le"
    sample = "".join(head.decode(codec, "replace")[:-1].split())
    odd_ones = sum(not character.isprintable() or character == "\ufffd" for character in sample)
    return codec if odd_ones <= len(sample) / 20 else None


def guess_legacy(data: bytes) -> str | None:
    from charset_normalizer import from_bytes

    best = from_bytes(data[:200_000]).best()
    return None if best is None else best.encoding
