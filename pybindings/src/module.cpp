#include "bindings.hpp"

PYBIND11_MODULE(_core, module) {
    module.doc() = "The C++ engine. Private: use lrp2e.solve.";
    lrp2e::bindings::bind_problem(module);
    lrp2e::bindings::bind_searches(module);
    lrp2e::bindings::bind_steps(module);
}
