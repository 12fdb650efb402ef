"""Taking back what answers taught the shared terms, without replaying everyone's answers.

Evidence adds up in a term's precision, and in its precision times its mean. So an answer's part of each can
be worked out from the terms that it met, and taken away later, whatever has been learnt in between.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from math import fsum

from quizapp.learning.model import SharedUpdate, Term, Terms, fold

UpdateAsMet = tuple[SharedUpdate, Terms]  # with the shared terms that its answer met


@dataclass(frozen=True, slots=True)
class SharedCorrection:
    # By key: the change in precision, the change in precision times mean, and the starting variance.
    shifts: dict[str, tuple[float, float, float]]

    def applied_to(self, shared: Terms) -> dict[str, Term]:
        """The new values of the terms that it touches. None becomes less sure than it began."""
        changed = {}
        for key, (precision, weighted, start) in self.shifts.items():
            mean, spread = shared.get(key) or (0.0, start)
            left = 1 / max(1 / spread + precision, 1 / start)
            changed[key] = ((mean / spread + weighted) * left, left)
        return changed


def correction_between(before: Iterable[UpdateAsMet], after: Iterable[UpdateAsMet]) -> SharedCorrection:
    """The sums are exact, so answers that are on both sides shift nothing."""
    precisions, weighted, starts = defaultdict(list), defaultdict(list), {}
    for sign, updates in ((-1, before), (1, after)):
        for update, met in updates:
            moved = fold(met, update)
            for key, _, start in update.inputs:
                (old_mean, old_spread), (mean, spread) = met.get(key) or (0.0, start), moved[key]
                precisions[key].append(sign * (1 / spread - 1 / old_spread))
                weighted[key].append(sign * (mean / spread - old_mean / old_spread))
                starts[key] = start
    shifts = {key: (fsum(precisions[key]), fsum(weighted[key]), start) for key, start in starts.items()}
    return SharedCorrection({key: shift for key, shift in shifts.items() if any(shift[:2])})
