// A vectorised test that lets 3-opt skip hopeless pairs of legs. It changes no result, so it has no twin.
#pragma once

#include "model/records.hpp"

namespace lrp2e {

constexpr int FILTER_WIDTH = 8;
// Pads the legs: removing it never pays, and sums with it stay within 32 bits.
constexpr std::int32_t NOT_A_LEG = -1'000'000'000;

// Symmetric distances between a tour's positions, none a missing road; both arrays padded by FILTER_WIDTH.
struct TourTable {
    const std::int32_t* cells;
    const std::int32_t* legs;
    int stride;
    int last_leg;
};

// The first leg from `j` on that may, with leg `i` and a later one, give a change below `bar`; else
// `last_leg`.
int next_promising(const TourTable& table, int i, int j, Distance bar);

}  // namespace lrp2e
