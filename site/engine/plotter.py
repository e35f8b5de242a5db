"""The plot worker's one job."""

import gc
import json
import warnings
from typing import NotRequired, TypedDict

from engine.requests import DrawRequest

# The build leaves out matplotlib's 3D toolkit, which it would otherwise import at every start.
warnings.filterwarnings("ignore", "Unable to import Axes3D")

gc.disable()  # The import makes many objects and little garbage.
from pycore._figures.render import svg  # noqa: E402

gc.freeze()
gc.enable()


class DrawReply(TypedDict):
    svg: NotRequired[str]


def draw(request: DrawRequest) -> DrawReply:
    if not request["data"]:
        return {}
    return {"svg": svg(json.loads(request["data"]))}
