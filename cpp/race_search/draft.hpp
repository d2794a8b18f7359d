// The inner loop's fast path, with Editor's interface and results. It edits copies of the few touched vans,
// and writes to the solution only if the iteration is accepted.
#pragma once

#include <cstring>

#include "moves/insertion.hpp"
#include "moves/relocation.hpp"

namespace lrp2e {

class Draft {
public:
    // No iteration touches more vans, or removes more customers.
    static constexpr int MOST_CHANGES = 64;

    static bool suits(const Problem& problem) { return has_plain_prices(problem, SECOND); }

    Draft(Solution& solution, const std::vector<int>& satellites, const Weights& weights);

    void open(int slot) {
        const Tour& tour = solution_.tour(SECOND, slot);
        van_of_[slot] = van_count_;
        rooms_[slot] = NO_ROOM;
        Van& van = vans_[van_count_++];
        if (size_of(van.visits) < tour.size + MOST_CHANGES + 2 * VISIT_BLOCK)
            van.visits.resize(2 * tour.visits.size() + MOST_CHANGES);
        copy_visits(tour.visits.data(), tour.size + 2, van.visits.data());
        van.slot = slot;
        van.depot = tour.depot;
        van.size = tour.size;
        van.room = capacity_ - tour.haul.demand;
    }

    bool is_open(int slot) const { return van_of_[slot] != NONE; }
    int size(int slot) const { return van(slot).size; }
    int depot(int slot) const { return van(slot).depot; }
    Cost running_cost() const { return cost_; }

    int place_of(int slot, int customer) const {
        const Visit* stops = van(slot).visits.data() + 1;
        int place = 0;
        while (stops[place].node != customer) ++place;
        return place;
    }

    void relocate(int slot, int satellite);

    void remove(int slot, int place, int count, std::vector<int>& removed) {
        Van& van = vans_[van_of_[slot]];
        Visit* before = van.visits.data() + place;
        Distance saved = before->leg;
        Load load = 0;
        for (const Visit* visit = before + 1; visit <= before + count; ++visit) {
            removed.push_back(visit->node);
            saved += visit->leg;
            load += demands_[visit->node];
        }
        copy_visits(before + count + 1, van.size - place - count + 1, before + 1);
        before->leg = static_cast<std::int32_t>(level_.distance(before->node, before[1].node));
        van.size -= count;
        cost_ +=
            rate_ * (before->leg - saved) + overload_price(van.room, -load) + supply_price(van.depot, -load);
        if (van.size == 0) cost_ += van_price(-1);
        vehicles_ -= static_cast<int>(van.size == 0);
        van.room += load;
        supply(van.depot, -load);
    }

    void insert(int customer, bool alone) {
        const Load demand = demands_[customer];
        Offer best{NO_OFFER};
        if (!alone) {
            for (const Van* van = vans_.data(); van != vans_.data() + van_count_; ++van) {
                if (van->size != 0)
                    ask(van->slot, van->depot, van->visits.data(), van->size, van->room, customer, best);
            }
            ask_nearby(customer, best);
        }
        if (van_price(1) + rate_ * nearest_round_trips_[customer] < best.price)
            ask_satellites(customer, best);
        if (van_of_[best.slot] == NONE) open(best.slot);

        Van& van = vans_[van_of_[best.slot]];
        Visit* before = van.visits.data() + best.place;
        shift_up(before + 1, van.size - best.place + 1);
        before->leg = static_cast<std::int32_t>(level_.distance(customer, before->node));
        before[1] = {customer, static_cast<std::int32_t>(level_.distance(customer, before[2].node))};
        ++van.size;
        van.room -= demand;
        supply(van.depot, demand);
        cost_ += best.price;
    }

    void accept();

    void reject() {
        for (int index = 0; index < van_count_; ++index) {
            const int slot = vans_[index].slot;
            van_of_[slot] = NONE;
            rooms_[slot] = capacity_ - solution_.tour(SECOND, slot).haul.demand;
        }
        van_count_ = 0;
        std::copy(settled_gauges_.begin(), settled_gauges_.end(), gauges_.begin());
        cost_ = settled_cost_;
        vehicles_ = solution_.vehicles(SECOND);
    }

    void refresh();

private:
    static constexpr Cost NO_OFFER = 4 * UNLIMITED;  // above any price, with room to add to it
    static constexpr Load NO_ROOM = -UNLIMITED;

    struct Van {
        int slot = 0;
        int depot = 0;
        int size = 0;
        Load room = 0;
        std::vector<Visit> visits;
    };

    // Where the room left in a satellite, its truck and its platform is kept in `gauges_`.
    struct Chain {
        int satellite = 0;
        int truck = 0;
        int platform = 0;
        Cost handling_cost = 0;
    };

    const Van& van(int slot) const { return vans_[van_of_[slot]]; }

    Load added_excess(Load room, Load load) const {
        return excess(load, room, grain_) - excess(0, room, grain_);
    }
    Cost overload_price(Load room, Load load) const { return vehicle_weight_ * added_excess(room, load); }

    Cost van_price(int added) const {
        const bool over_limit = std::max(vehicles_, vehicles_ + added) > level_.fleet.max_vehicles;
        return added * (level_.fleet.fixed_cost + (over_limit ? weights_[VEHICLES] : 0));
    }

    Cost supply_price(int satellite, Load load) const {
        const Chain& chain = chains_[satellite];
        const Load own = gauges_[chain.satellite];
        const Load truck = gauges_[chain.truck];
        const Load platform = gauges_[chain.platform];
        const Cost handling = chain.handling_cost * load;
        if (std::min({own, truck, platform}) >= std::max<Load>(load, 0)) return handling;
        return handling + overload_price(truck, load) +
               weights_[SITE_LOAD] * (added_excess(own, load) + added_excess(platform, load));
    }

    void supply(int satellite, Load load) {
        const Chain& chain = chains_[satellite];
        gauges_[chain.satellite] -= load;
        gauges_[chain.truck] -= load;
        gauges_[chain.platform] -= load;
    }

    void ask(int slot, int depot, const Visit* visits, int size, Load room, int customer, Offer& best) const {
        const Load demand = demands_[customer];
        Cost price = overload_price(room, demand);
        if (price - ROUNDING_SLACK * rate_ >= best.price) return;
        const auto [detour, place] = shortest_detour(level_, visits, size, customer);
        price += rate_ * detour;
        if (price >= best.price) return;
        price += supply_price(depot, demand);
        if (price < best.price) best = {price, slot, depot, place};
    }

    void ask_nearby(int customer, Offer& best) {
        // Most untouched vans are too full to compete; one comparison each sorts them out.
        const Load demand = demands_[customer];
        const auto affordable =
            static_cast<Load>(static_cast<double>(best.price + ROUNDING_SLACK * rate_) * per_weight_) + 1;
        const Load needed = affordable >= demand ? NO_ROOM + 1 : demand - affordable;
        const int* neighbours = solution_.problem().neighbours(customer);
        std::array<int, NEARBY_CUSTOMERS + 1> slots;
        int count = 0;
        for (int rank = 0; rank < nearby_count_; ++rank) {
            slots[count] = solution_.slot_of(SECOND, neighbours[rank]);
            count += static_cast<int>(rooms_[slots[count]] >= needed);
        }
        for (int at = 0; at < count; ++at) {
            const int slot = slots[at];
            if (std::find(slots.begin(), slots.begin() + at, slot) != slots.begin() + at) continue;
            const Tour& tour = solution_.tour(SECOND, slot);
            ask(slot, tour.depot, tour.visits.data(), tour.size, rooms_[slot], customer, best);
        }
    }

    // Makes room for one visit before `count` others.
    static void shift_up(Visit* visits, int count) {
        for (int at = (count - 1) / VISIT_BLOCK * VISIT_BLOCK; at >= 0; at -= VISIT_BLOCK)
            copy_visits(visits + at, 1, visits + at + 1);
    }

    void ask_satellites(int customer, Offer& best);
    int start_van(int satellite);
    void track_slots();

    Solution& solution_;
    const Level& level_;
    const std::vector<int>& satellites_;
    const Weights& weights_;
    const Load* demands_;
    Load capacity_;
    Load grain_;
    Cost rate_;
    int nearby_count_;
    Cost vehicle_weight_ = 1;
    double per_weight_ = 1;
    Cost cost_ = 0;
    Cost settled_cost_ = 0;
    Count vehicles_ = 0;
    std::array<Van, MOST_CHANGES> vans_;
    int van_count_ = 0;
    std::vector<int> van_of_;  // by slot
    std::vector<Load> rooms_;  // by slot; NO_ROOM while the van is open here
    std::vector<Chain> chains_;
    std::vector<Load> gauges_;
    std::vector<Load> settled_gauges_;
    std::vector<Distance> nearest_round_trips_;  // by customer; 0 until known
    std::vector<int> stops_;
};

}  // namespace lrp2e
