#include "moves/insertion.hpp"

namespace lrp2e {

void add_nearby_slots(const Solution& solution, int customer, std::vector<int>& into) {
    const Problem& problem = solution.problem();
    for (int rank = 0; rank < std::min(NEARBY_CUSTOMERS, problem.neighbour_count); ++rank) {
        const int slot = solution.slot_of(SECOND, problem.neighbours(customer)[rank]);
        if (slot != NONE && std::find(into.begin(), into.end(), slot) == into.end()) into.push_back(slot);
    }
}

void insert_cheapest(Solution& solution, int level, int stop, const std::vector<int>& slots,
                     const std::vector<int>& depots, const Weights& weights) {
    Auction auction(solution, level, stop, weights);
    auction.ask(slots, depots);
    const PriceCheck check(solution, weights, auction.best().price);
    take_offer(solution, level, stop, auction.best());
}

void insert_missing(Solution& solution, const std::vector<int>& satellites, const Weights& weights) {
    const std::vector<Load>& demands = solution.problem().demands;
    std::vector<int> missing;
    for (int customer = 0; customer < size_of(demands); ++customer) {
        if (solution.slot_of(SECOND, customer) == NONE) missing.push_back(customer);
    }
    std::stable_sort(missing.begin(), missing.end(), [&](int a, int b) { return demands[a] > demands[b]; });
    std::vector<int> slots;
    for (const int customer : missing) {
        slots.clear();
        add_nearby_slots(solution, customer, slots);
        insert_cheapest(solution, SECOND, customer, slots, satellites, weights);
    }
}

}  // namespace lrp2e
