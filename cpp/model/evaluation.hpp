// The terms of a plan's cost and excess. Solution keeps their sums up to date.
#pragma once

#include "model/problem.hpp"

namespace lrp2e {

constexpr int VEHICLE_LOAD = 0;
constexpr int SITE_LOAD = 1;
constexpr int LENGTH = 2;
constexpr int VEHICLES = 3;
constexpr int SITES = 4;
constexpr int KIND_COUNT = 5;
constexpr std::array<const char*, KIND_COUNT> KINDS = {"vehicle_load", "site_load", "length", "vehicles",
                                                       "sites"};

using Excess = std::array<std::int64_t, KIND_COUNT>;
using Weights = std::array<Cost, KIND_COUNT>;
using ExactWeights = std::array<double, KIND_COUNT>;

// Orders plans: the less violating first, then the cheaper.
using Rank = std::pair<Cost, Cost>;
constexpr Rank WORST_RANK = {INT64_MAX, 0};

struct Evaluation {
    Cost opening = 0;
    Cost operating = 0;
    Excess excess{};

    Cost cost() const { return opening + operating; }
    bool feasible() const { return (excess[0] | excess[1] | excess[2] | excess[3] | excess[4]) == 0; }

    Cost running(const Weights& weights) const {
        Cost total = operating;
        for (int kind = 0; kind < SITES; ++kind) total += weights[kind] * excess[kind];
        return total;
    }

    Cost penalised(const Weights& weights) const {
        return running(weights) + opening + weights[SITES] * excess[SITES];
    }
    Rank rank(const Weights& heaviest) const { return {penalised(heaviest) - cost(), cost()}; }
};

inline std::int64_t excess(std::int64_t amount, std::int64_t limit, std::int64_t grain = 1) {
    // Masked, because a branch here would be mispredicted all the time.
    return (amount - limit + grain - 1) & -static_cast<std::int64_t>(amount > limit);
}

struct Drive {
    Cost cost = 0;
    Distance overlength = 0;

    Cost penalised(const Weights& weights) const { return cost + weights[LENGTH] * overlength; }
};

inline Drive drive(const Level& level, Distance distance, int stop_count) {
    const Fleet& fleet = level.fleet;
    if (level.any_length_allowed) return {fleet.fixed_cost + fleet.rate * distance, 0};
    const Count missing = level.metric.has_missing_roads() ? distance / NO_ROAD : 0;
    const Distance real = distance - missing * NO_ROAD;
    const Distance off_road = missing * level.metric.longest();
    const Distance limit = std::min(fleet.max_length, fleet.shift_length - stop_count * fleet.stop_length);
    return {fleet.fixed_cost + fleet.rate * (real + off_road),
            excess(real, limit, level.length_grain) + off_road};
}

// What stops ask of their depot: out-and-back full loads, and the rest on a tour.
struct Haul {
    Load demand = 0;
    Load on_tour = 0;
    Count full_loads = 0;
    Drive full_drives;

    void add(const Haul& other, int sign) {
        demand += sign * other.demand;
        on_tour += sign * other.on_tour;
        full_loads += sign * other.full_loads;
        full_drives.cost += sign * other.full_drives.cost;
        full_drives.overlength += sign * other.full_drives.overlength;
    }
};

inline Haul split_demand(const Level& level, int depot, int stop, Load demand) {
    if (!level.fleet.multiple_visits || demand <= level.fleet.capacity) return {demand, demand, 0, {}};
    const Count full_loads = (demand - 1) / level.fleet.capacity;
    const Drive each = drive(level, level.round_trip(depot, stop), 1);
    return {demand,
            demand - full_loads * level.fleet.capacity,
            full_loads,
            {full_loads * each.cost, full_loads * each.overlength}};
}

Distance route_distance(const Level& level, int depot, const std::vector<int>& stops);
Weights heaviest_weights(const Problem& problem);
ExactWeights starting_weights(const Problem& problem);

inline Cost whole_weight(double exact, Cost heaviest) {
    return std::max<Cost>(1, static_cast<Cost>(std::min(exact, static_cast<double>(heaviest))));
}

inline Weights whole_weights(const ExactWeights& exact, const Weights& heaviest) {
    Weights weights{};
    for (int kind = 0; kind < KIND_COUNT; ++kind) weights[kind] = whole_weight(exact[kind], heaviest[kind]);
    return weights;
}

}  // namespace lrp2e
