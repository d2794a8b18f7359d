// Carries out a ruin and recreate on the solution itself, for any problem. Draft does the same, faster,
// for plain ones.
#pragma once

#include "moves/insertion.hpp"
#include "moves/relocation.hpp"

namespace lrp2e {

class Editor {
public:
    Editor(Solution& solution, const std::vector<int>& satellites, const Weights& weights)
        : solution_(solution), satellites_(satellites), weights_(weights) {}

    // Must come before any other call about the slot.
    void open(int /*slot*/) {}
    bool is_open(int slot) const { return solution_.is_changed(SECOND, slot); }
    int size(int slot) const { return solution_.tour(SECOND, slot).size; }
    int depot(int slot) const { return solution_.tour(SECOND, slot).depot; }
    int place_of(int slot, int customer) const { return solution_.tour(SECOND, slot).place_of(customer); }
    Cost running_cost() const { return solution_.running_cost(weights_); }

    void relocate(int slot, int satellite) { relocate_route(solution_, SECOND, slot, satellite); }

    void remove(int slot, int place, int count, std::vector<int>& removed) {
        solution_.tour(SECOND, slot).append_to(removed, place, place + count);
        solution_.erase(SECOND, slot, place, count);
    }

    // Into a changed or nearby route, or a new one; only a new one if `alone`.
    void insert(int customer, bool alone) {
        std::vector<int>& slots = scratch_.slots;
        slots.clear();
        if (!alone) {
            slots = solution_.changed(SECOND);
            add_nearby_slots(solution_, customer, slots);
        }
        insert_cheapest(solution_, SECOND, customer, slots, satellites_, weights_);
    }

    // Leaves the changes in the solution, not yet committed.
    void accept() {}
    void reject() { solution_.undo(); }
    // To be called when the solution or the weights have changed.
    void refresh() {}

private:
    Solution& solution_;
    const std::vector<int>& satellites_;
    const Weights& weights_;
    Scratch scratch_;
};

}  // namespace lrp2e
