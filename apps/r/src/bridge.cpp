// Carries plain values between R and src/host. R leaves a function by longjmp, so every call of R
// that may do so goes through cpp11, which turns the jump into an exception and resumes it later.

#include <R_ext/Rdynload.h>

#include <algorithm>
#include <cmath>
#include <cpp11.hpp>
#include <cpp11/declarations.hpp>
#include <exception>
#include <vector>

#include "host/host.hpp"
#include "marzipan/error.hpp"

namespace marzipan {
namespace {

using namespace cpp11::literals;

// The bytes as they are: the R code has chosen their encoding.
std::vector<std::string> texts_of(SEXP value) {
  std::vector<std::string> texts;
  for (const cpp11::r_string text : cpp11::strings(value)) texts.emplace_back(CHAR(text));
  return texts;
}

std::string text_of(SEXP value) { return texts_of(value).at(0); }

std::string_view bytes_of(SEXP value) {
  const cpp11::raws bytes(value);  // which checks the type
  return {reinterpret_cast<const char*>(cpp11::safe[RAW](value)),
          static_cast<std::size_t>(bytes.size())};
}

cpp11::sexp raw_of(const std::string& bytes) {
  cpp11::sexp raw = cpp11::safe[Rf_allocVector](RAWSXP, static_cast<R_xlen_t>(bytes.size()));
  std::ranges::copy(bytes, RAW(raw));
  return raw;
}

Column column_of(const cpp11::list& column) {
  const cpp11::doubles values(column["values"]);
  const double* first = cpp11::safe[REAL](values);
  return {
      text_of(column["name"]), {first, first + values.size()}, false, texts_of(column["labels"])};
}

host::Input input_of(const cpp11::list& given) {
  host::Input input{.name = text_of(given["name"]),
                    .result = std::string(bytes_of(given["result"])),
                    .option = text_of(given["option"])};
  for (SEXP column : cpp11::list(given["frame"])) input.frame.push_back(column_of(column));
  return input;
}

// Lets R see an interrupt, and draw the progress, each time that the job asks whether to stop. A
// jump out of R is held until the job's threads have ended.
class Watch {
 public:
  explicit Watch(SEXP show) : show_(show) {}

  Context context() {
    return {.progress =
                [this](std::string_view stage, double done) {
                  stage_ = stage;
                  done_ = done;
                },
            .cancelled = [this] { return has_jumped(); }};
  }

  void resume_jump() const {
    if (jump_) std::rethrow_exception(jump_);
  }

 private:
  bool has_jumped() {
    if (jump_) return true;
    try {
      cpp11::check_user_interrupt();
      if (!stage_.empty()) show_(stage_, done_);
    } catch (...) {
      jump_ = std::current_exception();
    }
    return jump_ != nullptr;
  }

  cpp11::function show_;
  std::string stage_;
  double done_ = 0;
  std::exception_ptr jump_;
};

// A failure comes back as a value, of which the R code makes a condition.
template <class Work>
SEXP answer(const Work& work) {
  BEGIN_CPP11
  try {
    return work();
  } catch (const cpp11::unwind_exception&) {
    throw;
  } catch (const std::exception& error) {
    const bool is_of_input = dynamic_cast<const InputError*>(&error) != nullptr;
    return cpp11::writable::list({"error"_nm = error.what(), "is_of_input"_nm = is_of_input});
  }
  END_CPP11
}

SEXP run(SEXP job, SEXP inputs, SEXP options, SEXP show) {
  return answer([&] {
    host::Call call{.job = text_of(job), .options = text_of(options)};
    for (SEXP input : cpp11::list(inputs)) call.inputs.push_back(input_of(input));
    Watch watch(show);
    host::Outcome outcome;
    try {
      outcome = host::run(call, watch.context());
    } catch (...) {
      watch.resume_jump();
      throw;
    }
    watch.resume_jump();
    return cpp11::writable::list({"result"_nm = raw_of(outcome.result), "text"_nm = outcome.text,
                                  "notes"_nm = outcome.notes, "warnings"_nm = outcome.warnings});
  });
}

SEXP describe(SEXP result) {
  return answer(
      [&] { return cpp11::writable::list({"json"_nm = host::describe(bytes_of(result))}); });
}

SEXP frame(SEXP result, SEXP with_data) {
  return answer([&] {
    cpp11::writable::list columns;
    for (Column& column : host::frame_of(bytes_of(result), cpp11::as_cpp<bool>(with_data))) {
      std::ranges::replace_if(
          column.values, [](double x) { return std::isnan(x); }, NA_REAL);
      columns.push_back(
          cpp11::writable::list({"name"_nm = column.name, "values"_nm = column.values,
                                 "labels"_nm = column.labels, "is_whole"_nm = column.is_whole}));
    }
    return cpp11::writable::list({"columns"_nm = columns});
  });
}

SEXP declarations() {
  return answer([] { return cpp11::writable::list({"json"_nm = host::declarations()}); });
}

template <class... Arguments>
R_CallMethodDef routine(const char* name, SEXP (*function)(Arguments...)) {
  // By way of the one type of function that may be cast to any other.
  return {name, reinterpret_cast<DL_FUNC>(reinterpret_cast<void (*)()>(function)),
          sizeof...(Arguments)};
}

}  // namespace
}  // namespace marzipan

extern "C" void R_init_marzipan(DllInfo* library) {  // NOLINT(readability-identifier-naming)
  using namespace marzipan;
  const R_CallMethodDef routines[] = {routine("engine_run", run),
                                      routine("engine_describe", describe),
                                      routine("engine_frame", frame),
                                      routine("engine_declarations", declarations),
                                      {}};
  R_registerRoutines(library, nullptr, routines, nullptr, nullptr);
  R_useDynamicSymbols(library, FALSE);
}
