// marzipan._engine: the functions of host/host.hpp. Numbers cross as the bytes of doubles, so that
// one build serves every version of NumPy.

#include <pybind11/pybind11.h>

#include <cstring>
#include <system_error>
#include <utility>

#include "host/host.hpp"
#include "marzipan/error.hpp"
#include "marzipan/version.hpp"

namespace py = pybind11;

namespace marzipan::python {
namespace {

// A message may quote a file that is not in UTF-8.
py::str text_of(std::string_view bytes) {
  return py::bytes(bytes.data(), bytes.size()).attr("decode")("utf-8", "replace");
}

py::list texts_of(const std::vector<std::string>& all) {
  py::list texts;
  for (const std::string& each : all) texts.append(text_of(each));
  return texts;
}

Column column_from(py::handle given) {
  const py::object bytes = given.attr("values");
  const auto values = bytes.cast<std::string_view>();
  Column column{given.attr("name").cast<std::string>(),
                std::vector<double>(values.size() / sizeof(double))};
  if (!column.values.empty())
    std::memcpy(column.values.data(), values.data(), column.values.size() * sizeof(double));
  for (const py::handle label : given.attr("labels"))
    column.labels.push_back(label.cast<std::string>());
  return column;
}

host::Input input_from(py::handle given) {
  host::Input input{.name = given.attr("name").cast<std::string>(),
                    .result = given.attr("result").cast<std::string>(),
                    .option = given.attr("option").cast<std::string>()};
  for (const py::handle column : given.attr("frame")) input.frame.push_back(column_from(column));
  return input;
}

host::Outcome run_without_gil(const host::Call& call, const Context& context) {
  const py::gil_scoped_release released;
  return host::run(call, context);
}

// `watch` is told the latest stage, and the share done, twenty times a second. An exception from
// it, or from a signal's handler, stops the job and reaches the caller.
py::tuple run(const std::string& job, const py::list& inputs, const std::string& options,
              const py::function& watch) {
  host::Call call{.job = job, .options = options, .first_row = 0};
  for (const py::handle input : inputs) call.inputs.push_back(input_from(input));

  std::string stage;
  double done = 0;
  Context context;
  context.progress = [&](std::string_view activity, double share) {
    stage = activity;
    done = share;
  };
  context.cancelled = [&] {
    const py::gil_scoped_acquire held;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    watch(text_of(stage), done);
    return false;
  };
  const host::Outcome outcome = run_without_gil(call, context);
  return py::make_tuple(py::bytes(outcome.result), text_of(outcome.text), texts_of(outcome.notes),
                        texts_of(outcome.warnings));
}

py::list frame_of(std::string_view result, bool with_data) {
  py::list columns;
  for (const Column& column : host::frame_of(result, with_data)) {
    const py::bytes values(reinterpret_cast<const char*>(column.values.data()),
                           column.values.size() * sizeof(double));
    columns.append(
        py::make_tuple(text_of(column.name), values, column.is_whole, texts_of(column.labels)));
  }
  return columns;
}

void raise(const py::object& error) { PyErr_SetObject(py::type::of(error).ptr(), error.ptr()); }

void translate(std::exception_ptr failure) {
  try {
    std::rethrow_exception(std::move(failure));
  } catch (const InputError& error) {
    raise(py::module_::import("marzipan._messages").attr("refusal")(text_of(error.what())));
  } catch (const std::system_error& error) {
    raise(py::handle(PyExc_OSError)(error.code().value(), text_of(error.what())));
  }
}

}  // namespace
}  // namespace marzipan::python

PYBIND11_MODULE(_engine, module) {
  using namespace marzipan;
  py::register_local_exception_translator(python::translate);
  module.def("run", python::run);
  module.def("describe", host::describe);
  module.def("frame_of", python::frame_of);
  module.def("declarations", host::declarations);
  module.def("version", version);
}
