"""The frame of a release 2000 DXF file, the oldest that can state its unit. CAD programs insist on these tables."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import NamedTuple

Groups = list[tuple[int, object]]

_SPACES = ("*Model_Space", "*Paper_Space")
_RECORD_CLASSES = {
    "VPORT": "",
    "LTYPE": "AcDbLinetypeTableRecord",
    "LAYER": "AcDbLayerTableRecord",
    "STYLE": "AcDbTextStyleTableRecord",
    "VIEW": "",
    "UCS": "",
    "APPID": "AcDbRegAppTableRecord",
    "DIMSTYLE": "AcDbDimStyleTableRecord",
    "BLOCK_RECORD": "AcDbBlockTableRecord",
}


class Entity(NamedTuple):
    kind: str
    groups: Groups
    vertices: Sequence["Entity"] = ()


class _Handles(dict[object, str]):
    """Gives each thing a handle when it is first mentioned."""

    def __missing__(self, key: object) -> str:
        return self.setdefault(key, f"{len(self) + 1:X}")


def _table(name: str, records: Mapping[str, Groups], handles: _Handles) -> Groups:
    groups: Groups = [(0, "TABLE"), (2, name), (5, handles[name]), (330, 0), (100, "AcDbSymbolTable")]
    groups += [(70, len(records)), *([(100, "AcDbDimStyleTable")] if name == "DIMSTYLE" else [])]
    for record, more in records.items():
        groups += [(0, name), (105 if name == "DIMSTYLE" else 5, handles[name, record]), (330, handles[name])]
        groups += [(100, "AcDbSymbolTableRecord"), (100, _RECORD_CLASSES[name]), (2, record), (70, 0), *more]
    return [*groups, (0, "ENDTAB")]


def _tables(layer: str, handles: _Handles) -> Groups:
    solid: Groups = [(3, ""), (72, 65), (73, 0), (40, "0.0")]
    records: dict[str, dict[str, Groups]] = {
        "LTYPE": dict.fromkeys(("ByBlock", "ByLayer", "Continuous"), solid),
        "LAYER": {name: [(62, 7), (6, "Continuous"), (390, handles["Normal"])] for name in ("0", layer)},
        "STYLE": {"Standard": [(40, "0.0"), (41, "1.0"), (50, "0.0"), (71, 0), (42, "2.5"), (3, "txt"), (4, "")]},
        "APPID": {"ACAD": []},
        "DIMSTYLE": {"Standard": []},
        "BLOCK_RECORD": {space: [] for space in _SPACES},
    }
    return [group for name in _RECORD_CLASSES for group in _table(name, records.get(name, {}), handles)]


def _entity(entity: Entity, owner: str, layer: str, handles: Iterator[str]) -> Groups:
    handle = next(handles)
    groups: Groups = [(0, entity.kind), (5, handle), (330, owner), (100, "AcDbEntity"), (8, layer), *entity.groups]
    if entity.vertices:
        for part in [*entity.vertices, Entity("SEQEND", [])]:
            groups += _entity(part, handle, layer, handles)
    return groups


def _block(space: str) -> list[Entity]:
    origin: Groups = [(10, "0.0"), (20, "0.0"), (30, "0.0")]
    begin: Groups = [(100, "AcDbBlockBegin"), (2, space), (70, 0), *origin, (3, space), (1, "")]
    return [Entity("BLOCK", begin), Entity("ENDBLK", [(100, "AcDbBlockEnd")])]


def _classes() -> Groups:
    """Declare the two kinds of object below that are not built into the format. Strict readers need that."""
    groups: Groups = []
    for kind, name in (("ACDBDICTIONARYWDFLT", "AcDbDictionaryWithDefault"), ("ACDBPLACEHOLDER", "AcDbPlaceHolder")):
        groups += [(0, "CLASS"), (1, kind), (2, name), (3, "ObjectDBX Classes"), (90, 0), (280, 0), (281, 0)]
    return groups


def _objects(handles: _Handles) -> Groups:
    root, groups, styles, normal = (handles[name] for name in ("root", "groups", "styles", "Normal"))
    return [
        *((0, "DICTIONARY"), (5, root), (330, 0), (100, "AcDbDictionary"), (281, 1)),
        *((3, "ACAD_GROUP"), (350, groups), (3, "ACAD_PLOTSTYLENAME"), (350, styles)),
        *((0, "DICTIONARY"), (5, groups), (330, root), (100, "AcDbDictionary"), (281, 1)),
        *((0, "ACDBDICTIONARYWDFLT"), (5, styles), (330, root), (100, "AcDbDictionary"), (281, 1)),
        *((3, "Normal"), (350, normal), (100, "AcDbDictionaryWithDefault"), (340, normal)),
        *((0, "ACDBPLACEHOLDER"), (5, normal), (330, styles)),
    ]


def document(entities: Sequence[Entity], layer: str, metric: bool, remark: str) -> str:
    """Return a drawing of entities on one layer, in millimeters or inches. All text must be ASCII."""
    named = _Handles()
    unnamed = (named[number] for number in count())
    sections: dict[str, Groups] = {"HEADER": [], "CLASSES": _classes(), "TABLES": _tables(layer, named)}
    sections["BLOCKS"] = [
        group
        for space in _SPACES
        for each in _block(space)
        for group in _entity(each, named["BLOCK_RECORD", space], "0", unnamed)
    ]
    model = named["BLOCK_RECORD", _SPACES[0]]
    sections["ENTITIES"] = [group for each in entities for group in _entity(each, model, layer, unnamed)]
    sections["OBJECTS"] = _objects(named)
    sections["HEADER"] = [
        *((9, "$ACADVER"), (1, "AC1015"), (9, "$HANDSEED"), (5, next(unnamed))),
        *((9, "$INSUNITS"), (70, 4 if metric else 1), (9, "$MEASUREMENT"), (70, int(metric))),
    ]
    groups: Groups = [(999, remark)]
    for name, body in sections.items():
        groups += [(0, "SECTION"), (2, name), *body, (0, "ENDSEC")]
    return "".join(f"{code}\n{value}\n" for code, value in [*groups, (0, "EOF")])
