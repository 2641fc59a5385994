"""A plate that is laminar up to `re_transition` and turbulent beyond, with the momentum thickness continuous there.

The turbulent law runs from a virtual origin: the place from which it would have grown that same thickness.
"""

from collections.abc import Callable, Sequence

import numpy as np

from compflow.models.correlations.laminar_similarity import SIMILARITY
from compflow.models.correlations.meador_smart import MEADOR_SMART_LAMINAR
from compflow.models.model import Model, Result
from compflow.physics import Array
from compflow.physics.flow import Flow, Mask, compact
from compflow.physics.similarity import PRANDTL_LIMITS

# A model's columns at some states: with the turbulent model's constants and analogy, or a laminar one's own.
Run = Callable[[Model, Flow, Sequence[str]], Result]


def has_transition(flow: Flow) -> bool:
    return not np.isnan(compact(flow.re_transition)).all()


def starts_laminar(model: Model, flow: Flow) -> bool:
    """Only a turbulent law of friction has a thickness to continue."""
    return has_transition(flow) and model.regime == "turbulent" and model.gives_friction


def laminar_laws(flow: Flow) -> list[tuple[Model, Mask]]:
    """The exact solution at the Prandtl numbers that it covers, and a reference temperature elsewhere."""
    exact = (flow.prandtl >= PRANDTL_LIMITS[0]) & (flow.prandtl <= PRANDTL_LIMITS[1])
    return [(SIMILARITY, exact), (MEADOR_SMART_LAMINAR, ~exact)]


def with_transition(run: Run, model: Model, flow: Flow, wanted: Sequence[str]) -> Result:
    """The `wanted` columns, and for the status `laminar` and `turbulent_re_x`, which is from the virtual origin."""
    names = list(dict.fromkeys([*wanted, "re_x", "re_theta", *["stanton"] * ("nusselt" in wanted)]))
    unknown = np.full(len(flow), np.nan)
    thickness = _laminar(run, flow.having(re_x=flow.re_transition, re_theta=unknown), ["re_theta"])["re_theta"]
    grown = run(model, flow.having(re_x=unknown, re_theta=np.nan_to_num(thickness, nan=1e3)), ["re_x"])["re_x"]
    origin = np.where(np.isnan(flow.re_transition), 0.0, flow.re_transition - grown + 0 * thickness)

    # Laminar rows are held at transition, where the turbulent law has an answer.
    re_x, re_theta = _at_least(flow.re_x, flow.re_transition) - origin, _at_least(flow.re_theta, thickness)
    result = run(model, flow.having(re_x=re_x, re_theta=re_theta), names)
    virtual_re_x = result["re_x"]
    result["re_x"] = np.where(np.isnan(flow.re_x), virtual_re_x + origin, flow.re_x)
    result["re_theta"] = np.where(np.isnan(flow.re_theta), result["re_theta"], flow.re_theta)
    if "cf_mean" in result:
        result["cf_mean"] *= virtual_re_x / result["re_x"]
    if "nusselt" in result:
        result["nusselt"] = result["stanton"] * result["re_x"] * flow.prandtl

    # As ever, where a state has both Reynolds numbers the mean follows Re_x, and the rest Re_theta.
    by_length, by_thickness = flow.re_x <= flow.re_transition, flow.re_theta <= thickness
    laminar = np.where(np.isnan(flow.re_theta), by_length, by_thickness)
    laminar_mean = np.where(np.isnan(flow.re_x), by_thickness, by_length)
    for name, values in _laminar(run, flow, names).items():
        result[name] = np.where(laminar_mean if name == "cf_mean" else laminar, values, result[name])
    return result | {"laminar": laminar.astype(float), "turbulent_re_x": virtual_re_x}


def _at_least(values: Array, floor: Array) -> Array:
    return np.where(values < floor, floor, values)


def _laminar(run: Run, flow: Flow, names: Sequence[str]) -> Result:
    result = {name: np.full(len(flow), np.nan) for name in names}
    for law, covered in laminar_laws(flow):
        rows = covered & ~np.isnan(flow.re_transition)
        for name, values in run(law, flow[rows], names).items():
            result[name][rows] = values
    return result
