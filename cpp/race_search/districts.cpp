#include "race_search/districts.hpp"

namespace lrp2e {

double unit_cost(const Problem& problem, int satellite, int customer) {
    const Level& second = problem.levels[SECOND];
    const Drive trip = drive(second, second.round_trip(satellite, customer), 1);
    const Cost cost =
        trip.cost - second.fleet.fixed_cost + (trip.overlength > 0 ? 4 * problem.mean_travel_cost : 0);
    return static_cast<double>(cost) /
           static_cast<double>(std::max<Load>(1, std::min(second.fleet.capacity, problem.total_demand)));
}

Districts::Districts(const Problem& problem) {
    const int satellites = problem.levels[SECOND].depot_count();
    const int wanted = std::min(500, 50 + 2 * satellites);
    const int size = (problem.customer_count() + wanted - 1) / wanted;
    std::vector<std::vector<int>> samples;
    std::vector<bool> claimed(problem.customer_count());
    for (int centre = 0; centre < problem.customer_count(); ++centre) {
        if (claimed[centre]) continue;
        std::vector<int> members{centre};
        for (int rank = 0; rank < std::min(2 * size, problem.neighbour_count) && size_of(members) < size;
             ++rank) {
            if (!claimed[problem.neighbours(centre)[rank]])
                members.push_back(problem.neighbours(centre)[rank]);
        }
        demands.push_back(0);
        for (const int member : members) {
            claimed[member] = true;
            demands.back() += problem.demands[member];
        }
        members.resize(size > 10 ? 1 : members.size());
        samples.push_back(std::move(members));
    }
    for (int satellite = 0; satellite < satellites; ++satellite) {
        for (const std::vector<int>& sample : samples) {
            double total = 0;
            double weight = 0;
            for (const int member : sample) {
                const auto share = static_cast<double>(problem.demands[member] + 1);
                total += share * unit_cost(problem, satellite, member);
                weight += share;
            }
            table.push_back(total / weight);
        }
    }
}

}  // namespace lrp2e
