find_package(Boost REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)

marzipan_module(tune
  SOURCES descent.cpp folds.cpp nelder_mead.cpp simplex.cpp
  USES marzipan_core Boost::headers Eigen3::Eigen)
