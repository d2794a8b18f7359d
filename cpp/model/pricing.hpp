// Constant-time changes of the running cost. The reference has no twin: it re-costs the whole solution.
#pragma once

#include <cassert>

#include "model/solution.hpp"

namespace lrp2e {

class Pricing {
public:
    Pricing(const Solution& solution, const Weights& weights)
        : solution_(solution), weights_(weights), grain_(solution.problem().load_grain) {}

    Cost overload(const Level& level, Load load) const {
        return weights_[VEHICLE_LOAD] * excess(load, level.fleet.capacity, grain_);
    }

    // A tour of this shape, without the full loads of its stops.
    Cost tour(const Level& level, Distance distance, int size, Load load) const {
        return size == 0 ? 0 : drive(level, distance, size).penalised(weights_) + overload(level, load);
    }

    Cost tour(const Level& level, const Tour& given) const {
        return tour(level, given.distance, given.size, given.haul.on_tour);
    }

    // The change in the fleet's penalty if it had `added` more vehicles.
    Cost fleet(int level, Count added) const {
        const Count vehicles = solution_.vehicles(level);
        const Count limit = solution_.level(level).fleet.max_vehicles;
        return weights_[VEHICLES] * (excess(vehicles + added, limit) - excess(vehicles, limit));
    }

    // The change at the depots, and at their trucks and platforms, if `load` went from one depot to
    // another. `from` may be NONE.
    [[gnu::flatten]] Cost shift(int level, int from, int to, Load load) const {
        Cost price = stock(level, to, load) + (from == NONE ? 0 : stock(level, from, -load));
        if (level == FIRST) return price;
        const Supply gained = supply(to, load);
        const Supply lost = from == NONE ? Supply{} : supply(from, -load);
        if (gained.truck == lost.truck) {
            price += carry(gained.truck, gained.haul.on_tour + lost.haul.on_tour);
        } else {
            price += carry(gained.truck, gained.haul.on_tour) + carry(lost.truck, lost.haul.on_tour);
        }
        if (gained.platform != lost.platform) {
            if (gained.platform != NONE) price += stock(FIRST, gained.platform, load);
            if (lost.platform != NONE) price += stock(FIRST, lost.platform, -load);
        }
        if (gained.haul.full_loads == 0 && lost.haul.full_loads == 0) return price;
        return price + gained.haul.full_drives.penalised(weights_) +
               lost.haul.full_drives.penalised(weights_) +
               fleet(FIRST, gained.haul.full_loads + lost.haul.full_loads);
    }

    // No shift of `load` away from a depot has a price below this.
    Cost least_shift(int level, int from, Load load) const {
        const Problem& problem = solution_.problem();
        if (problem.levels.back().fleet.multiple_visits) return -UNLIMITED;
        if (!problem.has_handling_costs && !solution_.has_overload()) return 0;
        const Supply lost = level == SECOND ? supply(from, -load) : Supply{};
        return stock(level, from, -load) +
               (lost.truck == nullptr ? 0 : carry(lost.truck, -load) + stock(FIRST, lost.platform, -load));
    }

private:
    struct Supply {
        const Tour* truck = nullptr;
        int platform = NONE;
        Haul haul;  // the change
    };

    Cost stock(int level, int depot, Load added) const {
        const Depot& site = solution_.level(level).depots[depot];
        const Load load = solution_.depot_load(level, depot);
        return site.handling_cost * added +
               weights_[SITE_LOAD] *
                   (excess(load + added, site.capacity, grain_) - excess(load, site.capacity, grain_));
    }

    Supply supply(int satellite, Load added) const {
        const int slot = solution_.truck_of(satellite);
        if (slot == NONE) return {};
        const Tour& truck = solution_.tour(FIRST, slot);
        const Level& first = solution_.level(FIRST);
        if (!first.fleet.multiple_visits) return {&truck, truck.depot, {added, added, 0, {}}};
        const Load load = solution_.depot_load(SECOND, satellite);
        Haul haul = split_demand(first, truck.depot, satellite, load + added);
        haul.add(split_demand(first, truck.depot, satellite, load), -1);
        return {&truck, truck.depot, haul};
    }

    Cost carry(const Tour* truck, Load added) const {
        if (truck == nullptr) return 0;
        const Level& first = solution_.level(FIRST);
        return overload(first, truck->haul.on_tour + added) - overload(first, truck->haul.on_tour);
    }

    const Solution& solution_;
    const Weights& weights_;
    Load grain_;
};

// In a build with assertions, checks on leaving the scope that a move changed the running cost by its price.
class PriceCheck {
public:
#ifdef NDEBUG
    PriceCheck(const Solution& /*solution*/, const Weights& /*weights*/, Cost /*price*/) {}
#else
    PriceCheck(const Solution& solution, const Weights& weights, Cost price)
        : solution_(solution), weights_(weights), expected_(solution.running_cost(weights) + price) {}
    PriceCheck(const PriceCheck&) = delete;
    PriceCheck& operator=(const PriceCheck&) = delete;
    ~PriceCheck() { assert(solution_.running_cost(weights_) == expected_); }

private:
    const Solution& solution_;
    const Weights& weights_;
    Cost expected_;
#endif
};

}  // namespace lrp2e
