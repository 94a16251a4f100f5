// marzipan bias

#include "graduate/bias.hpp"

#include <fmt/core.h>

#include <memory>

#include "command.hpp"
#include "console.hpp"
#include "values.hpp"

namespace marzipan::cli {
namespace {

using graduate::ErrorLaw;
using Text = std::string_view;

constexpr auto kExamples = R"(  All five laws, as in Rieder's figures:
    marzipan bias
  A tenth of the errors six standard deviations too high:
    marzipan bias --law da --z 6 --sigma 0.375)";

constexpr std::initializer_list<ErrorLaw> kLaws{ErrorLaw::ds, ErrorLaw::ns, ErrorLaw::da,
                                                ErrorLaw::na, ErrorLaw::uniform};

struct Options {
  std::vector<ErrorLaw> laws = kLaws;
  std::vector<double> sizes{1, 2, 3, 4, 5, 6};
  std::vector<double> sigmas{0.375, 1};
  double radius = 0.1;
};

Exit run(const Options& options) {
  std::string table = "law,sigma,z,l2_var,l1_iqr\n";
  for (const ErrorLaw law : options.laws) {
    for (const double sigma : options.sigmas) {
      for (const double z : options.sizes) {
        const auto [l2_var, l1_iqr] = back_transformation_bias(law, z, sigma, options.radius);
        table += fmt::format("{},{},{},{},{}\n", to_string(law), sigma, z, l2_var, l1_iqr);
      }
    }
  }
  print_result(table);
  return Exit::done;
}

}  // namespace

Command bias_command() {
  const auto options = std::make_shared<Options>();
  const FlagGroup errors{
      "Errors",
      {{"--law", "NAME",
        "Outliers as points at -z and z (ds), a normal\nof spread z (ns), a "
        "point at z (da), a normal\nof mean z (na); or uniform (default: all)",
        [options](Text text) { options->laws = {parse_choice(text, kLaws)}; }, names_of(kLaws)},
       {"--z", "Z,...", "Default: 1 to 6",
        [options](Text text) { options->sizes = parse_numbers(text); }},
       {"--sigma", "S,...", "The errors' scale (default: 0.375,1)",
        [options](Text text) { options->sigmas = parse_numbers(text); }},
       {"--radius", "SHARE", "Of outliers (default: 0.1)",
        [options](Text text) { options->radius = parse_number(text); }}}};
  return {.name = "bias",
          .purpose = "The bias of a log-linear graduation, as CSV",
          .groups = {errors},
          .examples = kExamples,
          .run = [options] { return run(*options); }};
}

}  // namespace marzipan::cli
