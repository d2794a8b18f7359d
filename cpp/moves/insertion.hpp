// Put a stop where it adds least.
#pragma once

#include "model/pricing.hpp"
#include "moves/scratch.hpp"

namespace lrp2e {

constexpr int NEARBY_CUSTOMERS = 7;

// Between points, no detour is shorter than minus this.
constexpr Distance ROUNDING_SLACK = 2;

// Whether adding a stop has a price that is linear in the detour, and no part of which is negative.
inline bool has_plain_prices(const Problem& problem, int level) {
    const Level& geometry = problem.levels[level];
    return geometry.any_length_allowed && !geometry.metric.points().empty() &&
           !problem.levels.back().fleet.multiple_visits;
}

struct Offer {
    Cost price = INT64_MAX;  // the change in running cost
    int slot = NONE;         // NONE for a new route
    int depot = NONE;
    int place = 0;
};

// The place that lengthens a tour least, the first of equals, and by how much.
inline std::pair<Distance, int> shortest_detour(const Level& level, const Visit* visits, int size, int stop) {
    // The place rides in the low bits, so that a branch-free minimum finds both.
    constexpr Distance places = Distance{1} << 25;
    Distance best = INT64_MAX;
    const auto scan = [&](auto distance_to) {
        Distance in = distance_to(visits[0].node);
        for (int place = 0; place <= size; ++place) {
            const Distance out = distance_to(visits[place + 1].node);
            best = std::min(best, (in + out - visits[place].leg) * places + place);
            in = out;
        }
    };
    const Metric& metric = level.metric;
    if (metric.symmetric() && metric.has_table()) {
        scan([row = metric.row(stop)](int node) { return row[node]; });
    } else if (metric.symmetric()) {
        scan([&metric, from = metric.points()[stop]](int node) {
            return metric.between(from, metric.points()[node]);
        });
    } else {
        for (int place = 0; place <= size; ++place) {
            const Distance via =
                level.distance(visits[place].node, stop) + level.distance(stop, visits[place + 1].node);
            best = std::min(best, (via - visits[place].leg) * places + place);
        }
    }
    return {best >> 25, static_cast<int>(best & (places - 1))};
}

// Collects offers to take one stop. The lowest price wins; of equals, the first.
class Auction {
public:
    // `from` is the depot that still serves the stop, if any; `freed` says that its route has no other stop.
    Auction(const Solution& solution, int level, int stop, const Weights& weights, int from = NONE,
            bool freed = false)
        : solution_(solution),
          geometry_(solution.level(level)),
          pricing_(solution, weights),
          weights_(weights),
          level_(level),
          stop_(stop),
          from_(from),
          added_vehicles_(freed ? -1 : 0),
          demand_(solution.demand(level, stop)),
          plain_(from == NONE && has_plain_prices(solution.problem(), level)) {}

    void ask_route(int slot) {
        const Tour& tour = solution_.tour(level_, slot);
        if (tour.empty()) return;
        const Haul haul = split_demand(geometry_, tour.depot, stop_, demand_);
        const Load load = tour.haul.on_tour + haul.on_tour;
        const Cost overload =
            pricing_.overload(geometry_, load) - pricing_.overload(geometry_, tour.haul.on_tour);
        if (plain_ && overload - ROUNDING_SLACK * geometry_.fleet.rate >= best_.price)
            return;  // too full to compete
        const auto [detour, place] = shortest_detour(geometry_, tour.visits.data(), tour.size, stop_);
        const Cost price = overload +
                           drive(geometry_, tour.distance + detour, tour.size + 1).penalised(weights_) -
                           drive(geometry_, tour.distance, tour.size).penalised(weights_);
        if (plain_ && price >= best_.price) return;
        consider({price + supply_price(tour.depot, haul, 0), slot, tour.depot, place});
    }

    void ask_depot(int depot) {
        if (plain_ && geometry_.fleet.fixed_cost >= best_.price) return;
        const Haul haul = split_demand(geometry_, depot, stop_, demand_);
        const Cost price = pricing_.tour(geometry_, geometry_.round_trip(depot, stop_), 1, haul.on_tour);
        if (plain_ && price >= best_.price) return;
        consider({price + supply_price(depot, haul, 1), NONE, depot, 0});
    }

    void ask(const std::vector<int>& slots, const std::vector<int>& depots) {
        for (const int slot : slots) ask_route(slot);
        for (const int depot : depots) ask_depot(depot);
    }

    const Offer& best() const { return best_; }

private:
    // All that an offer costs besides its own tour.
    Cost supply_price(int depot, const Haul& haul, int new_tours) const {
        const Count vehicles = added_vehicles_ + new_tours + (from_ == NONE ? haul.full_loads : 0);
        return haul.full_drives.penalised(weights_) + pricing_.fleet(level_, vehicles) +
               pricing_.shift(level_, from_, depot, demand_);
    }

    void consider(const Offer& offer) {
        if (offer.price < best_.price) best_ = offer;
    }

    const Solution& solution_;
    const Level& geometry_;
    Pricing pricing_;
    const Weights& weights_;
    int level_;
    int stop_;
    int from_;
    int added_vehicles_;
    Load demand_;
    bool plain_;
    Offer best_;
};

inline void take_offer(Solution& solution, int level, int stop, const Offer& offer) {
    solution.insert(level, offer.slot == NONE ? solution.free_slot(level) : offer.slot, offer.depot,
                    offer.place, stop);
}

// Inserts an unvisited stop into one of the routes in `slots`, or a new route from one of `depots`.
void insert_cheapest(Solution& solution, int level, int stop, const std::vector<int>& slots,
                     const std::vector<int>& depots, const Weights& weights);

// Appends the routes of a customer's nearest neighbours, unless they are listed already.
void add_nearby_slots(const Solution& solution, int customer, std::vector<int>& into);

// Inserts every unvisited customer, the largest demands first.
void insert_missing(Solution& solution, const std::vector<int>& satellites, const Weights& weights);

}  // namespace lrp2e
