"""Dittus and Boelter's heat-transfer law for smooth pipes."""

import numpy as np

from compflow.models.limits import GAS_LIMITS
from compflow.models.model import HEAT_TRANSFER, POSITIVE, SMOOTH, UP_TO_ONE, Constant, Constants, Model, Result, fixed
from compflow.physics.flow import Flow


def dittus_boelter(flow: Flow, c: Constants) -> Result:
    power = np.where(flow.tw_over_recovery >= 1, c["heating_exponent"], c["cooling_exponent"])
    return {"nusselt": c["coefficient"] * flow.re_d ** c["exponent"] * flow.prandtl**power}


MODELS = [
    Model(
        name="dittus_boelter",
        title="Dittus–Boelter",
        geometry="pipe",
        function=dittus_boelter,
        quantities=("nusselt",),
        constants={
            "coefficient": Constant(0.023, HEAT_TRANSFER, POSITIVE),
            "exponent": Constant(0.8, HEAT_TRANSFER, UP_TO_ONE),
            "heating_exponent": fixed(0.4, HEAT_TRANSFER),
            "cooling_exponent": fixed(0.3, HEAT_TRANSFER),
        },
        ranges={"re_d": (1e4, 1e7), "mach": (0, 0.3), "tw_ratio": (0.8, 1.2), "prandtl": (0.6, 160), **SMOOTH},
        limits=GAS_LIMITS,
        citation="Dittus & Boelter (1930), as given by the ht library (turbulent_Dittus_Boelter)",
        template=(
            r"\mathrm{Nu} = <coefficient> \mathrm{Re}^{<exponent>} \mathrm{Pr}^n",
            r"n = <heating_exponent> \text{ (heated)}, \quad n = <cooling_exponent> \text{ (cooled)}",
        ),
        notes="There is no correction for the change in properties, so the range is limited here to small temperature "
        "differences.",
    ),
]
