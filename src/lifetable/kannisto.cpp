#include "lifetable/kannisto.hpp"

#include <algorithm>
#include <cmath>

namespace marzipan::lifetable {
namespace {

constexpr double kBaseAge = 80;
constexpr double kUsualSlope = 0.11;
constexpr double kSpreadOfSlopes = 0.03;
constexpr double kHighestRate = 0.95;

double logit(double rate) { return std::log(rate / (1 - rate)); }

// The age at which a curve has a group's rate. That is below its middle, as its numbers dwindle.
double typical_age(const AgeRate& count) {
  if (count.ages.size() == 1) return count.middle();
  const double kept = std::exp(kUsualSlope / 2 - std::min(count.rate, kHighestRate));
  double people = 0;
  double years = 0;
  for (int k = 0; k < count.ages.size(); ++k) {
    people += std::pow(kept, k);
    years += std::pow(kept, k) * (k + 0.5);
  }
  return count.ages.first + years / people;
}

}  // namespace

double Kannisto::rate_at(double age) const {
  return 1 / (1 + std::exp(-level_ - slope_ * (age - kBaseAge)));
}

double Kannisto::log_likelihood(std::span<const AgeRate> counts) const {
  double sum = 0;
  for (const AgeRate& count : counts) {
    const double rate = rate_at(typical_age(count));
    sum += count.deaths * std::log(rate) - count.exposure * rate;
  }
  return sum;
}

// One step of Fisher's scoring, under a normal prior for the slope. False once it has converged.
bool Kannisto::improve(std::span<const AgeRate> counts, double slope_precision) {
  std::array<double, 2> score{0, slope_precision * (kUsualSlope - slope_)};
  std::array<double, 3> information{1e-9, 0, 1e-9 + slope_precision};  // by power of the age
  for (const AgeRate& count : counts) {
    const double z = typical_age(count) - kBaseAge;
    const double rate = rate_at(kBaseAge + z);
    const double excess = (count.deaths - count.exposure * rate) * (1 - rate);
    const double weight = count.exposure * rate * (1 - rate) * (1 - rate);
    score = {score[0] + excess, score[1] + excess * z};
    information = {information[0] + weight, information[1] + weight * z,
                   information[2] + weight * z * z};
  }
  const double mean_z = information[1] / information[0];
  const double slope_information = std::max(information[2] - mean_z * information[1], 1e-9);
  centre_ = kBaseAge + mean_z;
  level_error_ = 1 / std::sqrt(information[0]);
  slope_error_ = 1 / std::sqrt(slope_information);

  const double slope_step = std::max((score[1] - mean_z * score[0]) / slope_information, -slope_);
  const double level_step = score[0] / information[0] - mean_z * slope_step;
  const auto merit = [&](const Kannisto& curve) {
    return curve.log_likelihood(counts) -
           slope_precision * std::pow(curve.slope_ - kUsualSlope, 2) / 2;
  };
  const double before = merit(*this);
  const double size = std::abs(level_step) + 30 * std::abs(slope_step);
  for (double share = std::min(1.0, 2 / size); share * size > 1e-9; share /= 2) {
    Kannisto next = *this;
    next.level_ += share * level_step;
    next.slope_ += share * slope_step;
    if (!(merit(next) > before)) continue;
    *this = next;
    return true;
  }
  return false;
}

std::optional<Kannisto> Kannisto::fitted_to(std::span<const AgeRate> counts, double vague) {
  constexpr int kMostSteps = 200;
  double deaths = 0;
  double exposure = 0;
  double ages = 0;
  for (const AgeRate& count : counts) {
    deaths += count.deaths;
    exposure += count.exposure;
    ages += count.exposure * count.ages.first;
  }
  if (!(deaths > 0)) return std::nullopt;
  const auto best_under = [&](double slope_precision) {
    Kannisto curve = through(static_cast<int>(ages / exposure), deaths / exposure);
    for (int step = 0; step < kMostSteps; ++step) {
      if (!curve.improve(counts, slope_precision)) break;
    }
    return curve;
  };
  const Kannisto free = best_under(0);
  return free.slope_error_ <= vague ? free : best_under(std::pow(kSpreadOfSlopes, -2));
}

Kannisto Kannisto::through(int age, double rate) {
  Kannisto curve;
  curve.slope_ = kUsualSlope;
  curve.level_ = logit(std::min(rate, kHighestRate)) - kUsualSlope * (age + 0.5 - kBaseAge);
  return curve;
}

// A group's rate is its deaths over its years lived, in the curve's own life table.
AgeRate Kannisto::at(Range ages) const {
  double alive = 1;
  double lived = 0;
  for (int age = ages.first; age <= ages.last; ++age) {
    const double m = rate_at(age + 0.5);
    lived += alive / (1 + m / 2);
    alive *= (1 - m / 2) / (1 + m / 2);
  }
  AgeRate row{ages, (1 - alive) / lived, Origin::kannisto};
  const double response = 1 - row.rate;  // of the log rate, to the logit
  row.shared_errors = {response * level_error_, response * slope_error_ * (row.middle() - centre_),
                       response * group_error_};
  return row;
}

// A real group is younger than a life table's, since later cohorts are larger and more of them
// survive. 3% a year of age fits the HMD's countries best; with none, the rate would be 1 / e(age).
double Kannisto::group_rate(int age) const {
  constexpr double kGrowth = 0.03;
  constexpr int kYears = 50;
  double alive = 1;
  double lived = 0;
  double dead = 0;
  for (int x = age; x < age + kYears; ++x) {
    const double m = rate_at(x + 0.5);
    lived += alive / (1 + m / 2);
    dead += alive * m / (1 + m / 2);
    alive *= (1 - m / 2) / (1 + m / 2) * (1 - kGrowth);
  }
  return dead / lived;
}

// By Newton's method.
Kannisto Kannisto::with_group_rate(int age, double rate, double error) const {
  constexpr double kNudge = 1e-5;
  Kannisto curve = *this;
  curve.level_error_ = curve.slope_error_ = 0;
  for (int round = 0; round < 50; ++round) {
    Kannisto nudged = curve;
    nudged.level_ += kNudge;
    const double now = curve.group_rate(age);
    const double response = std::log(nudged.group_rate(age) / now) / kNudge;
    const double step = std::log(std::min(rate, kHighestRate) / now) / response;
    curve.level_ += std::clamp(step, -1.0, 1.0);
    curve.group_error_ = error / response;
    if (std::abs(step) < 1e-9) break;
  }
  return curve;
}

}  // namespace marzipan::lifetable
