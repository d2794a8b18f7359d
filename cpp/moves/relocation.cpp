#include "moves/relocation.hpp"

#include "moves/insertion.hpp"

namespace lrp2e {
namespace {

// The part of a relocation's price that is the tour's own. Most tours are asked again and again.
Cost travel_price(const Level& level, const Tour& tour, int depot, const Weights& weights, Scratch& scratch) {
    constexpr std::size_t known = 2048;
    if (scratch.rotations.empty()) scratch.rotations.resize(known);
    KnownRotation& rotation = scratch.rotations[(tour.ring * 37 + depot) % known];
    if (rotation.ring != tour.ring || rotation.depot != depot)
        rotation = {tour.ring, depot, shortest_rotation(level, tour, depot).first};
    return drive(level, rotation.distance, tour.size).penalised(weights) -
           drive(level, tour.distance, tour.size).penalised(weights);
}

// The rest of a relocation's price.
Cost load_price(const Solution& solution, int level, const Tour& tour, int depot, const Weights& weights) {
    Cost price = Pricing(solution, weights).shift(level, tour.depot, depot, tour.haul.demand);
    if (tour.haul.full_loads == 0) return price;
    for (int place = 0; place < tour.size; ++place) {
        const int stop = tour.stop(place);
        price += split_demand(solution.level(level), depot, stop, solution.demand(level, stop))
                     .full_drives.penalised(weights);
    }
    return price - tour.haul.full_drives.penalised(weights);
}

// What taking a stop out changes in its own tour and its full loads.
Cost removal_price(const Solution& solution, int level, const Tour& tour, int stop, const Weights& weights) {
    const Level& geometry = solution.level(level);
    const Pricing pricing(solution, weights);
    const Visit* before = &tour.visits[tour.place_of(stop)];
    const Distance shortcut =
        geometry.distance(before[0].node, before[2].node) - before[0].leg - before[1].leg;
    const Haul haul = split_demand(geometry, tour.depot, stop, solution.demand(level, stop));
    return pricing.tour(geometry, tour.distance + shortcut, tour.size - 1, tour.haul.on_tour - haul.on_tour) -
           pricing.tour(geometry, tour) - haul.full_drives.penalised(weights);
}

}  // namespace

std::pair<Distance, int> shortest_rotation(const Level& level, const Tour& tour, int depot) {
    const Visit* visits = tour.visits.data();
    const int home = level.node(depot);
    const int last = visits[tour.size].node;
    const Distance closing = level.distance(last, visits[1].node);
    const Distance ring = tour.distance - visits[0].leg - visits[tour.size].leg + closing;
    constexpr Distance places = Distance{1} << 25;
    Distance best = (level.distance(last, home) + level.distance(home, visits[1].node) - closing) * places;
    if (level.metric.symmetric() && level.metric.has_table()) {
        const std::int32_t* row = level.metric.row(home);
        for (int first = 1; first < tour.size; ++first) {
            const Distance detour =
                Distance{row[visits[first].node]} + row[visits[first + 1].node] - visits[first].leg;
            best = std::min(best, detour * places + first);
        }
    } else {
        for (int first = 1; first < tour.size; ++first) {
            const Distance via =
                level.distance(visits[first].node, home) + level.distance(home, visits[first + 1].node);
            best = std::min(best, (via - visits[first].leg) * places + first);
        }
    }
    return {ring + (best >> 25), static_cast<int>(best & (places - 1))};
}

void relocate_route(Solution& solution, int level, int slot, int depot) {
    solution.rebase(level, slot, depot,
                    shortest_rotation(solution.level(level), solution.tour(level, slot), depot).second);
}

bool attract_routes(Solution& solution, int level, int depot, const Weights& weights, Scratch& scratch) {
    bool moved = false;
    for (int slot = 0; slot < solution.slot_count(level); ++slot) {
        const Tour& tour = solution.tour(level, slot);
        if (tour.empty() || tour.depot == depot) continue;
        Cost price = travel_price(solution.level(level), tour, depot, weights, scratch);
        if (price + Pricing(solution, weights).least_shift(level, tour.depot, tour.haul.demand) >= 0)
            continue;
        price += load_price(solution, level, tour, depot, weights);
        if (price >= 0) continue;
        const PriceCheck check(solution, weights, price);
        relocate_route(solution, level, slot, depot);
        moved = true;
    }
    return moved;
}

void attract_stops(Solution& solution, int level, int depot, const Weights& weights, Scratch& scratch) {
    const Level& geometry = solution.level(level);
    solution.used_slots(level, depot, scratch.slots);
    for (int stop = 0; stop < geometry.stop_count; ++stop) {
        const int slot = solution.slot_of(level, stop);
        if (slot == NONE) continue;
        const Tour& tour = solution.tour(level, slot);
        if (geometry.round_trip(depot, stop) >= geometry.round_trip(tour.depot, stop)) continue;

        const bool freed = tour.size == 1;
        const Count own_vehicles =
            split_demand(geometry, depot, stop, solution.demand(level, stop)).full_loads + (freed ? 1 : 0);
        Auction auction(solution, level, stop, weights, tour.depot, freed);
        for (const int other : scratch.slots) auction.ask_route(other);
        if (solution.vehicles(level) - own_vehicles < geometry.fleet.max_vehicles) auction.ask_depot(depot);
        if (auction.best().depot == NONE) continue;
        const Cost price = auction.best().price + removal_price(solution, level, tour, stop, weights);
        if (price >= 0) continue;

        const PriceCheck check(solution, weights, price);
        solution.remove(level, stop);
        take_offer(solution, level, stop, auction.best());
        if (auction.best().slot == NONE) solution.used_slots(level, depot, scratch.slots);
    }
}

void evacuate(Solution& solution, int level, int depot, const std::vector<int>& others,
              const Weights& weights, Scratch& scratch) {
    solution.used_slots(level, depot, scratch.slots);
    for (const int slot : scratch.slots) {
        std::pair<Cost, int> cheapest{INT64_MAX, NONE};
        const Tour& tour = solution.tour(level, slot);
        const Cost least_shift = Pricing(solution, weights).least_shift(level, depot, tour.haul.demand);
        for (const int other : others) {
            Cost price = travel_price(solution.level(level), tour, other, weights, scratch);
            if (price + least_shift >= cheapest.first) continue;
            price += load_price(solution, level, tour, other, weights);
            if (price < cheapest.first) cheapest = {price, other};
        }
        const PriceCheck check(solution, weights, cheapest.first);
        relocate_route(solution, level, slot, cheapest.second);
    }
}

}  // namespace lrp2e
