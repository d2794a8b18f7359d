// The problem as both engines see it: indices and integers. The reference documents the fields.
#pragma once

#include "model/metric.hpp"

namespace lrp2e {

constexpr std::int64_t UNLIMITED = std::int64_t{1} << 60;
constexpr Cost MAX_TOTAL_COST = Cost{1} << 52;
constexpr Load MAX_TOTAL_LOAD = Load{1} << 40;
constexpr Count MAX_VEHICLES = Count{1} << 24;
constexpr int NEIGHBOUR_COUNT = 48;

constexpr int SECOND = 0;
constexpr int FIRST = 1;
constexpr int NONE = -1;

struct Depot {
    Load capacity = UNLIMITED;
    Cost opening_cost = 0;
    Cost handling_cost = 0;
    bool required = false;
};

struct Fleet {
    Load capacity = 1;
    Cost fixed_cost = 0;
    Cost rate = 1;
    Count max_vehicles = UNLIMITED;
    Distance max_length = UNLIMITED;
    Distance shift_length = UNLIMITED;
    Distance stop_length = 0;
    bool multiple_visits = false;
};

struct Level {
    Level(int stop_count, std::vector<Depot> depots, Fleet fleet, Metric metric, Count max_open);

    int depot_count() const { return size_of(depots); }
    int node(int depot) const { return stop_count + depot; }
    Distance distance(int origin, int target) const { return metric.distance(origin, target); }
    Distance round_trip(int depot, int stop) const {
        return distance(node(depot), stop) + distance(stop, node(depot));
    }

    int stop_count;
    std::vector<Depot> depots;
    Fleet fleet;
    Metric metric;
    Count max_open;
    Distance length_grain = 1;
    Distance mean_distance = 1;
    // No route can be too long, so a route's cost is linear in its distance.
    bool any_length_allowed = false;
};

// Constant once built. The constructors throw std::invalid_argument outside the reference's stated bounds.
struct Problem {
    Problem(std::vector<Load> demands, std::vector<Level> levels);

    int customer_count() const { return size_of(demands); }
    int level_count() const { return size_of(levels); }
    Load usable_capacity(int level, int depot) const;
    Count most_vehicles(const Level& level) const;
    // Throws std::invalid_argument unless all indices are in range and no stop is visited twice.
    void validate(const Plan& plan) const;

    // A customer's `neighbour_count` nearest customers, nearest first.
    const int* neighbours(int customer) const {
        return neighbour_table.data() + static_cast<std::size_t>(customer) * neighbour_count;
    }

    std::vector<Load> demands;
    std::vector<Level> levels;
    Load total_demand = 0;
    Load load_grain = 1;
    Cost mean_travel_cost = 1;
    bool has_handling_costs = false;
    int neighbour_count = 0;
    std::vector<int> neighbour_table;
    std::vector<int> nearest_customers;  // to each satellite, from a sample if there are over 1,024
};

}  // namespace lrp2e
