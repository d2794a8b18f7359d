// How the race changes as its budget is spent. The reference documents the fields.
#pragma once

#include "race_search/population.hpp"

namespace lrp2e {

struct Stage {
    double until;
    double size;
    int per_sites;
    double difference;
    double effort;
    double survey;
    double redesign;
    double crossover;
};

constexpr std::array<Stage, 5> STAGES = {{
    {0.15, 1.5, 3, 2.0, 20, 0.10, 0.80, 0.0},
    {0.45, 1.5, 3, 2.0, 45, 0.02, 0.50, 0.1},
    {0.68, 1.1, 6, 0.25, 80, 0.0, 0.15, 0.6},
    {0.88, 0.6, 100, 0.10, 60, 0.0, 0.05, 0.7},
    {HUGE_VAL, 0.3, 100, 0.03, 60, 0.0, 0.0, 0.5},
}};

inline double ratio(Count a, Count b) { return static_cast<double>(a) / static_cast<double>(b); }

inline const Stage& stage_at(double progress) {
    return *std::find_if(STAGES.begin(), STAGES.end(),
                         [&](const Stage& stage) { return progress < stage.until; });
}

// 1 for a run of 50,000 iterations a customer. Population and anneals each grow by this factor.
inline double run_scale(Count planned, int customers) {
    return std::min(100.0, std::sqrt(ratio(planned, customers) / 50'000));
}

inline Niches niches(const Stage& stage, Count planned, int customers) {
    const double size =
        std::clamp(22 * stage.size * run_scale(planned, customers), customers > 1000 ? 1.0 : 2.0, 100.0);
    return {static_cast<int>(size), stage.per_sites, 1 + static_cast<int>(stage.difference * customers)};
}

// The iterations of a task that works on this many customers.
inline Count task_length(const Stage& stage, Count planned, int customers, double worked) {
    const double wanted = stage.effort * std::max(0.5, run_scale(planned, customers)) * worked;
    return std::max<Count>(4, static_cast<Count>(std::min(wanted, ratio(planned, 40))));
}

}  // namespace lrp2e
