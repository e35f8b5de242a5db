"""A link as a QR code."""

from typing import TypedDict

import segno

from engine.requests import QrCodeRequest

# About 115 modules a side. More are too fine for one phone to read off another's screen.
_LONGEST = 1200


class QrCodeReply(TypedDict):
    svg: str | None  # None if the link is too long.


def qr_code(request: QrCodeRequest) -> QrCodeReply:
    if len(request["text"]) > _LONGEST:
        return {"svg": None}
    code = segno.make(request["text"], error="l", micro=False)
    return {"svg": code.svg_inline(light="#fff", omitsize=True, svgclass=None, lineclass=None)}
