"""What the surveys have found, and which designs have been tried with real routes."""

from collections import Counter

from lrp2e_ref.race_search.design import Design, design_key
from lrp2e_ref.race_search.survey import Lead, Leads, Tried, note_lead

KEPT_LEADS = 300


class Agenda:
    def __init__(self) -> None:
        self.tried: Tried = Counter()
        self.leads: Leads = {}

    def note(self, found: Leads) -> None:
        for lead in found.values():
            note_lead(self.leads, lead)
        if len(self.leads) > 2 * KEPT_LEADS:
            self.leads = dict(self._ranked()[:KEPT_LEADS])

    def best_lead(self, *, untried: bool) -> Design:
        """The design with the lowest estimate; empty if there is none."""
        designs = (lead.design for _, lead in self._ranked())
        return next((design for design in designs if not (untried and self.tried[design_key(design)])), [])

    def _ranked(self) -> list[tuple[tuple[int, ...], Lead]]:
        return sorted(self.leads.items(), key=lambda entry: (entry[1].estimate, entry[0]))
