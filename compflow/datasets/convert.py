"""A dataset's canonical table: the reduction that all doors share, then the conventions that depend on the state."""

from typing import Any

import numpy as np
import pandas as pd

from compflow.columns.fluid import Fluid, unheated
from compflow.columns.names import CHOICES, QUANTITIES, REDUCED_TO, REYNOLDS, STATE_COLUMNS, X_OVER_D
from compflow.columns.reduction import recovery_ratio, reduce_state, require_reynolds
from compflow.columns.surface import reduce_measured
from compflow.columns.worksheet import Worksheet
from compflow.datasets.cells import Extract
from compflow.datasets.conventions import ON_WALL
from compflow.errors import CompflowError

_ORDER = (
    *("re_d", "re_x", "re_theta", "mach", "t_static", "tw_ratio", "roughness"),
    *(name + suffix for name in QUANTITIES for suffix in ("", "_uncertainty")),
)
_ON_WALL = set(ON_WALL)


def worksheet(found: Extract, geometry: str) -> Worksheet:
    """The columns as they were found. Its `origins` are the extract's `understood`."""
    over = found.specs["tw_ratio"].convention if "tw_ratio" in found.specs else []
    return Worksheet(geometry, dict(found.columns), found.understood, (*over, "static")[0], list(found.units.notes))


def reduced(found: Extract, geometry: str) -> Worksheet:
    """Every canonical column that follows from those found."""
    sheet = worksheet(found, geometry)
    for name in (CHOICES.keys() - {"gas"}) & sheet.columns.keys():  # the schema reports a misspelt word, by line
        sheet.columns[name] = sheet[name].set_categories(CHOICES[name])
    try:
        with np.errstate(all="ignore"):
            _reduce(sheet, {target: set(column.convention) for target, column in found.specs.items()})
    except CompflowError as error:
        found.table.refuse(found.problems(), str(error))
        hint = "\nName a column with --column NAME=HEADER, or give one value with --condition NAME=VALUE."
        raise CompflowError(f"{found.table.path}: {error}{hint * (': give ' in str(error))}") from None
    if X_OVER_D in sheet:
        found.variables.setdefault(X_OVER_D, sheet.columns.pop(X_OVER_D))
    for measured, quantity in REDUCED_TO[geometry].items():
        if (stated := f"{measured}_uncertainty") in sheet:
            sheet.fill(f"{quantity}_uncertainty", sheet.columns.pop(stated), f"that of {measured} alone")
    for quantity in QUANTITIES:
        if f"{quantity}_uncertainty" in sheet and quantity not in sheet:
            raise CompflowError(
                f"{found.table.path}: an uncertainty is given for {quantity}, which the dataset does not have"
            )
    return sheet


def _reduce(sheet: Worksheet, conventions: dict[str, set[str]]) -> None:
    columns = sheet.columns
    if "total" in conventions.get("t_static", ()):
        columns["t_total"] = columns.pop("t_static")
    on_wall = {name: columns.pop(name) for name in REYNOLDS[sheet.geometry] if _ON_WALL & conventions.get(name, set())}
    reduce_state(sheet)
    _add_defaults(sheet)

    is_on_wall = any(_ON_WALL & words for words in conventions.values())
    if is_on_wall and Fluid(columns).is_real(sheet["t_static"], sheet["p_static"]).any():
        raise CompflowError("numbers on wall properties are converted for a dilute built-in gas only")
    for name in ("cf", "cf_mean"):
        if "wall" in conventions.get(name, ()):
            columns[name] = columns[name] / columns["tw_ratio"]
    for name, values in on_wall.items():
        gas = unheated(columns)
        if "t_static" not in sheet and np.any(gas.viscosity.s != 0):
            raise CompflowError(f"{name} on wall properties needs t_static or a power law")
        density = columns["tw_ratio"] if "wall" in conventions[name] else 1
        columns[name] = values * gas.viscosity_ratio(columns["tw_ratio"]) * density
    require_reynolds(sheet)
    reduce_measured(sheet)


def _add_defaults(sheet: Worksheet) -> None:
    for name, origin in (("mach", "0: incompressible (assumed)"), ("roughness", "0: smooth (assumed)")):
        if name not in sheet:
            sheet.fill(name, np.zeros(1), origin)
    sheet.origins.setdefault("gas", "air (assumed)")
    if "tw_ratio" not in sheet and "wall" not in sheet:
        sheet.origins["wall"] = "adiabatic (assumed)"
        sheet.columns["wall"] = pd.Categorical(["adiabatic"], CHOICES["wall"])
    if "wall" in sheet:
        adiabatic = np.where(np.asarray(sheet["wall"] == "adiabatic"), recovery_ratio(sheet), np.nan)
        sheet.fill("tw_ratio", adiabatic, "the recovery temperature")
        sheet.columns["adiabatic_ratio"] = adiabatic


def canonical_table(sheet: Worksheet, found: Extract) -> pd.DataFrame:
    """With the raw readings and a few more columns, which stay for checking."""
    with np.errstate(all="ignore"):
        gas = unheated(sheet.columns)
        total_ratio = 1 + gas.heating
        if "velocity" in sheet and "t_total" in sheet and "t_static" not in found.columns:
            total_ratio = sheet["t_total"] / sheet["t_static"]  # by enthalpy, which a constant gamma would contradict
    words = {name: found.columns[name] for name in CHOICES if name in found.columns}
    columns = sheet.columns | words | {"total_ratio": total_ratio, "gas_prandtl": gas.prandtl}
    return pd.DataFrame(
        {name: _spread(columns[name], len(found.table)) for name in (*_ORDER, *columns) if name in columns}
    )


def _spread(values: Any, size: int) -> Any:
    if isinstance(values, pd.Categorical):
        return values if len(values) == size else values.repeat(size)
    return np.broadcast_to(values, size)


def public_columns(table: pd.DataFrame) -> pd.DataFrame:
    """Without the columns that served only for checking, and without those that are wholly blank."""
    names = [name for name in table if name in (*_ORDER, *STATE_COLUMNS, "series", "group", "doubt")]
    return table[[name for name in names if table[name].notna().any()]]
