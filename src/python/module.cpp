#include "engine/simulation.h"
#include "python/bindings.h"
#include "scene/fault.h"

NB_MODULE(_core, module) {    // NOLINT
  using namespace crowdtide;  // NOLINT(google-build-using-namespace)
  namespace nb = nanobind;

  module.attr("version") = CROWDTIDE_VERSION;
  const nb::exception<InputError> input_error(module, "InputError", PyExc_ValueError);
  nb::enum_<BackendChoice>(module, "Backend")
      .value("auto", BackendChoice::automatic)
      .value("cuda", BackendChoice::cuda)
      .value("cpu", BackendChoice::cpu);

  python::bind_scene(module);
  python::bind_simulation(module);
  python::bind_run(module);
  python::bind_ensemble(module);
}
