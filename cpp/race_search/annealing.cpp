#include "race_search/annealing.hpp"

#include "race_search/draft.hpp"
#include "race_search/editor.hpp"
#include "race_search/ruin.hpp"

namespace lrp2e {
namespace {

constexpr int COOLING_STEPS = 64;
constexpr int COLD_FROM = 40;
constexpr double BROKEN_SHARE = 0.35;
constexpr double ADAPTATION = 0.2;
constexpr double URGENT_RISE = 0.08;
constexpr Count ITERATIONS_PER_CLOCK_CHECK = 32;

// The best plan, kept by copying only the vans that have changed since the last one.
class Snapshot {
public:
    explicit Snapshot(const Solution& solution) : solution_(solution) {
        for (int slot = 0; slot < solution.slot_count(SECOND); ++slot) mark(slot);
    }

    void mark(int slot) {
        if (slot >= size_of(vans_)) {
            vans_.resize(slot + 1);
            is_stale_.resize(slot + 1);
        }
        if (std::exchange(is_stale_[slot], 1) == 0) stale_.push_back(slot);
    }

    void take() {
        for (const int slot : stale_) {
            solution_.tour(SECOND, slot).copy_to(vans_[slot]);
            is_stale_[slot] = 0;
        }
        stale_.clear();
    }

    Plan plan() const {
        Plan plan = solution_.plan();
        plan[SECOND] = vans_;
        return plan;
    }

private:
    const Solution& solution_;
    std::vector<Route> vans_;
    std::vector<std::uint8_t> is_stale_;
    std::vector<int> stale_;
};

template <class Vans>
[[gnu::flatten]] bool iterate(RuinAndRecreate<Vans>& mover, Vans& vans, int centre, Cost tolerance) {
    const bool accepted = mover.ruin_and_recreate(centre, vans.running_cost() + tolerance);
    if (!accepted) vans.reject();
    return accepted;
}

template <class Vans>
Count anneal_with(Solution& solution, const Course& course, ExactWeights& exact, Random& random,
                  const Budget& budget, const Watcher& watcher) {
    const Weights heaviest = heaviest_weights(solution.problem());
    const ExactWeights starting = starting_weights(solution.problem());
    Weights weights = whole_weights(exact, heaviest);
    Vans vans(solution, course.satellites, weights);
    RuinAndRecreate<Vans> mover(solution, vans, course.satellites, random);
    Snapshot snapshot(solution);
    Rank best = WORST_RANK;
    double cooling = course.coldest / course.hottest;
    for (int steps = 1; steps < COOLING_STEPS; steps *= 2) cooling = std::sqrt(cooling);
    double temperature = course.hottest;
    Evaluation current = solution.evaluation();

    Count done = 0;
    for (int step = 1; step <= COOLING_STEPS; ++step, temperature *= cooling) {
        const Count begin = done;
        const Count end = std::min(course.allowed, course.iterations * step / COOLING_STEPS);
        std::array<Count, KIND_COUNT> broken{};
        for (; done < end && (done % ITERATIONS_PER_CLOCK_CHECK != 0 || !budget.expired()); ++done) {
            const Cost tolerance = static_cast<Cost>(
                std::min(temperature * random.exponential(), static_cast<double>(MAX_TOTAL_COST)));
            const bool accepted = iterate(mover, vans, random.choice(course.focus), tolerance);
            if (accepted) {
                vans.accept();
                for (const int slot : solution.changed(SECOND)) snapshot.mark(slot);
                solution.commit();
                current = solution.evaluation();
            }
            assert(solution.is_consistent());
            if (step > COLD_FROM && (accepted || best == WORST_RANK) && current.rank(heaviest) < best) {
                best = current.rank(heaviest);
                snapshot.take();
            }
            for (int kind = 0; kind < SITES; ++kind)
                broken[kind] += static_cast<int>(current.excess[kind] > 0);
            if (watcher) watcher(done + 1, accepted, temperature, weights);
        }
        if (done < course.iterations * step / COOLING_STEPS) break;
        if (done == begin) continue;

        const bool urgent = step > COLD_FROM && best.first > 0;
        for (int kind = 0; kind < SITES; ++kind) {
            const double share = static_cast<double>(broken[kind]) / static_cast<double>(done - begin);
            const double change = urgent ? 1 + URGENT_RISE * share : 1 + ADAPTATION * (share - BROKEN_SHARE);
            exact[kind] = std::clamp(exact[kind] * change, starting[kind] / 1000,
                                     std::max(starting[kind], static_cast<double>(heaviest[kind])));
        }
        weights = whole_weights(exact, heaviest);
        vans.refresh();
    }
    if (best != WORST_RANK) solution.reset(snapshot.plan());
    return done;
}

}  // namespace

Count anneal(Solution& solution, const Course& course, ExactWeights& weights, Random& random,
             const Budget& budget, const Watcher& watcher) {
    const auto run = Draft::suits(solution.problem()) ? anneal_with<Draft> : anneal_with<Editor>;
    return run(solution, course, weights, random, budget, watcher);
}

}  // namespace lrp2e
