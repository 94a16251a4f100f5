marzipan_module(smooth
  SOURCES checks.cpp gaps.cpp methods.cpp observations.cpp parts.cpp plain_method.cpp ridges.cpp smooth.cpp
          strongest.cpp
          adaptive/adaptive.cpp adaptive/departures.cpp adaptive/design.cpp adaptive/grain.cpp adaptive/joint.cpp adaptive/layer.cpp
          adaptive/likelihood.cpp adaptive/mode.cpp adaptive/noise.cpp adaptive/posterior.cpp adaptive/profile.cpp adaptive/terms.cpp
          adaptive/variances.cpp groups/exposures.cpp groups/ungroup.cpp
          median/chooser.cpp median/lattice.cpp median/median.cpp median/model.cpp
          median/screening.cpp median/search.cpp median/training.cpp
          safeguards/guarded.cpp safeguards/plateau.cpp safeguards/pool.cpp safeguards/shocks.cpp
          spline/age_spline.cpp spline/hyndman_ullah.cpp spline/pspline.cpp spline/tensor_basis.cpp
  USES marzipan_algebra marzipan_solve marzipan_tune)
