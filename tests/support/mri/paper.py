"""The integrated MIP of Bentayeb et al. for the clinic, with its errata corrected.

Comments give the paper's equation numbers, and variables have its symbols.
"""

from itertools import permutations, product

import highspy

PEOPLE = {"Ana": (3, "XY", True), "Ben": (3, "XY", True), "Cy": (2, "X", False)}
DAYS, THU, FRI, SAT, SUN = range(4), 0, 1, 2, 3
SCANNERS, SLOTS, TEAM_SIZES = "XY", range(8), (1, 2)
SHIFT_PATTERNS = [frozenset(range(s, s + 6)) - {s + meal} for s in (0, 2) for meal in (2, 3)]
# Scanners, patients per hour by team size, minimum hours and minimum people.
CATEGORIES = {
    "Head": ("XY", {1: 2, 2: 3}, 0, 1),
    "Knee": ("X", {1: 1, 2: 1.2}, 2, 1),
    "Needle": ("Y", {1: 0, 2: 0.8}, 1, 2),
}


def compute_optimum():
    mip = highspy.Highs()
    mip.silent()
    mip.setOptionValue("mip_rel_gap", 0)
    add, total = mip.addConstr, mip.qsum
    cells = list(product(SLOTS, SCANNERS, DAYS))
    x = {(c, *cell): mip.addBinary() for c in CATEGORIES for cell in cells}
    beta = {(h, *key): mip.addBinary() for h in TEAM_SIZES for key in x}
    y = {key: mip.addBinary() for key in product(SHIFT_PATTERNS, PEOPLE, SCANNERS, DAYS)}
    gamma = {key: mip.addBinary() for key in product(PEOPLE, DAYS)}
    z = {cell: mip.addVariable() for cell in cells}
    delta = {cell: mip.addBinary() for cell in cells}
    alphas = []

    for s, m, j in cells:
        presence = {t: total(y[p, t, m, j] for p in SHIFT_PATTERNS if s in p) for t in PEOPLE}
        add(total(x[c, s, m, j] for c in CATEGORIES) <= 1)  # 2
        team_choices = [(h, c, beta[h, c, s, m, j]) for h in TEAM_SIZES for c in CATEGORIES]
        add(
            total(presence.values()) == total(h * variable for h, _, variable in team_choices)
        )  # 17
        add(
            z[s, m, j]
            <= total(0.5 * CATEGORIES[c][1][h] * variable for h, c, variable in team_choices)
        )  # 19
        for c, (scanners, _, _, min_people) in CATEGORIES.items():
            qualified = [t for t in PEOPLE if c != "Needle" or PEOPLE[t][2]]
            add(total(presence[t] for t in qualified) >= min_people * x[c, s, m, j])  # 6
            if m not in scanners or (c == "Needle" and not (j == FRI and 4 <= s <= 6)):
                add(x[c, s, m, j] == 0)  # 7, 8
            add(total(beta[h, c, s, m, j] for h in TEAM_SIZES) == x[c, s, m, j])  # 18
        for c, other in permutations(CATEGORIES, 2) if s else ():
            add(x[c, s - 1, m, j] + x[other, s, m, j] <= delta[s, m, j] + 1)  # 22
    for c, (_, _, min_hours, _) in CATEGORIES.items():
        add(total(0.5 * x[(c, *cell)] for cell in cells) >= min_hours)  # 4
    for j in (SAT, SUN):
        add(total(1 - gamma[t, j] for t in PEOPLE) >= 1)  # 5
    for t, (days, scanners, _) in PEOPLE.items():
        add(total(1 - gamma[t, j] for j in DAYS) == days)  # 13
        for j in DAYS:
            add(
                1 - total(y[p, t, m, j] for p in SHIFT_PATTERNS for m in SCANNERS) == gamma[t, j]
            )  # 15
        for p, m in product(SHIFT_PATTERNS, SCANNERS):
            add(y[p, t, m, SAT] == y[p, t, m, SUN])  # 12
            if m not in scanners:
                add(total(y[p, t, m, j] for j in DAYS) == 0)  # 9
        by_scanner = [[(p, m) for p in SHIFT_PATTERNS] for m in SCANNERS]
        for equivalent_choices in by_scanner + [
            [(p, m) for m in SCANNERS] for p in SHIFT_PATTERNS
        ]:  # 20, 21
            alphas.append(mip.addBinary())
            before, after = (
                total(y[p, t, m, j] for p, m in equivalent_choices) for j in (THU, FRI)
            )
            add(before <= after + gamma[t, FRI] + alphas[-1])

    gains = [*x.values(), *z.values(), *(gamma[t, j] for t in PEOPLE for j in (SAT, SUN))]
    mip.maximize(total(gains) - total([*delta.values(), *alphas]))  # 1
    assert mip.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return mip.getObjectiveValue()
