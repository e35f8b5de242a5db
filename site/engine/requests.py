"""What the page may ask of a worker: the keys of each request's JSON.

To add an operation, give its request a type here, and list its function in `dispatch.py`.
"""

from typing import TYPE_CHECKING, Any, Literal, NotRequired, TypedDict

from pycore._units.quantities import System

if TYPE_CHECKING:
    from pycore._store.records import DesignRecord, Kind

# The solver's panel is asked for as one more part of the design, under this name.
SOLVER_PART = "solve"

# Each field's text, by the field's name. The value of `inventory` may be the inventory's rows instead,
# and that of a log may be {"picked": its path in the worker}.
Values = dict[str, Any]
# One part of the inventory: its text in each column.
InventoryRow = dict[str, str]
# The device's storage, or a part of it: each text by its key.
Stored = dict[str, str]


class Request(TypedDict):
    operation: NotRequired[str]  # One of `dispatch.OPERATIONS`. Code that calls the function itself leaves it out.


class SolverPanel(TypedDict):
    """What is chosen and typed in the panel that solves for a field."""

    field: str
    result: str
    wanted: str  # The result's wanted value. If it is blank, the result is only plotted against the field.
    range: str  # The ends of that plot, or blank.


class DesignRequest(Request):
    """What every request about one part of one design holds. `answer` and `next_steps` need no more."""

    calculator: str
    part: str
    values: Values
    system: System
    link: NotRequired[Values]  # The link that opened the design, as it was written.
    pinned: NotRequired[Values]  # A second design, to compare with.
    solve: NotRequired[SolverPanel | None]  # None while the panel is closed.
    pages: NotRequired[dict[str, int]]  # The page on show, from 0, by the table's name.
    sorts: NotRequired[dict[str, list[str]]]  # A column and "ascending" or "descending", by the table's name.


class FiguresRequest(DesignRequest):
    width: NotRequired[int]  # In CSS pixels.


class ExportRequest(DesignRequest):
    name: str


class DrawRequest(Request):
    data: str  # A figure as JSON. It is empty when the page only wants the plot worker started.


class QrCodeRequest(Request):
    text: str


class PastedListRequest(Request):
    calculator: str
    field: str  # The list that the text is for.
    text: str
    system: System
    room: int  # How many more rows the list can take.
    chosen: list[str | None]  # For each column of the text, the option that the user chose, if any.


class InventoryImportRequest(Request):
    """Holds either a picked file or pasted text."""

    file: NotRequired[str]  # In base64.
    text: NotRequired[str]
    arrived: NotRequired[bool]  # The user says that what an order list has still to order has come.
    mended: NotRequired[dict[str, str]]  # What the user typed in place of a line, by that line's number.


class InventoryPartRequest(Request):
    row: InventoryRow


class StoreRequest(Request):
    """The engine works on a copy of the storage. For a change, it returns the texts that the page must store."""

    stored: Stored


class InventoryAddRequest(StoreRequest):
    more: list[InventoryRow]  # A row from an order list also says, under "had", how many were not ordered.
    way: Literal["add", "update", "replace"]  # Add to the counts, set the counts, or keep only `more`.


class InventoryExportRequest(Request):
    rows: list[InventoryRow]


class SavedUpgradeRequest(StoreRequest):
    designs: Stored  # What format 1 left in the storage.
    inventory: str | None


class SavedExportRequest(StoreRequest):
    """With neither a robot nor a design, it is for everything."""

    site: str  # Its address, for a link.
    robot: NotRequired[str]  # Its id.
    design: NotRequired["DesignRecord"]  # One that is not saved.


class SavedImportRequest(StoreRequest):
    """Holds either a picked file or a robot's link."""

    file: NotRequired[str]  # In base64.
    link: NotRequired[str]
    answers: dict[str, str]  # The user's choice for each question, by the question's key.


class SavedHistoryRequest(StoreRequest):
    id: str


class PresetRequest(Request):
    kind: "Kind"
    values: dict[str, str]  # The choice on show, and the fields that it fills in.


class RobotRequest(Request):
    designs: list["DesignRecord"]
    inventory: list[InventoryRow]
    system: System
    glance: NotRequired[object]  # The robot's main figures when its page was last on show.
    done: int  # How many designs earlier replies have said are computed.


class ConstantsRequest(RobotRequest):
    language: str  # Its file's ending.
    name: str  # The robot's. Its designs have only its id.


class LogCheckRequest(Request):
    designs: list["DesignRecord"]
    inventory: list[InventoryRow]
    system: System
    picked: str  # The log's path in the worker.
    pairings: dict[str, str]  # The id of the design that the user chose, or a blank for none, by the channel's name.


class DesignLinksRequest(Request):
    designs: list["DesignRecord"]  # The open design as it is on the page, then those linked with it.
    inventory: list[InventoryRow]
    system: System
    is_as_saved: bool
