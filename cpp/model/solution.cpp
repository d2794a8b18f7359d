#include "model/solution.hpp"

#include <cassert>

namespace lrp2e {
namespace {

void make_room(Tour& tour, int stops) {
    if (size_of(tour.visits) < stops + 2 + VISIT_BLOCK)
        tour.visits.resize(2 * static_cast<std::size_t>(stops + VISIT_BLOCK));
}

void copy_sums(const Tour& from, Tour& to) {
    to.depot = from.depot;
    to.size = from.size;
    to.distance = from.distance;
    to.haul = from.haul;
    to.ring = from.ring;
}

void set_bit(std::vector<std::uint64_t>& bits, int index, bool value) {
    const std::uint64_t bit = std::uint64_t{1} << (index & 63);
    bits[index >> 6] = value ? bits[index >> 6] | bit : bits[index >> 6] & ~bit;
}

}  // namespace

Solution::Solution(const Problem& problem, const Plan& plan) : problem_(&problem) { reset(plan); }

void Solution::reset(const Plan& plan) {
    commit();
    sums_ = {};
    rows_[FIRST].slot_of.assign(level(SECOND).depot_count(), NONE);
    for (int index = 0; index < problem_->level_count(); ++index) {
        Row& row = rows_[index];
        row.slot_count = 0;
        std::fill(row.used_bits.begin(), row.used_bits.end(), 0);
        row.slot_of.assign(level(index).stop_count, NONE);
        row.depot_loads.assign(level(index).depot_count(), 0);
        row.depot_tours.assign(level(index).depot_count(), 0);
        for (const Depot& depot : level(index).depots) {
            sums_.open[index] += depot.required ? 1 : 0;
            sums_.evaluation.opening += depot.required ? depot.opening_cost : 0;
        }
    }
    for (int index = 0; index < size_of(plan); ++index) {
        for (const Route& route : plan[index]) {
            if (!route.stops.empty()) assign(index, free_slot(index), route.depot, route.stops);
        }
    }
    commit();
}

void Solution::copy_to(Plan& plan) const {
    plan.resize(problem_->level_count());
    for (int index = 0; index < problem_->level_count(); ++index) {
        std::vector<Route>& routes = plan[index];
        int used = 0;
        for (int slot = 0; slot < slot_count(index); ++slot) {
            if (tour(index, slot).empty()) continue;
            if (used == size_of(routes)) routes.emplace_back();
            tour(index, slot).copy_to(routes[used++]);
        }
        routes.resize(used);
    }
}

Plan Solution::plan() const {
    Plan plan;
    copy_to(plan);
    return plan;
}

[[gnu::flatten]] void Solution::assign(int index, int slot, int depot, const std::vector<int>& stops) {
    const Level& geometry = level(index);
    Row& row = rows_[index];
    Tour& tour = change(index, slot);
    tour.ring = ++last_ring_;
    const int old_depot = tour.depot;
    const Load old_demand = tour.haul.demand;
    if (!tour.empty()) {
        book_tour(index, tour, -1);
        book_use(index, slot, old_depot, -1);
    }
    for (int place = 0; place < tour.size; ++place) {
        // In an exchange the stop may already have been given to the other route.
        if (row.slot_of[tour.stop(place)] == slot) row.slot_of[tour.stop(place)] = NONE;
    }

    make_room(tour, size_of(stops));
    tour.depot = depot;
    tour.size = size_of(stops);
    Haul haul;
    Distance distance = 0;
    Visit* visit = tour.visits.data();
    int previous = geometry.node(depot);
    const auto drive_to = [&](int node) {
        const Distance leg = geometry.distance(previous, node);
        *visit++ = {previous, static_cast<std::int32_t>(leg)};
        distance += leg;
        previous = node;
    };
    for (const int stop : stops) {
        drive_to(stop);
        row.slot_of[stop] = slot;
        if (index == SECOND) {
            haul.on_tour = haul.demand += problem_->demands[stop];
        } else {
            haul.add(split_demand(geometry, depot, stop, demand(index, stop)), 1);
        }
    }
    drive_to(geometry.node(depot));
    *visit = {previous, 0};
    tour.haul = haul;
    tour.distance = distance;

    if (!tour.empty()) {
        book_tour(index, tour, 1);
        book_use(index, slot, depot, 1);
    }
    if (depot != old_depot) book_load(index, old_depot, -old_demand);
    book_load(index, depot, haul.demand - (depot == old_depot ? old_demand : 0));
}

void Solution::insert(int index, int slot, int depot, int place, int stop) {
    const Level& geometry = level(index);
    Tour& tour = change(index, slot);
    tour.ring = ++last_ring_;
    make_room(tour, tour.size + 1);
    Visit* visits = tour.visits.data();
    if (tour.empty()) {
        tour.depot = depot;
        visits[0] = visits[1] = {geometry.node(depot), 0};
        book_use(index, slot, depot, 1);
    } else {
        book_tour(index, tour, -1);
    }
    std::copy_backward(visits + place + 1, visits + tour.size + 2, visits + tour.size + 3);
    const Distance in = geometry.distance(visits[place].node, stop);
    const Distance out = geometry.distance(stop, visits[place + 2].node);
    tour.distance += in + out - visits[place].leg;
    visits[place].leg = static_cast<std::int32_t>(in);
    visits[place + 1] = {stop, static_cast<std::int32_t>(out)};
    ++tour.size;
    tour.haul.add(split_demand(geometry, depot, stop, demand(index, stop)), 1);
    rows_[index].slot_of[stop] = slot;
    book_tour(index, tour, 1);
    book_load(index, depot, demand(index, stop));
}

void Solution::erase(int index, int slot, int place, int count) {
    const Level& geometry = level(index);
    Tour& tour = change(index, slot);
    tour.ring = ++last_ring_;
    book_tour(index, tour, -1);
    Visit* visits = tour.visits.data();
    const Load old_demand = tour.haul.demand;
    for (int at = place + 1; at <= place + count; ++at) {
        const int stop = visits[at].node;
        tour.distance -= visits[at].leg;
        tour.haul.add(split_demand(geometry, tour.depot, stop, demand(index, stop)), -1);
        rows_[index].slot_of[stop] = NONE;
    }
    std::copy(visits + place + count + 1, visits + tour.size + 2, visits + place + 1);
    const Distance bridge = geometry.distance(visits[place].node, visits[place + 1].node);
    tour.distance += bridge - visits[place].leg;
    visits[place].leg = static_cast<std::int32_t>(bridge);
    tour.size -= count;
    if (tour.empty()) {
        book_use(index, slot, tour.depot, -1);
    } else {
        book_tour(index, tour, 1);
    }
    book_load(index, tour.depot, tour.haul.demand - old_demand);
}

void Solution::remove(int level, int stop) {
    const int slot = slot_of(level, stop);
    erase(level, slot, tour(level, slot).place_of(stop), 1);
}

[[gnu::flatten]] void Solution::rebase(int index, int slot, int depot, int first) {
    const Level& geometry = level(index);
    Tour& tour = change(index, slot);
    book_tour(index, tour, -1);
    book_use(index, slot, tour.depot, -1);
    book_load(index, tour.depot, -tour.haul.demand);

    // The ring is written out twice, so that every rotation is one run of it.
    Visit* visits = tour.visits.data();
    const int size = tour.size;
    const auto link = [&](Visit* from) {
        const Distance leg = geometry.distance(from[0].node, from[1].node);
        tour.distance += leg - std::exchange(from->leg, static_cast<std::int32_t>(leg));
    };
    visits[size + 1].node = visits[1].node;
    link(visits + size);
    if (size_of(spare_visits_) < 2 * size + VISIT_BLOCK)
        spare_visits_.resize(4 * static_cast<std::size_t>(size) + VISIT_BLOCK);
    copy_visits(visits + 1, size, spare_visits_.data());
    copy_visits(visits + 1, size, spare_visits_.data() + size);
    copy_visits(spare_visits_.data() + first, size, visits + 1);
    visits[0].node = geometry.node(depot);
    visits[size + 1] = {geometry.node(depot), 0};
    link(visits);
    link(visits + size);

    tour.depot = depot;
    if (tour.haul.full_loads != 0) {
        tour.haul = {};
        for (int place = 0; place < size; ++place)
            tour.haul.add(split_demand(geometry, depot, tour.stop(place), demand(index, tour.stop(place))),
                          1);
    }
    book_tour(index, tour, 1);
    book_use(index, slot, depot, 1);
    book_load(index, depot, tour.haul.demand);
}

int Solution::free_slot(int level, int from) {
    Row& row = rows_[level];
    int slot = from;
    while (slot < row.slot_count && (row.used_bits[slot >> 6] >> (slot & 63) & 1) != 0) {
        slot = row.used_bits[slot >> 6] == UINT64_MAX ? (slot | 63) + 1 : slot + 1;
    }
    if (slot < row.slot_count) return slot;
    if (++row.slot_count > size_of(row.tours)) {
        row.tours.emplace_back();
        row.backups.emplace_back();
        row.marks.push_back(UNTOUCHED);
        row.used_bits.resize(slot / 64 + 1);
    }
    Tour& tour = row.tours[slot];
    tour.depot = tour.size = 0;
    tour.distance = 0;
    tour.haul = {};
    tour.ring = 0;
    make_room(tour, 0);
    return slot;
}

void Solution::used_slots(int level, int depot, std::vector<int>& into) const {
    into.clear();
    for (int slot = 0; slot < slot_count(level); ++slot) {
        const Tour& candidate = tour(level, slot);
        if ((depot == NONE || candidate.depot == depot) && !candidate.empty()) into.push_back(slot);
    }
}

void Solution::used_depots(int index, std::vector<int>& into) const {
    into.clear();
    for (int depot = 0; depot < level(index).depot_count(); ++depot) {
        if (is_used(index, depot)) into.push_back(depot);
    }
}

void Solution::open_depots(int index, std::vector<int>& into) const {
    into.clear();
    for (int depot = 0; depot < level(index).depot_count(); ++depot) {
        if (is_open(index, depot)) into.push_back(depot);
    }
}

bool Solution::is_consistent() const {
    const Evaluation kept = evaluation();
    const Evaluation fresh = Solution(*problem_, plan()).evaluation();
    return kept.opening == fresh.opening && kept.operating == fresh.operating && kept.excess == fresh.excess;
}

// The journal: a tour is copied the first time it is touched.

inline Tour& Solution::save(int level, int slot) {
    if (rows_[level].marks[slot] == UNTOUCHED) back_up(rows_[level], slot);
    return rows_[level].tours[slot];
}

void Solution::back_up(Row& row, int slot) {
    const Tour& tour = row.tours[slot];
    Tour& backup = row.backups[slot];
    row.marks[slot] = SAVED;
    row.saved.push_back(slot);
    make_room(backup, tour.size);
    copy_visits(tour.visits.data(), tour.size + 2, backup.visits.data());
    copy_sums(tour, backup);
}

inline Tour& Solution::change(int level, int slot) {
    Row& row = rows_[level];
    if (row.marks[slot] == CHANGED) return row.tours[slot];
    save(level, slot);
    row.marks[slot] = CHANGED;
    row.changed.push_back(slot);
    return row.tours[slot];
}

void Solution::commit() {
    for (Row& row : rows_) {
        for (const int slot : row.saved) row.marks[slot] = UNTOUCHED;
        row.saved.clear();
        row.changed.clear();
    }
    committed_ = sums_;
}

void Solution::undo() {
    for (Row& row : rows_) {
        for (const int slot : row.saved) {
            Tour& tour = row.tours[slot];
            Tour& old = row.backups[slot];
            row.depot_loads[tour.depot] -= tour.haul.demand;
            row.depot_loads[old.depot] += old.haul.demand;
            row.depot_tours[tour.depot] -= static_cast<int>(!tour.empty());
            row.depot_tours[old.depot] += static_cast<int>(!old.empty());
            if (tour.ring != old.ring) {
                for (int place = 0; place < tour.size; ++place) {
                    int& holder = row.slot_of[tour.stop(place)];
                    holder = holder == slot ? NONE : holder;
                }
                for (int place = 0; place < old.size; ++place) row.slot_of[old.stop(place)] = slot;
                set_bit(row.used_bits, slot, !old.empty());
            }
            tour.visits.swap(old.visits);
            copy_sums(old, tour);
        }
    }
    sums_ = committed_;
    commit();
}

// The running sums: each of these books one kind of term in (sign 1) or out (sign -1).

inline void Solution::book_tour(int index, const Tour& tour, int sign) {
    const Level& geometry = level(index);
    const Drive own = drive(geometry, tour.distance, tour.size);
    Evaluation& total = sums_.evaluation;
    total.operating += sign * (own.cost + tour.haul.full_drives.cost);
    total.excess[LENGTH] += sign * (own.overlength + tour.haul.full_drives.overlength);
    total.excess[VEHICLE_LOAD] +=
        sign * excess(tour.haul.on_tour, geometry.fleet.capacity, problem_->load_grain);
    sums_.vehicles[index] += sign * (1 + tour.haul.full_loads);
}

inline void Solution::book_use(int index, int slot, int depot, int sign) {
    Row& row = rows_[index];
    set_bit(row.used_bits, slot, sign > 0);
    const bool was_open = is_open(index, depot);
    row.depot_tours[depot] += sign;
    if (is_open(index, depot) == was_open) return;
    sums_.open[index] += sign;
    sums_.evaluation.opening += sign * level(index).depots[depot].opening_cost;
}

inline void Solution::book_site(int index, int depot, Load added) {
    const Depot& site = level(index).depots[depot];
    const Load grain = problem_->load_grain;
    Load& load = rows_[index].depot_loads[depot];
    sums_.evaluation.operating += site.handling_cost * added;
    sums_.evaluation.excess[SITE_LOAD] +=
        excess(load + added, site.capacity, grain) - excess(load, site.capacity, grain);
    load += added;
}

void Solution::book_load(int index, int depot, Load added) {
    if (added == 0) return;
    book_site(index, depot, added);
    if (index == FIRST || truck_of(depot) == NONE) return;

    const Level& first = level(FIRST);
    Tour& truck = save(FIRST, truck_of(depot));
    if (first.fleet.multiple_visits) {
        const Load demand = depot_load(SECOND, depot);
        book_tour(FIRST, truck, -1);
        truck.haul.add(split_demand(first, truck.depot, depot, demand - added), -1);
        truck.haul.add(split_demand(first, truck.depot, depot, demand), 1);
        book_tour(FIRST, truck, 1);
    } else {
        const Load grain = problem_->load_grain;
        const Load before = excess(truck.haul.on_tour, first.fleet.capacity, grain);
        truck.haul.on_tour = truck.haul.demand += added;
        sums_.evaluation.excess[VEHICLE_LOAD] +=
            excess(truck.haul.on_tour, first.fleet.capacity, grain) - before;
    }
    book_site(FIRST, truck.depot, added);
}

}  // namespace lrp2e
