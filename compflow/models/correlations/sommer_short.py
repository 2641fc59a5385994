"""Sommer and Short's reference temperature for turbulent plates."""

from dataclasses import replace

from compflow.models.correlations.van_driest import FIXED_LAW, LAW_EQUATION, VAN_DRIEST, karman_schoenherr
from compflow.models.model import HEATED_WALL, MACH_SPREAD, POSITIVE, UP_TO_ONE, Constant, Constants, Result
from compflow.physics.flow import Flow


def sommer_short(flow: Flow, c: Constants) -> Result:
    ratio = 1 + c["mach_weight"] * flow.mach**2 + c["wall_weight"] * (flow.tw_ratio - 1)
    return karman_schoenherr(flow, c, ratio, 1 / flow.viscosity_ratio(ratio))


MODELS = [
    replace(
        VAN_DRIEST,
        name="sommer_short",
        title="Sommer–Short",
        function=sommer_short,
        constants={
            "mach_weight": Constant(0.035, MACH_SPREAD, POSITIVE),
            "wall_weight": Constant(0.45, HEATED_WALL, UP_TO_ONE),
        }
        | FIXED_LAW,
        ranges={**VAN_DRIEST.ranges, "mach": (0, 7)},
        air_only=True,
        citation="Sommer & Short, NACA TN 3391 (1955), as given by the flow-theory package",
        template=(
            LAW_EQUATION,
            r"F_c = T^\prime / T_e = 1 + <mach_weight> M^2 + <wall_weight> (\phi - 1), \quad "
            r"F_\theta = \mu_e / \mu^\prime",
        ),
        notes="Their free-flight tests reached Mach 7.",
    ),
]
