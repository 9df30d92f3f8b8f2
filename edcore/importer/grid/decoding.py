"""Decoding of a file's bytes, in any common encoding."""

import codecs
import re

from edcore.errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file. Save it as .xlsx or CSV",
    b"%PDF": "a PDF. Copy the table out of it, and paste that",
    b"\x89PNG": "a picture. Type or paste the numbers instead",
    b"\xff\xd8\xff": "a picture. Type or paste the numbers instead",
    b"\x1f\x8b": "compressed. Unpack it first",
    b"MATLAB ": "a MATLAB data file. Use the case's .m file, or save the table as CSV",
}
# Cyrillic, Greek or East Asian words read as Western text are runs of accents and signs.
_GARBLED = re.compile("[^\x00-\x7f]{4}")


def decode(data: bytes, notes: list[str]) -> str:
    """Return the text with Unix line ends. If the encoding is guessed, add a note to `notes`."""
    for signature, description in _NOT_TEXT.items():
        if data.startswith(signature):
            raise InputError(f"This file is {description}.")
    text = _decode_bytes(data, notes).lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise InputError("This file is not text or a workbook. Save the table as CSV or .xlsx.")
    return re.sub("\r+\n|\r", "\n", text)


def _decode_bytes(data: bytes, notes: list[str]) -> str:
    detected = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    sample = data[:2000]
    if detected is None and sample.count(0) > len(sample) / 4:
        detected = "utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"
    try:
        return data.decode(detected or "utf-8")
    except UnicodeDecodeError:
        if detected:
            raise InputError(f"This file is damaged {detected} text. Save it again.") from None
    encoding = "cp1252"
    western = data.decode(encoding, errors="replace")
    if "\ufffd" in western or _GARBLED.search(western):
        from charset_normalizer import from_bytes

        guess = from_bytes(data[:100_000]).best()
        encoding = guess.encoding if guess else encoding
    notes.append(f"The file is not UTF-8 and was read as {encoding}. Check any accented names.")
    return data.decode(encoding, errors="replace")
