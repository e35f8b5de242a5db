"""A pulley's width, which the stored inventory keeps in its note. This has no DOM, so it is tested beside pycore's."""


def width_in(note: str) -> float:
    """Return the least width that a note gives in millimeters, or zero."""
    widths = []
    for before in note.lower().split("mm wide")[:-1]:
        text = before[:-1] if before.endswith(" ") else before
        number = text[len(text.rstrip("0123456789.")) :].lstrip(".")
        try:
            widths.append(float(number))
        except ValueError:
            pass
    return min(widths) if widths else 0
