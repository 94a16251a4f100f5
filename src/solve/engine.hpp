#pragma once

#include <memory>
#include <span>

#include "core/team.hpp"
#include "solve/analysis.hpp"
#include "solve/problem.hpp"

namespace marzipan::solve {

class NormalEquations;

// An iteration over one back end, with the memory for one batch.
class Engine {
 public:
  virtual ~Engine() = default;

  // Takes as many problems as it has lanes, or fewer. No answer depends on the other problems or on
  // its lane.
  virtual void solve(std::span<const Problem> problems, const Goal& goal,
                     std::span<Solution> solutions) = 0;

  // For each problem. No answer depends on them.
  virtual void use_threads(int /*threads*/) {}

  // Factorises once more, for timing, if the iteration does so at every step.
  virtual void refactor() {}
};

// The factorisation of one R'QR by itself, `unbatched`. Vectors are in the analysis's order.
class Factor {
 public:
  virtual ~Factor() = default;

  virtual void use_threads(int threads) = 0;

  // Each overwrites b: with y, where L y = b; and then with x, where L' x = y. Between the two, the
  // kept unknowns have the right-hand side of their Schur complement, and must be solved for.
  virtual void factor_and_forward(double* q, double* b) = 0;
  virtual void forward(double* b) = 0;
  virtual void backward(double* b) = 0;

  // L, panel by panel, with the reciprocals of its diagonal.
  virtual const double* entries() const = 0;
};

std::unique_ptr<Factor> make_factor(const Analysis& analysis);

// What the lanes of a SIMD register hold.
enum class Layout {
  batched,    // one entry of several problems: every index is shared, every multiply is full width
  unbatched,  // neighbouring entries of one problem: for a single fit, or a factor too large to
              // stack
};

enum class Precision { single, full };

// How many numbers a SIMD register of this machine holds.
int simd_lanes(Precision precision);

// Slopes are asked for five at a time, and a wider register would only cost memory.
inline constexpr int kMostLanesForSlopes = 8;

std::unique_ptr<Engine> make_lanes_engine(const Analysis& analysis, Layout layout,
                                          Precision precision);
std::unique_ptr<Engine> make_squares_engine(const Analysis& analysis, Layout layout);
std::unique_ptr<Engine> make_cholmod_engine(const Rows& rows, Loss loss = Loss::absolute);
std::unique_ptr<Engine> make_slopes_engine(const Analysis& analysis, Layout layout,
                                           Precision precision, Loss loss);
std::unique_ptr<Engine> make_cholmod_slopes_engine(const Rows& rows, Loss loss);
std::unique_ptr<Engine> make_petsc_engine(NormalEquations& equations, const Team& team,
                                          bool differentiates);

}  // namespace marzipan::solve
