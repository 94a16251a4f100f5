// Usage: example [INPUT]     an HMD country folder or a CSV file

#include <iostream>
#include <marzipan/marzipan.hpp>

int main(int argc, char** argv) try {
  const auto data = marzipan::load({argc > 1 ? argv[1] : "data/denmark.csv"},
                                   {.sexes = {marzipan::Sex::female}, .years = {{1993, 2006}}});
  const auto fit = marzipan::smooth(data, {.method = "adaptive"});
  const auto tables = marzipan::life_tables(fit);  // the intervals come from the fit itself
  for (const auto& line : marzipan::summary(tables)) std::cout << line << '\n';
  for (const auto& warning : marzipan::warnings(fit)) std::cerr << warning << '\n';

  marzipan::write(tables, "life.csv");
  marzipan::write(fit, "fit.html");
  marzipan::write(fit, "fit.h5");
} catch (const marzipan::InputError& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
