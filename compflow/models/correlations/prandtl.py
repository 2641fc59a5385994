"""Prandtl's log law for smooth pipes."""

import numpy as np

from compflow.models.limits import GAS_LIMITS
from compflow.models.model import (
    ANY_DATA,
    INCOMPRESSIBLE,
    POSITIVE,
    REYNOLDS_SPREAD,
    SMOOTH,
    Constant,
    Constants,
    Model,
    Result,
)
from compflow.physics import Array
from compflow.physics.flow import Flow
from compflow.physics.log_law import solve_log_law


def darcy_log_law(slope: float, reynolds: Array, roughness: Array) -> Result:
    """Fanning cf from 1/sqrt(Darcy) = -slope log10(roughness + 1 / (reynolds sqrt(Darcy)))."""
    scale = slope / np.log(10)
    f = solve_log_law(roughness * reynolds / scale, 0.0, reynolds / scale)
    return {"cf": 0.25 / (scale * f) ** 2}


def prandtl(flow: Flow, c: Constants) -> Result:
    return darcy_log_law(c["slope"], flow.re_d * 10 ** (-c["intercept"] / c["slope"]), np.zeros(len(flow)))


MODELS = [
    Model(
        name="prandtl",
        title="Prandtl",
        geometry="pipe",
        function=prandtl,
        constants={"intercept": Constant(0.8, ANY_DATA), "slope": Constant(2.0, REYNOLDS_SPREAD, POSITIVE)},
        ranges={"re_d": (4e3, 1e8), **INCOMPRESSIBLE, **SMOOTH},
        limits=GAS_LIMITS,
        citation="Prandtl, as given by De Chant & Tattar, NASA CR-191185, in the equation after eq. 43",
        template=(r"\frac{1}{\sqrt{4 c_f}} = <slope> \log_{10} (\mathrm{Re} \sqrt{4 c_f}) - <intercept>",),
    ),
]
