// mobiq._native, which _native.pyi describes. Arrays cross as buffers, so any NumPy serves.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "background_run.hpp"
#include "cli/commands/commands.hpp"
#include "cli/commands/point_list.hpp"
#include "cli/program.hpp"
#include "cli/settings/inputs.hpp"
#include "cli/terminal/printing.hpp"
#include "core/input/option_names.hpp"
#include "core/require.hpp"
#include "driver/build_info.hpp"
#include "driver/run_options.hpp"
#include "mpi_calls.hpp"
#include "report/page.hpp"
#include "store/json.hpp"

namespace mobiq::python {
namespace {

namespace py = pybind11;
using WithoutLock = py::call_guard<py::gil_scoped_release>;

/// A file's name need not be UTF-8.
py::str python_text(std::string_view text) {
  return py::reinterpret_steal<py::str>(
      PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "backslashreplace"));
}

py::str reworded(std::string_view message) {
  return python_text(with_keywords(message, [](std::string_view name) {
    return find_run_option(name) != nullptr || name == "exponent";
  }));
}

template <class Number>
py::bytearray bytes_of(const std::vector<Number>& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)};
}

/// Copies an array of doubles, with a row for each node.
void copy_values(const py::buffer_info& from, const Values& to) {
  require(from.format == "d" && from.ndim == 2 && std::cmp_equal(from.shape[0], to.size()) &&
              std::cmp_equal(from.shape[1], to.columns()),
          "the function's values do not fit its nodes and outputs");
  for (std::size_t k = 0; k < to.columns(); ++k) {
    const char* place = static_cast<const char*>(from.ptr) + static_cast<long>(k) * from.strides[1];
    for (double& value : to[k]) {
      std::memcpy(&value, place, sizeof value);
      place += from.strides[0];
    }
  }
}

void translate_error(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(std::move(thrown));
  } catch (const Error&) {
    const Failure failure = Failure::current();
    constexpr std::array kinds{"InputError", "ModelError", "MachineError"};
    const py::object kind =
        py::module_::import("mobiq.errors").attr(kinds.at(static_cast<std::size_t>(failure.kind)));
    PyErr_SetObject(kind.ptr(), reworded(failure.message).ptr());
  }
}

std::shared_ptr<Team> team_of(std::optional<std::pair<std::int64_t, bool>> communicator) {
  if (!communicator) return nullptr;
  const auto [handle, is_open_mpi] = *communicator;
  require(load_mpi().is_open_mpi == is_open_mpi,
          "mpi4py and mobiq were built with different MPIs; install both from source with one");
  return load_mpi().team_of(handle);
}

void bind_calls(py::module_& module) {
  py::class_<KeptNodes>(module, "Nodes", py::buffer_protocol()).def_buffer([](KeptNodes& nodes) {
    constexpr bool is_read_only = true;
    return py::buffer_info(const_cast<double*>(nodes.data), {nodes.size, nodes.columns},
                           {sizeof(double), nodes.stride * sizeof(double)}, is_read_only);
  });
  py::class_<Call, std::shared_ptr<Call>>(module, "Call")
      .def("take_nodes", [](Call& call) { return std::exchange(call.nodes, {}); })
      .def_readonly("level", &Call::level)
      .def_readonly("outputs", &Call::outputs);
}

void bind_run(py::module_& module) {
  using Self = BackgroundRun;
  py::class_<Self>(module, "Run")
      .def(py::init([](Settings settings, std::vector<std::string> files, bool resumes,
                       std::optional<bool> takes_arrays,
                       std::optional<std::pair<std::int64_t, bool>> communicator) {
        const py::gil_scoped_release unlocked;
        return std::make_unique<Self>(RunRequest{
            {std::move(settings), std::move(files)}, resumes, takes_arrays, team_of(communicator)});
      }))
      .def(
          "take_call", [](Self& run, double seconds) { return run.calls().take(seconds); },
          WithoutLock())
      .def("set_values",
           [](Self& run, Call& call, const py::buffer& values) {
             const py::buffer_info array = values.request();
             run.calls().answer(call, [&] {
               if (call.values) copy_values(array, *call.values);
             });
           })
      .def("set_outputs",
           [](Self& run, Call& call, const std::vector<std::string>& names) {
             run.calls().answer(call, [&] { call.outputs = names; });
           })
      .def("set_failure",
           [](Self& run, Call& call, const std::string& message, bool is_misuse) {
             const Failure failure{is_misuse ? Failure::Kind::input : Failure::Kind::system,
                                   message};
             run.calls().answer(call, [&] { call.failure = failure; });
           })
      .def("finish", [](Self& run, Call& call) { run.calls().finish(call); })
      .def("close", [](Self& run) { run.calls().close(); })
      .def("is_closed", [](Self& run) { return run.calls().is_closed(); })
      .def("threads", &Self::threads)
      .def("take_text", [](Self& run) { return reworded(run.take_text()); })
      .def("interrupt", &Self::interrupt)
      .def("wait", &Self::wait, WithoutLock())
      .def("outcome", &Self::outcome);
}

void bind_record(py::module_& module) {
  using report::Run;
  py::class_<Run>(module, "Record")
      .def(py::init(&report::stored_run))
      .def("json", [](const Run& run) { return json_text(run.result, ResultDetail::whole); })
      .def("job", [](const Run& run) { return json_text(run.job); })
      .def("text", [](const Run& run) { return python_text(cli::result_text(run.result)); })
      .def("page",
           [](const Run& run) {
             return python_text(report::page({&run, 1}));
           })
      .def("samples", [](const Run& run) {
        const Samples& kept = run.samples;
        std::vector<int> roles;
        roles.reserve(kept.size());
        for (const SampleRole role : kept.roles) roles.push_back(static_cast<int>(role));
        return py::make_tuple(kept.variables, kept.outputs, bytes_of(kept.nodes),
                              bytes_of(kept.values), bytes_of(kept.weights), bytes_of(kept.levels),
                              roles);
      });
}

Approximation approximation_of(const py::object& function, const Settings& given) {
  const ApproximationOptions options =
      cli::approximation_options(cli::gather_settings({given, {}}));
  if (py::isinstance<py::str>(function))
    return Approximation(formula_model({function.cast<std::string>()}, 1), options);
  return Approximation(batch_model([&](Nodes nodes, Values values) {
                         copy_values(py::buffer(function(KeptNodes(nodes))).request(), values);
                       }),
                       options);
}

void bind_approximation(py::module_& module) {
  using Places = const std::vector<double>&;
  py::class_<Approximation>(module, "Approximation")
      .def(py::init(&approximation_of))
      .def_static("load", [](const std::string& path) { return Approximation::load(path); })
      .def("values", [](const Approximation& fit, Places x) { return bytes_of(fit(x)); })
      .def("error_at", &Approximation::error_at)
      .def("is_meaningful", &Approximation::is_meaningful)
      .def("range", &Approximation::range)
      .def("warnings", &Approximation::stored_warnings)
      .def("save", &Approximation::save);
}

py::tuple listed_points(const Settings& given) {
  cli::PointRows all;
  std::vector<std::string> warnings;
  cli::list_points(
      cli::gather_settings({given, {}}),
      [&](const std::string& warning) { warnings.push_back(warning); },
      [&](const cli::PointRows& rows) {
        if (PyErr_CheckSignals() != 0) throw py::error_already_set();
        all.width = rows.width;
        all.numbers.insert(all.numbers.end(), rows.numbers.begin(), rows.numbers.end());
        return true;
      });
  return py::make_tuple(bytes_of(all.numbers), all.width, warnings);
}

std::map<std::string, std::string> options_of(const std::string& name) {
  const std::map<std::string, cli::Command> commands{
      {"run", cli::run_command}, {"points", cli::points_command}, {"approx", cli::approx_command}};
  std::map<std::string, std::string> values;
  for (const Option& option : cli::options_of(commands.at(name)))
    values[option.name] = option.value;
  return values;
}

}  // namespace
}  // namespace mobiq::python

PYBIND11_MODULE(_native, module) {
  using namespace mobiq::python;
  py::register_local_exception_translator(translate_error);
  bind_calls(module);
  bind_record(module);
  bind_run(module);
  bind_approximation(module);
  module.def("points", listed_points);
  module.def("options_of", options_of);
  module.def("reworded", reworded);
  module.def("run_program", mobiq::cli::run_program);
  module.def("version", [] { return mobiq::build_info().at("version").at(0); });
}
