"""Which column of a table or a frame is which field, however its header is spelt."""

import re
import warnings
from collections.abc import Collection, Sequence
from difflib import get_close_matches
from functools import cache

from lrp2e._errors import InputWarning
from lrp2e._model.values import show

# In order of preference, after the field's own name.
SYNONYMS = {
    "id": "identifier, customer id, site id, satellite id, platform id, depot id, hub id, code, name, "
    "customer name, site name, customer, site, satellite, platform, depot, hub, label",
    "x": "x coordinate, x coord, easting",
    "y": "y coordinate, y coord, northing",
    "lat": "latitude",
    "lon": "longitude, lng, long",
    "demand": "quantity, qty",
    "capacity": "cap, max load, vehicle capacity",
    "opening_cost": "open cost, setup cost, fixed cost",
    "handling_cost": "handling",
    "fixed_cost": "vehicle cost",
    "cost_per_distance": "cost per km, cost per mile",
    "max_vehicles": "number of vehicles, vehicles",
    "max_distance": "range",
    "max_minutes": "shift minutes",
    "stop_minutes": "service minutes",
    "level": "echelon",
    "from": "origin, from id, origin id, source",
    "to": "destination, to id, destination id, target",
    "distance": "dist, km",
}
REMARK = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
MISSPELT_FROM = 0.8


def squeeze(header: str) -> str:
    """'Opening Cost (EUR)' and 'opening_cost' both give 'openingcost'."""
    return "".join(filter(str.isalnum, REMARK.sub("", header[:200]).casefold()))


@cache
def spellings(field: str) -> tuple[str, ...]:
    return tuple(squeeze(name) for name in [field, *SYNONYMS.get(field, "").split(",")] if name)


def match_columns(
    headers: Sequence[str], fields: Collection[str], place: str, problems: list[str]
) -> dict[str, int]:
    """The column of each field that has one. Other columns are refused if misspelt, else warned of."""
    squeezed = [squeeze(header) for header in headers]
    columns: dict[str, int] = {}
    for field in fields:
        ranks = {spelling: rank for rank, spelling in reversed(list(enumerate(spellings(field))))}
        found = sorted((ranks[name], column) for column, name in enumerate(squeezed) if name in ranks)
        if not found:
            continue
        columns[field] = found[0][1]
        # An id beside a name is usual; two demands are not.
        if len(found) > 1 and (found[0][0] == found[1][0] or (field != "id" and found[0][0] > 0)):
            first, second = (show(headers[column]) for _, column in found[:2])
            problems.append(f"{place}: the columns {first} and {second} both mean {field}; keep one")

    absent = {spelling: field for field in fields if field not in columns for spelling in spellings(field)}
    ignored = []
    for column, header in enumerate(headers):
        if column in columns.values() or not header.strip():
            continue
        if meant := misspelt(squeezed[column], absent):
            problems.append(
                f"{place}: unknown column {show(header)}; did you mean {meant!r}? "
                "If not, remove the column or give it another name"
            )
        else:
            ignored.append(show(header))
    if ignored:
        names = ", ".join(ignored[:20]) + (", ..." if len(ignored) > 20 else "")
        warnings.warn(f"{place}: ignored the column(s) {names}", InputWarning, stacklevel=2)
    return columns


def misspelt(name: str, absent: dict[str, str]) -> str | None:
    """The absent field that `name` nearly spells, or spells with something added, as 'capacity_kg' does."""
    close = get_close_matches(name, [known for known in absent if len(known) > 3], n=1, cutoff=MISSPELT_FROM)
    if close:
        return absent[close[0]]
    return next((field for field in absent.values() if len(field) > 5 and squeeze(field) in name), None)
