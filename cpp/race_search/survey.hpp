// Look for promising designs by their estimates alone.
#pragma once

#include <map>

#include "control/budget.hpp"
#include "race_search/estimate.hpp"

namespace lrp2e {

// The keys of the designs that have been routed, sorted, once for each time.
using Tried = std::vector<std::uint64_t>;

struct Lead {
    Estimate estimate = WORST_ESTIMATE;
    Design design;
};

// The best design met for each set of satellites.
using Leads = std::map<std::vector<int>, Lead>;

// Random satellites, until they can hold all demand.
Design random_design(const Problem& problem, Random& random);

// Anneals a design for some steps, noting in `leads` each one that it accepts. Returns the best that it
// looked at; each earlier try of a design counts against it, so that the search moves on.
Design survey(const Problem& problem, Estimator& estimator, Design design, int steps, const Tried& tried,
              Leads& leads, Random& random, const Budget& budget);

}  // namespace lrp2e
