#include "race_search/draft.hpp"

#include <map>

namespace lrp2e {

Draft::Draft(Solution& solution, const std::vector<int>& satellites, const Weights& weights)
    : solution_(solution),
      level_(solution.level(SECOND)),
      satellites_(satellites),
      weights_(weights),
      demands_(solution.problem().demands.data()),
      capacity_(level_.fleet.capacity),
      grain_(solution.problem().load_grain),
      rate_(level_.fleet.rate),
      nearby_count_(std::min(NEARBY_CUSTOMERS, solution.problem().neighbour_count)),
      chains_(level_.depot_count()),
      nearest_round_trips_(level_.stop_count) {
    // Gauge 0 stands in for a missing first level.
    std::map<std::pair<int, int>, int> gauges;
    const auto gauge = [&gauges](int kind, int owner) {
        return gauges.try_emplace({kind, owner}, size_of(gauges) + 1).first->second;
    };
    for (const int satellite : satellites) {
        Chain& chain =
            chains_[satellite] = {gauge(0, satellite), 0, 0, level_.depots[satellite].handling_cost};
        const int truck = solution.truck_of(satellite);
        if (truck == NONE) continue;
        const int platform = solution.tour(FIRST, truck).depot;
        chain.truck = gauge(1, truck);
        chain.platform = gauge(2, platform);
        chain.handling_cost += solution.level(FIRST).depots[platform].handling_cost;
    }
    gauges_.assign(gauges.size() + 1, UNLIMITED);
    track_slots();
    refresh();
}

void Draft::relocate(int slot, int satellite) {
    const Tour& tour = solution_.tour(SECOND, slot);
    const auto [distance, first] = shortest_rotation(level_, tour, satellite);
    Van& van = vans_[van_of_[slot]];
    int previous = level_.node(satellite);
    for (int place = 0; place <= tour.size; ++place) {
        const int next = place == tour.size ? level_.node(satellite) : tour.stop((first + place) % tour.size);
        van.visits[place] = {previous, static_cast<std::int32_t>(level_.distance(previous, next))};
        previous = next;
    }
    van.visits[tour.size + 1] = {previous, 0};
    cost_ += rate_ * (distance - tour.distance) + supply_price(van.depot, -tour.haul.demand);
    supply(van.depot, -tour.haul.demand);
    van.depot = satellite;
    cost_ += supply_price(satellite, tour.haul.demand);
    supply(satellite, tour.haul.demand);
}

void Draft::accept() {
    for (int index = 0; index < van_count_; ++index) {
        const Van& van = vans_[index];
        const Tour& old = solution_.tour(SECOND, van.slot);
        // At low temperatures most accepted iterations have put everything back.
        if (van.size == old.size &&
            std::memcmp(van.visits.data(), old.visits.data(), (van.size + 1) * sizeof(Visit)) == 0)
            continue;
        stops_.resize(van.size);
        for (int place = 0; place < van.size; ++place) stops_[place] = van.visits[place + 1].node;
        solution_.assign(SECOND, van.slot, van.depot, stops_);
    }
    assert(solution_.running_cost(weights_) == cost_);
    settled_gauges_ = gauges_;
    settled_cost_ = cost_;
    reject();
}

void Draft::refresh() {
    for (const int satellite : satellites_) {
        const Chain& chain = chains_[satellite];
        gauges_[chain.satellite] =
            level_.depots[satellite].capacity - solution_.depot_load(SECOND, satellite);
        if (chain.truck == 0) continue;
        const Level& first = solution_.level(FIRST);
        const Tour& truck = solution_.tour(FIRST, solution_.truck_of(satellite));
        gauges_[chain.truck] = first.fleet.capacity - truck.haul.demand;
        gauges_[chain.platform] =
            first.depots[truck.depot].capacity - solution_.depot_load(FIRST, truck.depot);
    }
    settled_gauges_ = gauges_;
    cost_ = settled_cost_ = solution_.running_cost(weights_);
    vehicles_ = solution_.vehicles(SECOND);
    vehicle_weight_ = weights_[VEHICLE_LOAD];
    per_weight_ = 1.000001 / static_cast<double>(vehicle_weight_);
}

void Draft::ask_satellites(int customer, Offer& best) {
    const Load demand = demands_[customer];
    const Cost van = van_price(1) + overload_price(capacity_, demand);
    Distance nearest = INT64_MAX;
    for (const int satellite : satellites_) {
        const Distance round_trip = 2 * level_.distance(customer, level_.node(satellite));
        nearest = std::min(nearest, round_trip);
        Cost price = van + rate_ * round_trip;
        if (price >= best.price) continue;
        price += supply_price(satellite, demand);
        if (price < best.price) best = {price, NONE, satellite, 0};
    }
    nearest_round_trips_[customer] = nearest;
    if (best.slot == NONE) best.slot = start_van(best.depot);
}

int Draft::start_van(int satellite) {
    // The first slot that is empty once the draft is counted in.
    int slot = solution_.free_slot(SECOND);
    while (slot < size_of(van_of_) && van_of_[slot] != NONE && van(slot).size != 0)
        slot = solution_.free_slot(SECOND, slot + 1);
    for (int index = 0; index < van_count_; ++index) {
        if (vans_[index].size == 0) slot = std::min(slot, vans_[index].slot);
    }
    track_slots();
    if (van_of_[slot] == NONE) open(slot);
    Van& van = vans_[van_of_[slot]];
    van.depot = satellite;
    van.visits[0] = van.visits[1] = {level_.node(satellite), 0};
    ++vehicles_;
    return slot;
}

void Draft::track_slots() {
    for (int slot = size_of(van_of_); slot < solution_.slot_count(SECOND); ++slot) {
        van_of_.push_back(NONE);
        rooms_.push_back(capacity_ - solution_.tour(SECOND, slot).haul.demand);
    }
}

}  // namespace lrp2e
