// eddy2d._core, which only eddy2d/_server.py loads.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "python/job.h"
#include "system/blas_kernels.h"
#include "system/heap.h"

namespace eddy2d {
namespace {

void run_job(const std::string& case_file, const std::string& folder,
             const std::vector<std::pair<std::string, std::string>>& parameters,
             std::optional<double> tolerance, const std::vector<std::string>& results, bool allow_commands,
             int threads, std::optional<bool> fields) {
  using enum PythonJob::KeptFields;
  PythonJob job{case_file,
                {{}, tolerance, allow_commands, results},
                threads,
                !fields   ? pictured
                : *fields ? all
                          : nothing,
                folder};
  for (const auto& [name, value] : parameters) job.overrides.settings.push_back({name, value});
  keep_freed_memory();
  job.run();
}

}  // namespace
}  // namespace eddy2d

PYBIND11_MODULE(_core, module) {
  using pybind11::arg;
  eddy2d::choose_blas_kernels();
  const pybind11::object bad_input = pybind11::register_exception<eddy2d::InputError>(module, "InputError");
  module.def("run", &eddy2d::run_job, arg("case_file"), arg("folder"), arg("parameters"), arg("tolerance"),
             arg("results"), arg("allow_commands"), arg("threads"), arg("fields"));
}
