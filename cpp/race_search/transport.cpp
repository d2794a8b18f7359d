#include "race_search/transport.hpp"

namespace lrp2e {
namespace {

constexpr Count MOST_WORK = 20'000'000;

}  // namespace

double Transport::solve(const std::vector<int>& satellites, const std::vector<double>& base_prices,
                        const std::vector<Outlet>& outlets, double cost, double bar) {
    outlets_ = &outlets;
    count_ = size_of(satellites);
    nodes_.assign(outlets.size(), {});
    costs_.resize(static_cast<std::size_t>(districts_.count()) * count_);
    for (int index = 0; index < count_; ++index) {
        const double* unit_costs = districts_.unit_costs(satellites[index]);
        for (int district = 0; district < districts_.count(); ++district)
            costs_[district * count_ + index] = unit_costs[district] + base_prices[index];
    }
    cost += assign_to_cheapest();
    for (int satellite = 0; satellite < count_; ++satellite) drain(satellite);
    handovers_.resize(static_cast<std::size_t>(count_) * count_);
    has_handovers_.assign(count_, 0);
    // With hundreds of satellites a rough answer in time is worth more than the exact one.
    Count paths = 1 + MOST_WORK / (Count{size_of(outlets)} * size_of(outlets));
    for (int source = 0; source < count_; ++source) {
        while (nodes_[source].waiting > 0 && cost <= bar && paths-- > 0) {
            find_path(source);
            cost += static_cast<double>(push(source)) * nodes_[source].toll;
        }
    }
    return cost;
}

double Transport::assign_to_cheapest() {
    if (size_of(parcels_) < count_) parcels_.resize(count_);
    for (int satellite = 0; satellite < count_; ++satellite) parcels_[satellite].clear();
    double total = 0;
    for (int district = 0; district < districts_.count(); ++district) {
        const Load demand = districts_.demands[district];
        const double* row = costs(district);
        double least = row[0];
        int home = 0;
        for (int index = 1; index < count_; ++index) {
            home = row[index] < least ? index : home;
            least = std::min(least, row[index]);
        }
        if (demand > 0) parcels_[home].push_back({district, demand});
        nodes_[home].waiting += demand;
        total += static_cast<double>(demand) * least;
    }
    return total;
}

void Transport::drain(int satellite) {
    const std::vector<Outlet>& outlets = *outlets_;
    const int root = size_of(outlets) - 1;
    Load load = nodes_[satellite].waiting;
    for (int node = satellite; node != root; node = outlets[node].parent)
        load = std::min(load, outlets[node].capacity - nodes_[node].flow);
    for (int node = satellite; node != root; node = outlets[node].parent) nodes_[node].flow += load;
    nodes_[satellite].waiting -= load;
}

void Transport::tabulate_handovers(int satellite) {
    Handover* row = &handovers_[static_cast<std::size_t>(satellite) * count_];
    const std::vector<Parcel>& parcels = parcels_[satellite];
    for (int other = 0; other < count_; ++other) {
        double least = HUGE_VAL;
        int cheapest = NONE;
        for (int parcel = 0; parcel < size_of(parcels); ++parcel) {
            const double* cost = costs(parcels[parcel].district);
            const double extra = cost[other] - cost[satellite];
            cheapest = extra < least ? parcel : cheapest;
            least = std::min(least, extra);
        }
        row[other] = {least, cheapest};
    }
    has_handovers_[satellite] = 1;
}

void Transport::find_path(int source) {
    const std::vector<Outlet>& outlets = *outlets_;
    const int root = size_of(outlets) - 1;
    for (Node& node : nodes_) {
        node.distance = HUGE_VAL;
        node.settled = false;
    }
    nodes_[source].distance = 0;
    for (int here = source; here != root;) {
        const Node& from = nodes_[here];
        nodes_[here].settled = true;
        const auto reach = [&](int there, double cost, int parcel) {
            Node& to = nodes_[there];
            const double distance = from.distance + std::max(0.0, cost + to.toll - from.toll);
            if (distance >= to.distance) return;
            to.distance = distance;
            to.previous = here;
            to.parcel = parcel;
        };
        if (from.flow < outlets[here].capacity) reach(outlets[here].parent, 0, NONE);
        if (here < count_) {
            if (has_handovers_[here] == 0) tabulate_handovers(here);
            const Handover* row = &handovers_[static_cast<std::size_t>(here) * count_];
            for (int other = 0; other < count_; ++other) reach(other, row[other].cost, row[other].parcel);
        } else {
            for (int child = 0; child < here; ++child) {
                if (outlets[child].parent == here && nodes_[child].flow > 0) reach(child, 0, NONE);
            }
        }
        // Of equally near nodes the last, which is nearer the root.
        double nearest = HUGE_VAL;
        for (int node = 0; node <= root; ++node) {
            const double distance = nodes_[node].settled ? HUGE_VAL : nodes_[node].distance;
            here = distance <= nearest ? node : here;
            nearest = std::min(nearest, distance);
        }
    }
    for (Node& node : nodes_) node.toll += node.settled ? nodes_[root].distance - node.distance : 0;
}

Load Transport::push(int source) {
    const std::vector<Outlet>& outlets = *outlets_;
    const int root = size_of(outlets) - 1;
    Load load = nodes_[source].waiting;
    for (int to = root; to != source; to = nodes_[to].previous) {
        const int from = nodes_[to].previous;
        const int parcel = nodes_[to].parcel;
        load = std::min(load, parcel != NONE ? parcels_[from][parcel].load
                              : from < to    ? outlets[from].capacity - nodes_[from].flow
                                             : nodes_[to].flow);
    }
    // From the root backwards, a satellite gives a parcel away before it gets one.
    for (int to = root; to != source; to = nodes_[to].previous) {
        const int from = nodes_[to].previous;
        if (nodes_[to].parcel == NONE) {
            nodes_[std::min(from, to)].flow += from < to ? load : -load;
            continue;
        }
        const auto given = parcels_[from].begin() + nodes_[to].parcel;
        const int district = given->district;
        const auto held =
            std::find_if(parcels_[to].begin(), parcels_[to].end(),
                         [district](const Parcel& parcel) { return parcel.district == district; });
        if (held != parcels_[to].end()) {
            held->load += load;
        } else {
            parcels_[to].push_back({district, load});
            has_handovers_[to] = 0;
        }
        given->load -= load;
        if (given->load == 0) {
            parcels_[from].erase(given);
            has_handovers_[from] = 0;
        }
    }
    nodes_[source].waiting -= load;
    return load;
}

}  // namespace lrp2e
