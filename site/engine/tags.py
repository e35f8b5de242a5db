"""The pieces of HTML that every reply is made of. Everything that is not written here is escaped."""

import json
import re
from collections.abc import Mapping
from html import escape

from pycore._declare import Action, NewDesign, Remark


def _attributes(attributes: Mapping[str, object]) -> str:
    """`data_page=2` becomes `data-page="2"`. A mapping is written as JSON; None leaves the attribute out."""
    html = ""
    for name, value in attributes.items():
        if value is None:
            continue
        is_mapping = not isinstance(value, str) and isinstance(value, Mapping)  # The second test is slow.
        text = json.dumps(value) if is_mapping else str(value)
        html += f' {name.rstrip("_").replace("_", "-")}="{escape(text)}"'
    return html


def tag(name: str, *inner_html: str, **attributes: object) -> str:
    return f"<{name}{_attributes(attributes)}>{''.join(inner_html)}</{name}>"


def button(label: str, action: str, **attributes: object) -> str:
    return tag(
        "button", re.sub(r"(:[\d()]+/)", r"\1<wbr>", escape(label)), type="button", data_action=action, **attributes
    )


def option_html(value: str, label: str, is_chosen: bool = False) -> str:
    return tag("option", escape(label), value=value, selected="" if is_chosen else None)


def options_html(labels: Mapping[str, str], chosen: str | None = None) -> str:
    return "".join(option_html(value, label, value == chosen) for value, label in labels.items())


def link(url: str, label: str) -> str:
    return tag("a", escape(label), href=url, target="_blank", rel="noopener") if url.startswith("https://") else ""


def set_button(action: Action, label: str = "") -> str:
    """With a label of its own, its spoken name has both that and what it does."""
    spoken = action.label if label in action.label else f"{label}: {action.label}"
    return button(label or action.label, "set", data_sets=action.sets, aria_label=spoken if label else None)


def message_html(kind: str, text: str, *buttons: str) -> str:
    """Its `kind` is "warning" or "notice"."""
    return tag("p", tag("span", escape(text)), *buttons, class_=f"{kind} remark")


def warning_html(warning: Remark) -> str:
    return message_html("warning", warning.text, set_button(warning.fix) if warning.fix else "")


def note_html(note: Remark) -> str:
    """A note about a field, with no button of its own, leads to that field, which may be folded away."""
    change = button("Change it", "go-to-field", data_target=note.field) if note.field else ""
    return message_html("notice", note.text, set_button(note.fix) if note.fix else change)


def new_design_html(offer: NewDesign) -> str:
    return button(f"Size {offer.name}", "new-design", data_new=offer._asdict())
