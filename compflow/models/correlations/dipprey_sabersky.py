"""Dipprey and Sabersky's heat-transfer law for rough pipes, and Bhatti and Shah's constants for it."""

import numpy as np

from compflow.models.correlations.colebrook import COLEBROOK, colebrook
from compflow.models.limits import GAS_LIMITS, Limit
from compflow.models.model import HEAT_TRANSFER, POSITIVE, UP_TO_ONE, Constant, Constants, Model, Result, fixed
from compflow.physics import Array
from compflow.physics.flow import Flow, Mask

FULLY_ROUGH = 70  # roughness height in wall units


def _friction_and_wall_units(flow: Flow) -> tuple[Array, Array]:
    half_cf = colebrook(flow, COLEBROOK.values())["cf"] / 2
    return half_cf, flow.re_d * flow.roughness * np.sqrt(half_cf)


def dipprey_sabersky(flow: Flow, c: Constants) -> Result:
    half_cf, wall_units = _friction_and_wall_units(flow)
    cavities = c["coefficient"] * wall_units ** c["roughness_exponent"] * flow.prandtl ** c["prandtl_exponent"]
    return {"nusselt": flow.re_d * flow.prandtl * half_cf / (1 + np.sqrt(half_cf) * (cavities - 8.48))}


def _not_fully_rough(flow: Flow) -> Mask:
    return _friction_and_wall_units(flow)[1] < FULLY_ROUGH


def _model(
    name: str, title: str, citation: str, coefficient: float, exponent: float, **ranges: tuple[float, float]
) -> Model:
    needs = HEAT_TRANSFER + " on rough walls"
    return Model(
        name=name,
        title=title,
        geometry="pipe",
        function=dipprey_sabersky,
        quantities=("nusselt",),
        constants={
            "coefficient": Constant(coefficient, needs, POSITIVE),
            "roughness_exponent": Constant(0.2, needs, UP_TO_ONE),
            "prandtl_exponent": fixed(exponent, needs),
        },
        ranges={**ranges, "mach": (0, 0.3), "tw_ratio": (0.8, 1.2)},
        limits=(*GAS_LIMITS, Limit("not fully rough", _not_fully_rough, f"k+ of {FULLY_ROUGH} or more")),
        citation=citation,
        template=(
            r"\mathrm{St} = \frac{c_f / 2}{1 + \sqrt{c_f / 2} \left( "
            r"<coefficient> (k^+)^{<roughness_exponent>} \mathrm{Pr}^{<prandtl_exponent>} - 8.48 \right)}, \quad "
            r"k^+ = \mathrm{Re} (k/D) \sqrt{c_f / 2}",
        ),
        notes="The friction is Colebrook's, and k is the sand roughness. 8.48 is the intercept of the fully rough "
        "velocity profile, so the range is limited here to such walls; and, as there is no correction for the change "
        "in properties, to small temperature differences.",
    )


MODELS = [
    _model(
        "dipprey_sabersky",
        "Dipprey–Sabersky",
        "Dipprey & Sabersky, Int. J. Heat Mass Transfer 6, 329 (1963), as given by the ht library "
        "(turbulent_Dipprey_Sabersky)",
        5.19,
        0.44,
        re_d=(1.4e4, 5e5),
        prandtl=(1.2, 5.94),
        roughness=(0.0024, 0.049),
    ),
    _model(
        "bhatti_shah",
        "Bhatti–Shah",
        "Bhatti & Shah, Handbook of Single-Phase Convective Heat Transfer (1987), as given by the ht library "
        "(turbulent_Bhatti_Shah)",
        4.5,
        0.5,
        re_d=(1e4, 1e8),
        prandtl=(0.5, 10),
        roughness=(0.002, 0.05),
    ),
]
