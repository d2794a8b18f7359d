#include "moves/two_opt_star.hpp"

#include "moves/segment_exchange.hpp"
#include "moves/three_opt.hpp"

namespace lrp2e {
namespace {

constexpr int CLOCK_CHECK_ABOVE_AT_DEPOT = 300;  // stops

}  // namespace

void TwoOptStar::two_opt_star_changed(Solution& solution, const Weights& weights, Scratch& scratch) {
    for (int level = 0; level < solution.problem().level_count(); ++level) {
        depots_.clear();
        for (const int slot : solution.changed(level)) {
            if (!solution.tour(level, slot).empty()) depots_.push_back(solution.tour(level, slot).depot);
        }
        std::sort(depots_.begin(), depots_.end());
        depots_.erase(std::unique(depots_.begin(), depots_.end()), depots_.end());
        for (const int depot : depots_) {
            while (true) {
                solution.used_slots(level, depot, scratch.slots);
                const Swap swap = best_swap(solution, level, scratch.slots, weights);
                if (swap.one == NONE) break;
                const PriceCheck check(solution, weights, swap.price);
                swap_segments(solution, level, {swap.one, depot, swap.i, solution.tour(level, swap.one).size},
                              {swap.other, depot, swap.j, solution.tour(level, swap.other).size}, scratch);
            }
        }
    }
}

TwoOptStar::Swap TwoOptStar::best_swap(const Solution& solution, int level, const std::vector<int>& slots,
                                       const Weights& weights) {
    Swap best;
    if (slots.size() < 2) return best;
    heads_.clear();
    first_head_.resize(solution.slot_count(level));
    for (const int slot : slots) {
        const Tour& tour = solution.tour(level, slot);
        first_head_[slot] = size_of(heads_);
        Head head{0, 0};
        heads_.push_back(head);
        for (int place = 0; place < tour.size; ++place) {
            const int stop = tour.stop(place);
            head.load +=
                split_demand(solution.level(level), tour.depot, stop, solution.demand(level, stop)).on_tour;
            head.distance += tour.visits[place].leg;
            heads_.push_back(head);
        }
    }
    for (auto one = slots.begin(); one != slots.end(); ++one) {
        if (size_of(heads_) > CLOCK_CHECK_ABOVE_AT_DEPOT && budget_.expired()) throw Interrupted();
        for (auto other = one + 1; other != slots.end(); ++other) {
            if (solution.is_changed(level, *one) || solution.is_changed(level, *other))
                try_pair(solution, level, *one, *other, weights, best);
        }
    }
    return best;
}

void TwoOptStar::try_pair(const Solution& solution, int level, int one, int other, const Weights& weights,
                          Swap& best) const {
    const Level& geometry = solution.level(level);
    const Pricing pricing(solution, weights);
    const Tour& a = solution.tour(level, one);
    const Tour& b = solution.tour(level, other);
    const Head* a_heads = &heads_[first_head_[one]];
    const Head* b_heads = &heads_[first_head_[other]];
    const Cost before = pricing.tour(geometry, a) + pricing.tour(geometry, b);
    const Load both_loads = a.haul.on_tour + b.haul.on_tour;

    const auto try_swap = [&](int i, int j) {
        const Distance a_tail = a.distance - a_heads[i].distance - a.visits[i].leg;
        const Distance b_tail = b.distance - b_heads[j].distance - b.visits[j].leg;
        const Distance a_distance =
            a_heads[i].distance + geometry.distance(a.visits[i].node, b.visits[j + 1].node) + b_tail;
        const Distance b_distance =
            b_heads[j].distance + geometry.distance(b.visits[j].node, a.visits[i + 1].node) + a_tail;
        const int a_size = i + b.size - j;
        const int b_size = j + a.size - i;
        const Load a_load = a_heads[i].load + b.haul.on_tour - b_heads[j].load;
        const Cost price = pricing.tour(geometry, a_distance, a_size, a_load) +
                           pricing.tour(geometry, b_distance, b_size, both_loads - a_load) - before +
                           (a_size == 0 || b_size == 0 ? pricing.fleet(level, -1) : 0);
        if (price < best.price) best = {price, one, other, i, j};
    };

    if (!geometry.any_length_allowed || !geometry.metric.symmetric() || !geometry.metric.has_table()) {
        for (int i = 0; i <= a.size; ++i) {
            for (int j = 0; j <= b.size; ++j) try_swap(i, j);
        }
        return;
    }
    // Most swaps fail on distance alone, even if they shed all the overload that any swap could.
    const Cost sheddable = pricing.overload(geometry, a.haul.on_tour) +
                           pricing.overload(geometry, b.haul.on_tour) -
                           weights[VEHICLE_LOAD] * excess(both_loads, 2 * geometry.fleet.capacity);
    for (int i = 0; i <= a.size; ++i) {
        const std::int32_t* from_head = geometry.metric.row(a.visits[i].node);
        const std::int32_t* from_tail = geometry.metric.row(a.visits[i + 1].node);
        if (i == a.size) try_swap(i, 0);  // this and the last below save a vehicle
        for (int j = 0; j <= b.size; ++j) {
            const Distance change = Distance{from_head[b.visits[j + 1].node]} + from_tail[b.visits[j].node] -
                                    a.visits[i].leg - b.visits[j].leg;
            if (geometry.fleet.rate * change - sheddable < best.price) try_swap(i, j);
        }
        if (i == 0) try_swap(i, b.size);
    }
}

}  // namespace lrp2e
