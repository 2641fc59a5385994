"""Any fluid's name and properties: from the built-in laws for a dilute gas, else from CoolProp.

CoolProp takes seconds to import, so it is imported only where a state needs it.
"""

import difflib
import re
import threading
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from compflow.errors import CompflowError, warn
from compflow.physics.gases import ATMOSPHERE, GAS_FORMULAS, GASES, Gas


class Properties(NamedTuple):
    """In SI; numbers or arrays. NaN where the fluid has no single phase, or CoolProp no correlation."""

    density: Any
    viscosity: Any
    conductivity: Any
    cp: Any
    enthalpy: Any  # from a zero of the fluid's own
    gamma: Any
    sound_speed: Any
    prandtl: Any
    liquid: Any


UNKNOWN = Properties(np.nan, np.nan, np.nan, np.nan, np.nan, np.nan, np.nan, np.nan, False)


def _squashed(word: object) -> str:
    return re.sub(r"[\s_()-]", "", str(word).lower())


_BUILT_IN = {_squashed(name): name for name in GASES} | GAS_FORMULAS


@cache
def _coolprop_names() -> dict[str, str]:
    from CoolProp.CoolProp import FluidsList, get_aliases

    names = sorted(FluidsList())
    aliases = {_squashed(alias): name for name in names for alias in get_aliases(name) if alias}
    return aliases | {_squashed(name): name for name in names}


def fluid_name(word: object) -> str:
    """The name by which a fluid is known here: a built-in gas's, or CoolProp's in lower case."""
    key = _squashed(word)
    if key in _BUILT_IN:
        return _BUILT_IN[key]
    names = _coolprop_names()
    if key in names:
        return _BUILT_IN.get(_squashed(names[key]), names[key].lower())
    close = difflib.get_close_matches(key, names, n=1, cutoff=0.75)
    hint = f"did you mean '{fluid_name(close[0])}'?" if close else f"choose {', '.join(GASES)} or a fluid of CoolProp's"
    raise CompflowError(f"unknown gas '{word}'; {hint}")


def coolprop_name(gas: str) -> str:
    name = fluid_name(gas)
    return GASES[name].coolprop_name if name in GASES else _coolprop_names()[_squashed(name)]


def equation_of_state(gas: str) -> Any:
    """CoolProp's AbstractState for this fluid. It is shared, so read from it straight after updating it."""
    return _state(gas, threading.get_ident())


@cache
def _state(gas: str, thread: int) -> Any:
    from CoolProp.CoolProp import AbstractState

    return AbstractState("HEOS", coolprop_name(gas))


@cache
def _enthalpy_shift(gas: str) -> float:
    """Gives CoolProp's enthalpy of a built-in gas the zero of its own law, so that the two can be subtracted."""
    if gas not in GASES:
        return 0.0
    from CoolProp.CoolProp import PropsSI

    return float(GASES[gas].enthalpy(300.0) - PropsSI("H", "T", 300, "P", 1, coolprop_name(gas)))


def real_properties(gas: str, t: float, p: float) -> Properties:
    """One state from CoolProp, for a name that `fluid_name` gave."""
    import CoolProp

    state = equation_of_state(gas)
    if not (t >= state.Tmin() and p > 0):
        return UNKNOWN
    try:
        state.update(CoolProp.PT_INPUTS, p, t)
        density, cp, enthalpy, sound_speed = state.rhomass(), state.cpmass(), state.hmass(), state.speed_sound()
    except ValueError:
        return UNKNOWN
    viscosity, conductivity = if_known(state.viscosity), if_known(state.conductivity)
    liquid = t < state.T_critical() and density > state.rhomass_critical()
    gamma, prandtl = cp / state.cvmass(), viscosity * cp / conductivity
    enthalpy += _enthalpy_shift(gas)
    return Properties(density, viscosity, conductivity, cp, enthalpy, gamma, sound_speed, prandtl, liquid)


def if_known(transport_property: Any) -> float:
    """CoolProp has no viscosity or conductivity for about half of its fluids."""
    try:
        value = transport_property()
    except ValueError:
        return np.nan
    return value if 0 < value < np.inf else np.nan


def _dilute_properties(gas: Gas, t: Any, p: Any) -> Properties:
    viscosity, cp, r = gas.viscosity()(t), gas.cp(t), gas.gas_constant
    gamma, conductivity = cp / (cp - r), viscosity * cp / gas.prandtl
    return Properties(
        p / (r * t), viscosity, conductivity, cp, gas.enthalpy(t), gamma, np.sqrt(gamma * r * t), gas.prandtl, False
    )


def needs_coolprop(gas: str, t: Any, p: Any) -> Any:
    """Whether the built-in laws do not cover these states. With no pressure, a built-in gas is taken to be dilute."""
    with np.errstate(all="ignore"):
        return GASES[gas].is_dense(t, p) if gas in GASES else np.True_


def with_default_pressure(gas: str, p: Any) -> Any:
    if gas in GASES or not np.isnan(p).any():
        return p
    warn(f"no pressure is given, so {gas} is taken at 1 atm; give p_static to change that")
    return np.where(np.isnan(p), ATMOSPHERE, p)


def properties(gas: str, t: Any, p: Any = np.nan) -> Properties:
    """One fluid's properties at temperatures in K and pressures in Pa, as arrays of their common shape."""
    gas = fluid_name(gas)
    t, p = np.broadcast_arrays(np.asarray(t, float), with_default_pressure(gas, np.asarray(p, float)))
    with np.errstate(all="ignore"):
        dilute = _dilute_properties(GASES[gas], t, p) if gas in GASES else UNKNOWN
    result = Properties(*(np.full(t.shape, part) for part in dilute))
    real = needs_coolprop(gas, t, p) & ~np.isnan(t)
    if real.any():
        distinct, position = np.unique(np.column_stack([t[real], p[real]]), axis=0, return_inverse=True)
        found = np.array([real_properties(gas, *state) for state in distinct.tolist()])
        for column, values in zip(result, found[position.ravel()].T, strict=True):
            column[real] = values
    return result
