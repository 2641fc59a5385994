"""Spalding and Chi's transformation for turbulent plates."""

from dataclasses import replace

from compflow.models.correlations.van_driest import (
    FIXED_LAW,
    LAW_EQUATION,
    RECOVERY,
    VAN_DRIEST,
    karman_schoenherr,
    van_driest_factor,
)
from compflow.models.model import HEATED_WALL, MACH_SPREAD, UP_TO_TWO, Constant, Constants, Result
from compflow.physics.flow import Flow


def spalding_chi(flow: Flow, c: Constants) -> Result:
    recovery_over_wall = (1 + c["r"] * flow.heating) / flow.tw_ratio
    f_theta = flow.tw_ratio ** -c["wall_exponent"] * recovery_over_wall ** c["recovery_exponent"]
    return karman_schoenherr(flow, c, van_driest_factor(flow, c["r"]), f_theta)


MODELS = [
    replace(
        VAN_DRIEST,
        name="spalding_chi",
        title="Spalding–Chi",
        function=spalding_chi,
        constants={
            "wall_exponent": Constant(0.702, MACH_SPREAD, UP_TO_TWO),
            "recovery_exponent": Constant(0.772, HEATED_WALL, UP_TO_TWO),
        }
        | FIXED_LAW
        | RECOVERY,
        air_only=True,
        citation="Spalding & Chi, J. Fluid Mech. (1964), as given by the flow-theory package",
        template=(LAW_EQUATION, r"F_\theta = \phi^{-<wall_exponent>} (T_r / T_w)^{<recovery_exponent>}"),
        notes="F_c is Van Driest's. The incompressible law is Kármán and Schoenherr's, not Spalding and Chi's own, so "
        "that only the transformations differ. The range is that of van_driest_ii.",
    ),
]
