// A plan that a search can change, with its evaluation kept current and an undo of the touched routes.
#pragma once

#include <cassert>
#include <cstring>

#include "model/evaluation.hpp"

namespace lrp2e {

struct Visit {
    std::int32_t node;
    std::int32_t leg;  // the distance on to the next visit
};

// Visits are copied in whole blocks, which needs no branch for a short route; so arrays have a block to
// spare.
constexpr int VISIT_BLOCK = 16;

// The ranges may overlap if `to` comes first, or within one block.
inline void copy_visits(const Visit* from, int count, Visit* to) {
    int at = 0;
    do {
        std::array<Visit, VISIT_BLOCK> block;
        std::memcpy(block.data(), from + at, sizeof block);
        std::memcpy(to + at, block.data(), sizeof block);
        at += VISIT_BLOCK;
    } while (at < count);
}

// The route in one slot. Its visits are the depot, the stops and the depot again.
struct Tour {
    int depot = 0;
    int size = 0;
    std::vector<Visit> visits;  // never shrinks, so the search stops allocating
    Distance distance = 0;
    Haul haul;
    std::uint64_t ring = 0;  // equal for tours with the same stops in the same cyclic order

    bool empty() const { return size == 0; }
    int stop(int place) const { return visits[place + 1].node; }

    int place_of(int wanted) const {
        int place = 0;
        while (stop(place) != wanted) ++place;
        return place;
    }

    // Appends the stops in [begin, end).
    void append_to(std::vector<int>& stops, int begin, int end) const {
        for (int place = begin; place < end; ++place) stops.push_back(stop(place));
    }

    void copy_to(Route& route) const {
        route.depot = depot;
        route.stops.resize(size);
        for (int place = 0; place < size; ++place) route.stops[place] = stop(place);
    }
};

// Each level has a row of slots, one tour in each. A tour that loses its stops keeps its slot.
class Solution {
public:
    explicit Solution(const Problem& problem, const Plan& plan = {});

    // Starts over from a plan, keeping the memory.
    void reset(const Plan& plan);
    void copy_to(Plan& plan) const;
    Plan plan() const;

    // Changes. `free_slot` may add a slot, which moves the tours in memory.
    void assign(int level, int slot, int depot, const std::vector<int>& stops);
    void insert(int level, int slot, int depot, int place, int stop);
    void erase(int level, int slot, int place, int count);
    void remove(int level, int stop);
    // Serves a tour's ring of stops from another depot, starting at the place `first`.
    void rebase(int level, int slot, int depot, int first);
    int free_slot(int level, int from = 0);

    // Keeps, or takes back, all changes since the last of these two calls.
    void commit();
    void undo();
    // The slots that were assigned since then, in that order.
    const std::vector<int>& changed(int level) const { return rows_[level].changed; }
    bool is_changed(int level, int slot) const { return rows_[level].marks[slot] == CHANGED; }

    const Problem& problem() const { return *problem_; }
    const Level& level(int index) const { return problem_->levels[index]; }
    int slot_count(int level) const { return rows_[level].slot_count; }
    const Tour& tour(int level, int slot) const { return rows_[level].tours[slot]; }
    int slot_of(int level, int stop) const { return rows_[level].slot_of[stop]; }
    // The slot of the truck that visits a satellite; NONE without a first level too.
    int truck_of(int satellite) const { return rows_[FIRST].slot_of[satellite]; }
    Load depot_load(int level, int depot) const { return rows_[level].depot_loads[depot]; }
    Load demand(int level, int stop) const {
        return level == FIRST ? depot_load(SECOND, stop) : problem_->demands[stop];
    }
    bool is_used(int level, int depot) const { return rows_[level].depot_tours[depot] > 0; }
    bool is_open(int index, int depot) const {
        return is_used(index, depot) || level(index).depots[depot].required;
    }
    Count open_count(int level) const { return sums_.open[level]; }
    Count vehicles(int level) const { return sums_.vehicles[level]; }
    bool fleet_has_room(int index) const { return vehicles(index) < level(index).fleet.max_vehicles; }

    // These fill `into`, in ascending order. A depot of NONE means any.
    void used_slots(int level, int depot, std::vector<int>& into) const;
    void used_depots(int level, std::vector<int>& into) const;
    void open_depots(int level, std::vector<int>& into) const;

    Evaluation evaluation() const {
        Evaluation total = sums_.evaluation;
        for (int index = 0; index < problem_->level_count(); ++index) {
            total.excess[VEHICLES] += excess(sums_.vehicles[index], level(index).fleet.max_vehicles);
            total.excess[SITES] += excess(sums_.open[index], level(index).max_open);
        }
        return total;
    }

    bool has_overload() const {
        return (sums_.evaluation.excess[VEHICLE_LOAD] | sums_.evaluation.excess[SITE_LOAD]) != 0;
    }
    Cost running_cost(const Weights& weights) const { return evaluation().running(weights); }

    // Whether the running sums equal those of the same plan built afresh; for assertions.
    bool is_consistent() const;

private:
    enum Mark : std::uint8_t { UNTOUCHED, SAVED, CHANGED };

    struct Row {
        int slot_count = 0;
        std::vector<Tour> tours;
        std::vector<Tour> backups;
        std::vector<Mark> marks;
        std::vector<int> saved;
        std::vector<int> changed;
        std::vector<std::uint64_t> used_bits;
        std::vector<int> slot_of;
        std::vector<Load> depot_loads;
        std::vector<int> depot_tours;
    };

    struct Sums {
        Evaluation evaluation;
        std::array<Count, 2> vehicles{};
        std::array<Count, 2> open{};
    };

    Tour& save(int level, int slot);
    static void back_up(Row& row, int slot);
    Tour& change(int level, int slot);
    void book_tour(int index, const Tour& tour, int sign);
    void book_site(int index, int depot, Load added);
    void book_use(int index, int slot, int depot, int sign);
    void book_load(int index, int depot, Load added);

    const Problem* problem_;
    std::array<Row, 2> rows_;
    Sums sums_;
    Sums committed_;
    std::vector<Visit> spare_visits_;
    std::uint64_t last_ring_ = 0;
};

}  // namespace lrp2e
