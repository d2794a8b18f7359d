#include "race_search/task.hpp"

#include <numeric>

#include "race_search/crossover.hpp"
#include "race_search/layout.hpp"
#include "race_search/trucks.hpp"

namespace lrp2e {
namespace {

struct Recipe {
    const char* name;
    double heat;  // the starting temperature, in typical legs
};

// By origin.
constexpr std::array<Recipe, 6> RECIPES = {{{"survey", 0.5},
                                            {"lead", 0.5},
                                            {"redesign", 0.5},
                                            {"reheat", 0.9},
                                            {"crossover", 0.3},
                                            {"repair", 0.5}}};
constexpr double COLDEST = 0.02;
constexpr int FRESH_LAYOUT_UP_TO = 250;  // customers

}  // namespace

ExactWeights usual_weights(const Problem& problem) {
    ExactWeights weights = starting_weights(problem);
    for (double& weight : weights) weight /= 6;
    return weights;
}

Terrain::Terrain(const Problem& problem) : problem(problem), districts(problem) {
    const Level& second = problem.levels[SECOND];
    Distance total = 0;
    for (int customer = 0; customer < problem.customer_count() && problem.neighbour_count > 0; ++customer) {
        const int neighbour = problem.neighbours(customer)[std::min(5, problem.neighbour_count) - 1];
        total += std::min(second.distance(customer, neighbour), second.metric.longest());
    }
    const double share =
        static_cast<double>(total) / static_cast<double>(problem.customer_count() * second.mean_distance);
    typical_leg = static_cast<double>(problem.mean_travel_cost) * std::max(share, 0.005);
}

Worker::Worker(const Terrain& terrain, const Budget& budget, const Observer& observer)
    : terrain_(terrain),
      problem_(terrain.problem),
      budget_(budget),
      observer_(observer),
      heaviest_(heaviest_weights(problem_)),
      solution_(problem_),
      estimator_(problem_, terrain.districts),
      three_opt_(budget) {}

void Worker::run(Task& task) {
    if (task.allowed > 0 && !budget_.expired()) attempt(task);
    if (task.child || !task.must_yield) return;
    // Out of time before the first iteration. This plan does not depend on how far the attempt got.
    Random random(task.seed);
    lay_out(solution_, random_design(problem_, random), estimator_, scratch_);
    polish_trucks(solution_, three_opt_, scratch_);
    task.leads.clear();
    task.child = std::make_shared<Member>(solution_, usual_weights(problem_));
}

void Worker::attempt(Task& task) {
    Random random(task.seed);
    ExactWeights weights = inherited_weights(task);
    const Design design = choose_design(task, random);
    if (budget_.expired()) return;
    Course course{{},
                  prepare(task, design, whole_weights(weights, heaviest_), random),
                  task.iterations,
                  task.allowed,
                  RECIPES[static_cast<int>(task.origin)].heat * terrain_.typical_leg,
                  COLDEST * terrain_.typical_leg};
    satellites_of(design, course.satellites);
    task.done = anneal(solution_, course, weights, random, budget_, watcher(task));
    if (task.done == 0) return;
    polish_trucks(solution_, three_opt_, scratch_);
    task.design_key = design_key(design);
    task.child = std::make_shared<Member>(solution_, weights);
}

ExactWeights Worker::inherited_weights(const Task& task) const {
    const ExactWeights usual = usual_weights(problem_);
    if (!task.parent) return usual;
    ExactWeights weights = task.parent->weights;
    for (int kind = 0; kind < KIND_COUNT && task.parent->rank.first == 0; ++kind)
        weights[kind] = std::clamp(weights[kind], usual[kind] / 10, usual[kind] * 2);
    if (task.origin == Origin::LEAD || task.origin == Origin::REDESIGN) weights[SITE_LOAD] = usual[SITE_LOAD];
    return weights;
}

Design Worker::choose_design(Task& task, Random& random) {
    if (task.origin == Origin::LEAD) return task.design;
    const bool wide = task.origin == Origin::SURVEY;
    if (!wide && task.origin != Origin::REDESIGN) return task.parent->design;
    const Design start = !wide                 ? task.parent->design
                         : task.design.empty() ? random_design(problem_, random)
                                               : task.design;
    // The survey gets about as long as the anneal that follows it, or a share of that.
    std::vector<int> satellites;
    satellites_of(start, satellites);
    const Count step_work = Count{terrain_.districts.count()} * size_of(satellites) + 100;
    const Count work = std::min<Count>(task.iterations * (wide ? 1000 : 150), 10'000'000);
    const auto most = static_cast<int>(
        std::min(work / step_work, Count{wide ? 200 : 10} * problem_.levels[SECOND].depot_count()));
    const int steps = wide ? most : random.between(1, 1 + most);
    return survey(problem_, estimator_, start, steps, task.tried, task.leads, random, budget_);
}

std::vector<int> Worker::prepare(const Task& task, const Design& design, const Weights& weights,
                                 Random& random) {
    const int customers = problem_.customer_count();
    const bool new_design = task.origin == Origin::LEAD || task.origin == Origin::REDESIGN;
    std::vector<int> focus;
    if (task.origin == Origin::SURVEY ||
        (new_design && customers <= FRESH_LAYOUT_UP_TO && random.chance(0.5))) {
        lay_out(solution_, design, estimator_, scratch_);
        focus.resize(customers);
        std::iota(focus.begin(), focus.end(), 0);
    } else if (new_design) {
        focus = adapt(solution_, task.parent->plan, design, estimator_);
    } else {
        solution_.reset(task.parent->plan);
    }
    if (task.origin == Origin::CROSSOVER) {
        std::vector<int> satellites;
        satellites_of(design, satellites);
        const int centre = random.below(customers);
        const std::vector<int> around =
            region(problem_, centre, random.between(1 + task.region_size / 4, task.region_size));
        focus = transplant(solution_, task.donor->plan, around, satellites, weights, scratch_);
    }
    if (!focus.empty()) return focus;
    const std::vector<int> troubled =
        troubled_customers(solution_, std::vector<bool>(problem_.levels[SECOND].depot_count()));
    return region(problem_, troubled.empty() ? random.below(customers) : random.choice(troubled),
                  task.region_size);
}

Watcher Worker::watcher(const Task& task) const {
    if (!observer_) return {};
    return [this, &task](Count done, bool accepted, double temperature, const Weights& weights) {
        const Evaluation now = solution_.evaluation();
        Step step{task.first_iteration + done,
                  RECIPES[static_cast<int>(task.origin)].name,
                  accepted,
                  solution_.plan(),
                  now.cost(),
                  now.feasible(),
                  task.best_cost.value_or(now.cost()),
                  {}};
        step.details = {{"task", task.number}, {"temperature", temperature}};
        for (int kind = 0; kind < SITES; ++kind)
            step.details.emplace_back(std::string(KINDS[kind]) + "_weight", weights[kind]);
        observer_(step);
    };
}

}  // namespace lrp2e
