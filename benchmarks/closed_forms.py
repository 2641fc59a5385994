"""Every closed form that was tried on hasan_dns, with each author left out, and its error on the experiments.

Run it on a study that has fetched the public datasets:  python benchmarks/closed_forms.py STUDY
"""

import sys

import numpy as np

import compflow
from compflow.models.correlations.van_driest import karman_schoenherr, van_driest_factor
from compflow.study.folder import Study

EXPERIMENTS = ("coles", "hopkins_plate", "hopkins_wall")
LAW = {"quadratic": 17.08, "linear": 25.11, "constant": 6.012}
P = 0.055  # held at its fitted value in the Stanton forms that build on it


def van_driest(flow, recovery_scale=1.0, reynolds_factor=1.0):
    f_c = van_driest_factor(flow, recovery_scale * np.cbrt(flow.prandtl))
    return karman_schoenherr(flow, LAW, f_c, reynolds_factor / flow.viscosity_ratio(flow.tw_ratio))["cf"]


def wall(flow):
    return flow.tw_over_recovery


def friction_mach(flow):
    return flow.mach * np.sqrt(van_driest(flow) / 2)


def low_reynolds(flow):
    return 1000 * flow.viscosity_ratio(flow.tw_ratio) / flow.re_theta


# Each form, its starting constants, and its function of the flow and the constants. VD is Van Driest II's cf.
FRICTION = [
    ("VD (Tw/Tr)^p", {"p": 0}, lambda f, p: van_driest(f) * wall(f) ** p),
    ("a VD (Tw/Tr)^p", {"p": 0, "a": 1}, lambda f, p, a: a * van_driest(f) * wall(f) ** p),
    ("VD (1 - b (1 - Tw/Tr))", {"b": 0}, lambda f, b: van_driest(f) * (1 - b * (1 - wall(f)))),
    ("VD with Re_theta (Tw/Tr)^-q", {"q": 0}, lambda f, q: van_driest(f, reynolds_factor=wall(f) ** -q)),
    ("VD / (1 + b M_tau)", {"b": 0}, lambda f, b: van_driest(f) / (1 + b * friction_mach(f))),
    (
        "VD (Tw/Tr)^p / (1 + b M_tau)",
        {"p": 0, "b": 0},
        lambda f, p, b: van_driest(f) * wall(f) ** p / (1 + b * friction_mach(f)),
    ),
    (
        "VD (Tw/Tr)^p (1 + b 1000 / Re_delta2)",
        {"p": 0, "b": 0},
        lambda f, p, b: van_driest(f) * wall(f) ** p * (1 + b * low_reynolds(f)),
    ),
    ("VD with k r for r", {"k": 1}, lambda f, k: van_driest(f, recovery_scale=k)),
]
STANTON = [
    ("s VD / 2", {"s": 1.1}, lambda f, s: s * van_driest(f) / 2),
    ("s VD (Tw/Tr)^0.055 / 2", {"s": 1.1}, lambda f, s: s * van_driest(f) * wall(f) ** P / 2),
    ("s VD (Tw/Tr)^q / 2", {"s": 1.1, "q": 0}, lambda f, s, q: s * van_driest(f) * wall(f) ** q / 2),
    (
        "s VD (1 + b 1000 / Re_delta2) / 2",
        {"s": 1.1, "b": 0},
        lambda f, s, b: s * van_driest(f) * (1 + b * low_reynolds(f)) / 2,
    ),
]


def main(folder):
    study = Study(folder)
    dns = study.entry("hasan_dns").load()
    experiments = [study.entry(name).load() for name in EXPERIMENTS]
    print("| quantity | form | constants | fitted | cross-validated | " + " | ".join(EXPERIMENTS) + " |")
    print("| --- " * (5 + len(EXPERIMENTS)) + "|")
    for quantity, forms in (("cf", FRICTION), ("stanton", STANTON)):
        for text, start, form in forms:
            model = compflow.Model(
                name="form",
                geometry="plate",
                quantities=(quantity,),
                constants=start,
                function=lambda flow, c, form=form, quantity=quantity: {quantity: form(flow, **c)},
            )
            fit = compflow.fit(model, [dns], study=folder, weights="rows")
            errors = fit.summary.iloc[0][["rms_refit_pct", "rms_cross_validated_pct"]].tolist()
            for dataset in experiments if quantity == "cf" else ():
                errors.append(
                    100 * np.sqrt(np.mean((form(dataset.flow(), **fit.values) / dataset.table["cf"] - 1) ** 2))
                )
            cells = [f"{error:.2f}" for error in errors] + ["no data"] * (2 + len(EXPERIMENTS) - len(errors))
            constants = ", ".join(f"{name} = {value:.4g}" for name, value in fit.values.items())
            print(f"| {quantity} | {text} | {constants} | " + " | ".join(cells) + " |")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else ".")
