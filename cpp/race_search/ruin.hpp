// One iteration's change: remove strings of customers near one another, and put them back greedily.
// After Christiaens and Vanden Berghe's SISR (2020).
#pragma once

#include "control/random.hpp"
#include "model/solution.hpp"

namespace lrp2e {

// `Vans` is Editor or Draft; `satellites` are those of the design.
template <class Vans>
class RuinAndRecreate {
public:
    RuinAndRecreate(const Solution& solution, Vans& vans, const std::vector<int>& satellites, Random& random)
        : solution_(solution),
          problem_(solution.problem()),
          vans_(vans),
          satellites_(satellites),
          random_(random) {}

    // Gives up, returning false, as soon as an insertion takes the running cost above `bar`.
    bool ruin_and_recreate(int centre, Cost bar) {
        remove_strings(centre);
        sort_removed();
        bool alone = random_.chance(NEW_VAN_CHANCE);
        for (const int customer : removed_) {
            vans_.insert(customer, std::exchange(alone, false));
            if (vans_.running_cost() > bar) return false;
        }
        return true;
    }

private:
    void remove_strings(int centre) {
        const int mean_size = problem_.customer_count() / static_cast<int>(solution_.vehicles(SECOND));
        const int longest = std::clamp(mean_size, 2, LONGEST_STRING);
        const int strings =
            1 + static_cast<int>(random_.fraction() * (4.0 * MEAN_REMOVED / (1 + longest) - 1));
        removed_.clear();
        first_slot_ = solution_.slot_of(SECOND, centre);
        int ruined = 0;
        const int* neighbours = problem_.neighbours(centre);
        for (int rank = -1; rank < problem_.neighbour_count && ruined < strings; ++rank) {
            const int customer = rank < 0 ? centre : neighbours[rank];
            const int slot = solution_.slot_of(SECOND, customer);
            if (slot == NONE || vans_.is_open(slot)) continue;
            vans_.open(slot);
            ++ruined;
            if (rank < 0 && random_.chance(RELOCATION_CHANCE)) relocate_van(slot, centre);
            remove_string(slot, customer, longest);
        }
    }

    void relocate_van(int slot, int customer) {
        std::pair<Distance, int> nearest{INT64_MAX, NONE};
        for (int draws = size_of(satellites_); draws > 0; --draws) {
            const int satellite = random_.choice(satellites_);
            if (satellite != vans_.depot(slot))
                nearest =
                    std::min(nearest, {problem_.levels[SECOND].round_trip(satellite, customer), satellite});
        }
        if (nearest.second != NONE) vans_.relocate(slot, nearest.second);
    }

    void remove_string(int slot, int customer, int longest) {
        const int size = vans_.size(slot);
        const int length = random_.between(1, std::min(size, longest));
        const int spared =
            length > 1 && length < size && random_.chance(0.5) ? random_.between(1, size - length) : 0;
        const int span = length + spared;
        const int place = vans_.place_of(slot, customer);
        const int begin = random_.between(std::max(0, place - span + 1), std::min(place, size - span));
        const int before = spared == 0 ? length : random_.between(1, length - 1);
        vans_.remove(slot, begin, before, removed_);
        if (spared != 0) vans_.remove(slot, begin + spared, length - before, removed_);
    }

    void sort_removed() {
        const int order = random_.below(11);
        if (order < 4) return random_.shuffle(removed_);
        const Level& second = problem_.levels[SECOND];
        const int home = second.node(vans_.depot(first_slot_));
        const int count = size_of(removed_);
        const int coarseness = problem_.total_demand > INT32_MAX ? 10 : 0;
        std::array<int, MOST_REMOVED> unsorted;
        std::array<std::int32_t, MOST_REMOVED + SORT_BLOCK> keys;
        for (int at = 0; at < count; ++at) {
            const int customer = unsorted[at] = removed_[at];
            keys[at] = static_cast<std::int32_t>(order < 8 ? -(problem_.demands[customer] >> coarseness)
                                                           : (order < 10 ? -1 : 1) *
                                                                 second.distance(home, customer));
        }
        // A stable sort by counting smaller keys: for a dozen items it beats any sort that branches.
        std::fill_n(keys.begin() + count, SORT_BLOCK, INT32_MAX);
        std::array<std::uint8_t, MOST_REMOVED> equals{};
        for (int at = 0; at < count; ++at) {
            int smaller = 0;
            for (int other = 0; other < (count + SORT_BLOCK - 1) / SORT_BLOCK * SORT_BLOCK; ++other)
                smaller += static_cast<int>(keys[other] < keys[at]);
            removed_[smaller + equals[smaller]++] = unsorted[at];
        }
    }

    static constexpr int MEAN_REMOVED = 7;
    static constexpr int LONGEST_STRING = 10;
    static constexpr double NEW_VAN_CHANCE = 0.03;
    static constexpr double RELOCATION_CHANCE = 0.06;
    static constexpr int SORT_BLOCK = 16;
    static constexpr int MOST_REMOVED = 64;

    const Solution& solution_;
    const Problem& problem_;
    Vans& vans_;
    const std::vector<int>& satellites_;
    Random& random_;
    std::vector<int> removed_;
    int first_slot_ = 0;
};

}  // namespace lrp2e
