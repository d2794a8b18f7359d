// What the surveys have found, and which designs have been tried with real routes.
#pragma once

#include "race_search/survey.hpp"

namespace lrp2e {

class Agenda {
public:
    const Tried& tried() const { return tried_; }
    void mark_tried(std::uint64_t key) {
        tried_.insert(std::upper_bound(tried_.begin(), tried_.end(), key), key);
    }

    void note(const Leads& found) {
        for (const auto& [satellites, lead] : found) {
            if (Lead& known = leads_[satellites]; lead.estimate < known.estimate) known = lead;
        }
        if (size_of(leads_) <= 2 * KEPT_LEADS) return;
        std::vector<std::pair<Estimate, std::vector<int>>> ranked;
        for (const auto& [satellites, lead] : leads_) ranked.emplace_back(lead.estimate, satellites);
        std::sort(ranked.begin(), ranked.end());
        for (int rank = KEPT_LEADS; rank < size_of(ranked); ++rank) leads_.erase(ranked[rank].second);
    }

    // The design with the lowest estimate; empty if there is none.
    Design best_lead(bool untried) const {
        const Lead none;
        const Lead* best = &none;
        for (const auto& [satellites, lead] : leads_) {
            if (lead.estimate >= best->estimate) continue;
            if (!untried || !std::binary_search(tried_.begin(), tried_.end(), design_key(lead.design)))
                best = &lead;
        }
        return best->design;
    }

private:
    static constexpr int KEPT_LEADS = 300;

    Tried tried_;
    Leads leads_;
};

}  // namespace lrp2e
