// The default search: many designs enter, short anneals thin them out, and the survivors breed.
#pragma once

#include "control/budget.hpp"
#include "model/problem.hpp"

namespace lrp2e {

// The outcome does not depend on `threads`. With an observer, only the calling thread works.
Outcome race(const Problem& problem, Budget& budget, std::uint64_t seed, const std::optional<Plan>& start,
             int threads, const Observer& observer);

}  // namespace lrp2e
