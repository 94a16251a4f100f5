#pragma once

#include <Eigen/Core>

#include "graduate/table.hpp"

namespace marzipan::graduation {

// The standard error of each of a curve's log rates, from the information in Poisson deaths.
// `gradient` is that of the log rate by the parameters, with a row for each age of the table.
std::vector<double> log_errors(const Table& table, const std::vector<double>& rates,
                               const Eigen::MatrixXd& gradient);

}  // namespace marzipan::graduation
