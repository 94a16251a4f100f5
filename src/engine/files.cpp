#include "marzipan/files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/cancel.hpp"
#include "core/job.hpp"
#include "core/spelling.hpp"
#include "core/surface.hpp"
#include "engine/loading.hpp"
#include "engine/parts.hpp"
#include "graduate/exposures.hpp"
#include "io/csv.hpp"
#include "io/formats.hpp"
#include "io/hdf5/stored.hpp"
#include "io/input.hpp"
#include "io/text/text.hpp"
#include "io/text/text_file.hpp"
#include "lifetable/rates.hpp"
#include "marzipan/error.hpp"
#include "report/report.hpp"

namespace marzipan {
namespace {

namespace fs = std::filesystem;
using Paths = std::vector<fs::path>;

// The rules draw on ages and years outside the window, so all are read.
Input read_with_rules(const io::Sources& sources, const ReadOptions& wanted, bool default_sexes) {
  const auto has = [&](ExposureRule rule) { return std::ranges::count(wanted.exposure, rule) > 0; };
  ReadOptions widened = wanted;
  if (!wanted.exposure.empty()) widened.ages = widened.years = std::nullopt;
  if (has(ExposureRule::survivor_ratio)) widened.needs_rates = false;
  Input input = io::read_input(sources, widened);
  if (default_sexes) engine::keep_default_sexes(input.surfaces);
  if (wanted.exposure.empty()) return input;
  for (Surface& surface : input.surfaces) {
    if (has(ExposureRule::survivor_ratio)) surface = graduation::survivor_ratio_exposure(surface);
    surface = window(surface, surface.grid.ages, wanted.years);
    if (has(ExposureRule::census)) surface = graduation::census_exposure(surface);
    if (has(ExposureRule::pooled)) surface = graduation::pool_years(surface);
    if (wanted.ages) surface = window(surface, wanted.ages);
  }
  return input;
}

Dataset load_data(const io::Sources& sources, const ReadOptions& options, bool default_sexes,
                  Spelling spelling) {
  Input input = read_with_rules(sources, options, default_sexes && options.sexes.empty());
  Dataset data = dataset_of(std::move(input.surfaces));
  data.files = input.files;
  data.notes = input.notes;
  data.fits_open_age = options.ages.has_value();
  data.input_warnings = input.warnings;
  data.layout = input.layout;
  for (auto* lines : {&data.notes, &data.input_warnings, &data.layout}) respell(*lines, spelling);
  return data;
}

void keep_wanted_cases(Dataset& study, const ReadOptions& wanted, const fs::path& path) {
  std::erase_if(study.parts, [&](const Part& part) {
    const Surface& each = part.surface;
    return !(wanted.sexes.empty() || std::ranges::count(wanted.sexes, each.sex) > 0) ||
           !io::same_ignoring_case(wanted.population.value_or(each.population), each.population) ||
           wanted.ages.value_or(each.grid.ages) != each.grid.ages ||
           wanted.years.value_or(each.grid.years) != each.grid.years;
  });
  if (!study.parts.empty()) return;
  throw InputError(
      fmt::format("{}: no case of this study has that population, sex and window; its "
                  "table of scores lists them",
                  path.string()));
}

std::string kind_of(const io::Source& source) {
  if (source.dataset != nullptr) return source.dataset->kind;
  return source.is_file() ? io::read_heading(source.path).kind : "cube";
}

Dataset load_whole(const io::Source& source, const ReadOptions& options, Spelling spelling) {
  const fs::path& path = source.path;
  if (std::error_code absent; source.is_file() && !fs::exists(path, absent))
    throw InputError(fmt::format("{}: there is no such file; check the name", path.string()));
  if (kind_of(source) == "cube") return load_data({source}, options, false, spelling);
  io::Selection selection(options);
  Dataset result = source.is_file() ? io::read_hdf5(path, options, selection) : *source.dataset;
  result.fits_open_age = options.ages.has_value();
  result.notes = result.input_warnings = {};
  if (result.kind == "study" || result.kind == "predictions") {
    keep_wanted_cases(result, options, path);
  } else if (!source.is_file()) {
    result.parts = io::wanted_parts(result, options, selection);
  }
  if (result.parts.empty()) selection.fail_as_empty();
  return result;
}

bool is_stored(const io::Source& source) {
  return source.dataset != nullptr || (source.is_file() && io::is_hdf5(source.path));
}

bool is_fit(const io::Source& source, const ReadOptions& options) {
  if (!is_stored(source))
    return !options.columns.contains("rate") && io::has_column(source, "fitted_rate", options);
  const std::string kind = kind_of(source);
  return kind == "fit" || kind == "graduation" || kind == "forecast";
}

// Only the columns that a life table or a basis needs, each read as plain values.
Dataset load_fit_from_csv(const io::Source& source, ReadOptions options) {
  options.holds = {Measure::value};
  options.rates_per = std::nullopt;
  const auto read_column = [&](const std::string& name) {
    options.columns["value"] = name;
    return io::read_input({source}, options).surfaces;
  };
  Dataset fit = dataset_of(read_column("fitted_rate"));
  if (source.is_file()) fit.files = {source.path};
  for (Part& part : fit.parts)
    part.columns = {{"fitted_rate", std::exchange(part.surface.value, {})}};
  const auto take = [&](const char* name, std::vector<double> Surface::*measure) {
    if (!io::has_column(source, name, options)) return;
    const std::vector<Surface> surfaces = read_column(name);
    for (std::size_t k = 0; k < surfaces.size(); ++k) {
      if (measure == nullptr) fit.parts[k].columns.push_back({name, surfaces[k].value});
      if (measure != nullptr) fit.parts[k].surface.*measure = surfaces[k].value;
    }
  };
  for (const char* name : {"log_smooth", "period_effect", lifetable::kOpenRate})
    take(name, nullptr);
  take("deaths", &Surface::deaths);
  take("exposure", &Surface::exposure);
  take("crude_rate", &Surface::rate);
  if (io::has_column(source, "log_lower", options)) {
    fit.notes.emplace_back(
        "a fit in CSV lacks the deaths that intervals are drawn from; for those, save it as .h5");
  }
  return fit;
}

// So that the tables of one sex are the same whether or not the other is asked for.
void add_other_sex_deaths(const io::Sources& sources, ReadOptions options, Dataset& data) {
  const bool has_female = std::ranges::count(options.sexes, Sex::female) > 0;
  if (has_female == (std::ranges::count(options.sexes, Sex::male) > 0)) return;
  options.sexes = {has_female ? Sex::male : Sex::female};
  Dataset others;
  try {
    others = dataset_of(read_with_rules(sources, options, false).surfaces);
  } catch (const InputError&) {
    return;  // the input has no other sex that can be used
  }
  for (Part& part : data.parts) {
    const Part* other = engine::other_sex(others, part.surface);
    part.columns.push_back({lifetable::kOtherSexDeaths,
                            other != nullptr ? other->surface.deaths : part.surface.deaths});
  }
}

}  // namespace

Input read(const Paths& paths, const ReadOptions& options) {
  Input input = run_job(
      {}, [&](const Execution&) { return read_with_rules(io::sources_at(paths), options, false); });
  for (auto* lines : {&input.notes, &input.warnings, &input.layout})
    respell(*lines, Spelling::flags);
  return input;
}

Dataset engine::load(const io::Sources& sources, const ReadOptions& options,
                     const Context& context) {
  return run_job(context, [&](const Execution&) {
    return load_data(sources, options, options.needs_rates, context.spelling);
  });
}

Dataset engine::load_result(const io::Source& source, const ReadOptions& options,
                            const Context& context) {
  return run_job(context,
                 [&](const Execution&) { return load_whole(source, options, context.spelling); });
}

Dataset engine::load_rates(const io::Sources& sources, const ReadOptions& options,
                           const Context& context) {
  return run_job(context, [&](const Execution&) {
    const io::PipeMemory pipes;
    if (std::ranges::none_of(sources, [&](const auto& each) { return is_fit(each, options); })) {
      Dataset data = load_data(sources, options, options.needs_rates, context.spelling);
      add_other_sex_deaths(sources, options, data);
      return data;
    }
    if (sources.size() > 1 || !options.exposure.empty())
      throw InputError("a fit or a graduation must be the only input, with no [[exposure]]");
    const io::Source& source = sources.front();
    Dataset fit = is_stored(source) ? load_whole(source, options, context.spelling)
                                    : load_fit_from_csv(source, options);
    if (source.dataset == nullptr) {
      fit.notes.insert(fit.notes.begin(),
                       source.path.string() +
                           (fit.kind == "forecast" ? " is a forecast" : " is a fit") +
                           ", so its fitted rates are used");
    }
    return fit;
  });
}

Dataset engine::load_past(const io::Sources& sources, const ReadOptions& options,
                          const Context& context) {
  return run_job(context, [&](const Execution&) {
    const std::string kind =
        sources.size() == 1 && is_stored(sources[0]) ? kind_of(sources[0]) : "";
    return kind == "fit" || kind == "forecast"
               ? load_whole(sources[0], options, context.spelling)
               : load_data(sources, options, true, context.spelling);
  });
}

Dataset load(const Paths& paths, const ReadOptions& options, const Context& context) {
  return engine::load(io::sources_at(paths), options, context);
}

Dataset load_result(const fs::path& path, const ReadOptions& options, const Context& context) {
  return engine::load_result({path}, options, context);
}

Dataset load_rates(const Paths& paths, const ReadOptions& options, const Context& context) {
  return engine::load_rates(io::sources_at(paths), options, context);
}

void write(const Dataset& dataset, const fs::path& path, const Context& context) {
  supervise(context, [&](const Execution&) {
    using enum io::Format;
    const bool is_of_study = dataset.kind == "study" || dataset.kind == "predictions";
    const io::Format format = io::check_output(
        path, dataset.files,
        dataset.kind == "predictions" ? io::Formats{csv} : io::Formats{csv, hdf5, html});
    if (dataset.parts.empty()) throw InputError("the dataset has no parts, so nothing to write");
    for (const Part& part : dataset.parts) {
      if (!is_of_study) check_arrays(part.surface);
    }
    io::OutputFile file(path);
    if (format == csv) io::write_csv(file, dataset);
    if (format == hdf5) io::write_hdf5(file, dataset);
    if (format == html) file.write(report::html_of(dataset));
    stop_if_cancelled();
    file.commit();
  });
}

}  // namespace marzipan
