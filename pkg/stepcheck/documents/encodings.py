"""Reading a text file in the encodings in which people save it."""

import codecs


def decoded(data: bytes, source: str) -> str:
    """Return the text of a file: Unicode with or without its mark, or else Windows-1252."""
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif max(even, odd) > 4 * min(even, odd) + 4:
        encoding = "utf-16-le" if odd > even else "utf-16-be"
    else:
        encoding = "utf-8"
    try:
        text = data.decode(encoding).rstrip("\0")
    except UnicodeError as error:
        if encoding != "utf-8" or data.startswith(codecs.BOM_UTF8):
            raise ValueError(f"{source} is not {encoding} text: {error}") from None
        text = data.decode("cp1252", errors="replace").rstrip("\0")
    if "\0" in text:
        raise ValueError(f"{source} is not a text file")
    return text.lstrip("\ufeff")
