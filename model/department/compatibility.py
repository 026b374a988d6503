"""Which duties one person may work on the same day."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import combinations


def compute_clique_cover(compatible_duties: Mapping[str, frozenset[str]]) -> list[frozenset[str]]:
    """Return sets of mutually exclusive duties that contain every incompatible pair.

    This is a greedy edge clique cover of the conflict graph. `compatible_duties` gives, for each
    duty, the others that one person may work on the same day.
    """
    # Duties with the same compatible set exclude each other, and form one equivalence class.
    equivalent_duties = defaultdict(list)
    for name, others in compatible_duties.items():
        equivalent_duties[others].append(name)
    classes = {names[0]: names for names in equivalent_duties.values()}
    edges = [(a, b) for a, b in combinations(classes, 2) if b not in compatible_duties[a]]
    cliques: list[list[str]] = []
    for seed in (*edges, *((name,) for name in classes)):
        if not any(set(seed) <= set(clique) for clique in cliques):
            clique = list(seed)
            for name in classes:
                if name not in clique and compatible_duties[name].isdisjoint(clique):
                    clique.append(name)
            cliques.append(clique)
    return [
        frozenset(name for representative in clique for name in classes[representative])
        for clique in cliques
    ]
