// Nearest neighbours without an n-by-n table. The reference sorts instead, in Problem.neighbours.
#pragma once

#include "model/metric.hpp"

namespace lrp2e {

// For each of the first `nodes` nodes, a row of the `count` others nearest there and back; ties by index.
std::vector<int> nearest_neighbours(const Metric& metric, int nodes, int count);

}  // namespace lrp2e
