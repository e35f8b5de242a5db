"""Fields that name a row of a list. Their menus have those names, and they follow when a row is renamed."""

from html import escape

from page.designs.design import Design

NAME = "name"  # The column.


def names_in(design: Design, list_name: str) -> list[str]:
    return [row[NAME] for row in design.rows(list_name)]


def options_for(design: Design, field: str) -> str:
    """A row is not offered to itself."""
    spec = design.specs[field]
    own = design.values.get(field.rpartition(".")[0] + "." + NAME) if field.startswith(spec["among"] + ".") else None
    names = [escape(name) for name in names_in(design, spec["among"]) if name.strip() and name != own]
    return f'<option value="none">{spec["nothing"]}</option>' + "".join(
        f'<option value="{name}">{name}</option>' for name in names
    )


def _in_settings(text: str, old: str, new: str) -> str:
    """Rename one in a text such as `Elevator=50in, Arm=30deg`."""
    settings = [each.strip() for each in text.replace(";", ",").split(",")]
    if not any(each.partition("=")[0].strip() == old for each in settings):
        return text
    renamed = [
        f"{new}={each.partition('=')[2]}" if each.partition("=")[0].strip() == old else each for each in settings
    ]
    return ", ".join(renamed)


def without(design: Design, list_name: str, row: dict[str, str]) -> dict[str, str]:
    """Return the fields that still name a row which has been removed, with that name taken out.

    A row that linked to it takes over its own link, so a part's riders move to what that part rode on.
    """
    changes = {}
    for field in design.names:
        spec, text = design.specs[field], design.values[field]
        if spec.get("among") != list_name:
            continue
        settings = [each.strip() for each in text.split(",")]
        kept = [each for each in settings if each.partition("=")[0].strip() != row[NAME]]
        if kept != settings:
            is_a_siblings_link = spec["kind"] == "sibling" and field.startswith(list_name + ".")
            inherited = row[field.rpartition(".")[2]] if is_a_siblings_link else "none"
            changes[field] = ", ".join(kept) or inherited
    return changes


class Renaming:
    """While a name is typed it passes through others: none, or another row's. Those are not followed."""

    def __init__(self, design: Design) -> None:
        self._design = design
        self._field = ""
        self._followed = ""  # What the other fields call that row now.

    def follow(self, field: str, before: str) -> bool:
        """Return whether this field is the name of a row that others can refer to."""
        design, words = self._design, field.split(".")
        referrers = [name for name in design.names if design.specs[name].get("among") == words[0]]
        if words[-1] != NAME or len(words) == 1 or not referrers:
            return False
        others = names_in(design, words[0])
        others.pop(int(words[1]) - 1)
        is_usable = [
            bool(name) and name not in others and not set(name) & set(",;=") for name in (before, design.values[field])
        ]
        if is_usable[0] or field != self._field:
            self._field, self._followed = field, before if is_usable[0] else ""
        if is_usable[1] and self._followed:
            old, new = self._followed, design.values[field]
            for name in referrers:
                text = design.values[name]
                if design.specs[name]["kind"] == "text":
                    design.values[name] = _in_settings(text, old, new)
                elif text == old:
                    design.values[name] = new
            self._followed = new
        return True
