"""From bytes to text."""

import codecs

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Windows itself reads the code page's five unassigned bytes as Latin-1.
_WINDOWS = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))


def wide_encoding(data: bytes) -> str | None:
    """The kind of UTF-16 or UTF-32 that a mark, or the pattern of zero bytes, shows."""
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    even, odd = data[0:2000:2], data[1:2000:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return None


def decode_and_name(data: bytes) -> tuple[str, str]:
    """The text, and the name of the encoding that it was read in."""
    if wide := wide_encoding(data):
        return data.decode(wide, "replace").lstrip("\ufeff"), wide
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode("utf-8").lstrip("\ufeff"), "utf-8"
    except UnicodeDecodeError:
        return codecs.charmap_decode(data, "strict", _WINDOWS)[0], "windows-1252"


def decode(data: bytes) -> str:
    """Text from UTF-8, UTF-16 or UTF-32, with or without a mark, or else from Windows-1252.

    Parameters
    ----------
    data
        The bytes of a file.
    """
    return decode_and_name(data)[0]
