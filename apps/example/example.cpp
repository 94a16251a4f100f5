#include <iostream>
#include <marzipan/read.hpp>
#include <marzipan/smooth.hpp>

int main(int argc, char** argv) {
  const marzipan::Input input = marzipan::read({argc > 1 ? argv[1] : "data/denmark.csv"});
  const auto surface = marzipan::window(input.surfaces.front(), {{60, 89}}, {{1993, 2012}});
  const marzipan::Fit fit = marzipan::smooth(surface);
  std::cout << "Log rate at 80 in 2000: " << fit.log_fitted[surface.grid.cell(80, 2000)] << '\n';
}
