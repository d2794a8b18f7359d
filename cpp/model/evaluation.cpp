#include "model/evaluation.hpp"

namespace lrp2e {

Distance route_distance(const Level& level, int depot, const std::vector<int>& stops) {
    Distance distance = 0;
    int previous = level.node(depot);
    for (const int stop : stops) distance += level.distance(std::exchange(previous, stop), stop);
    return distance + level.distance(previous, level.node(depot));
}

Weights heaviest_weights(const Problem& problem) {
    Load load = 1;
    Distance length = 1;
    Count count = 1;
    for (const Level& level : problem.levels) {
        load += problem.total_demand + (level.stop_count + level.depot_count()) * problem.load_grain;
        length += problem.most_vehicles(level) * (3 * level.metric.longest() + level.fleet.stop_length);
        count += problem.most_vehicles(level) + level.depot_count();
    }
    constexpr Cost room = Cost{1} << 59;
    return {room / load, room / load, room / length, room / count, room / count};
}

ExactWeights starting_weights(const Problem& problem) {
    const auto price = static_cast<double>(problem.mean_travel_cost);
    const double per_load = price / static_cast<double>(problem.load_grain);
    const double per_length = 10 * price / static_cast<double>(problem.levels[SECOND].mean_distance);
    return {per_load, per_load, per_length, 10 * price, 10 * price};
}

}  // namespace lrp2e
