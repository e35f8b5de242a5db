"""Passing a design or a whole robot to another device: as a link, a QR code or a file."""

from typing import TYPE_CHECKING

import js
from pyscript.ffi import create_proxy

from page.browser import dom, downloads, notices, router, workers
from page.browser.tasks import settled
from page.designs import cast, changing, library, upgrading

if TYPE_CHECKING:
    from engine.qr import QrCodeReply
    from engine.saved import ExportReply
    from page.calculator.view import CalculatorPage


class _Shared:
    """What the open dialog holds. A robot's file is made with its link, and a design's only when it is asked for."""

    title = ""
    file_name = ""
    file_text = ""


_shared = _Shared()


async def _open(link: str, remarks: list[str]) -> None:
    """`remarks` name the dialog's paragraphs that apply."""
    code = dom.one("#qr")
    dom.one("#sharing h2").textContent = f"Share {_shared.title}"
    dom.one("#share-link").value = link
    for remark in dom.every("#sharing [data-remark]"):
        remark.hidden = remark.id not in remarks
    for control in dom.every("#sharing [data-needs-link]"):
        control.hidden = not link or (control.id == "share-sheet" and not hasattr(js.navigator, "share"))
    code.replaceChildren()
    dom.one("#sharing").showModal()
    if not link:
        return
    reply: QrCodeReply | None = await workers.ask({"operation": "qr_code", "text": link})
    if dom.one("#share-link").value == link:
        code.innerHTML = (reply["svg"] or "") if reply else ""
        code.hidden = not code.firstChild
        dom.one("#share-too-long").hidden = not reply or bool(reply["svg"])


@dom.action("share")
async def _share_design(_: object) -> None:
    page: CalculatorPage = router.view()
    _shared.title = "this design"
    _shared.file_name = f"pitcalc-{page.design.name}.json"
    _shared.file_text = ""
    remarks = {"share-inventory": page.uses_inventory(), "share-cycle": cast.is_used_in(page.design.values)}
    await _open(page.shared_address(), [name for name, applies in remarks.items() if applies])


@dom.action("share-robot")
async def _share_robot(button: dom.Element) -> None:
    robot_id = dom.data(button.closest("[data-id]"), "id")
    await upgrading.finish()
    request = {"operation": "saved_export", "stored": changing.stored_copy(), "site": dom.site.root, "robot": robot_id}
    reply: ExportReply | None = await workers.ask(request)
    if not (reply and button.isConnected):
        return
    name = library.name_of(robot_id)
    _shared.title = f"“{name}”" if name else "these designs"
    _shared.file_name = f"pitcalc-{name or 'robot'}.json"
    _shared.file_text = reply["text"]
    remarks = ["share-robot" if reply["link"] else "share-too-large"]
    if reply["has_inventory"]:
        remarks.append("share-with-inventory")
    await _open(reply["link"] or "", remarks)


@dom.action("copy-link")
async def _copy_link(button: dom.Element) -> None:
    try:
        await settled(js.navigator.clipboard.writeText(dom.one("#share-link").value))
    except Exception:  # The dialog stays open, with the link ready to be copied by hand.
        dom.one("#share-link").select()
        button.textContent = "Copy the selected link"
    else:
        dom.one("#sharing").close()
        notices.show("The link is copied.")


@dom.action("share-sheet")
def _share_sheet(_: object) -> None:
    shared = js.navigator.share(dom.options(title=dom.document.title, url=dom.one("#share-link").value))
    shared.catch(create_proxy(lambda *_: None))  # Closing the sheet is not a failure.


@dom.action("share-file")
async def _share_file(_: object) -> None:
    if _shared.file_text:
        downloads.save_text(_shared.file_name, _shared.file_text)
        return
    page: CalculatorPage = router.view()
    inputs = dict(page.holding(page.design.pairs()))
    design = library.new_design(page.design.schema["title"], "", page.design.name, inputs) | {
        "saved": library.store.now()
    }
    if reply := await workers.ask({"operation": "saved_export", "design": design, "stored": {}, "site": dom.site.root}):
        downloads.save_text(_shared.file_name, reply["text"])
