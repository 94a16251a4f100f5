find_package(Eigen3 REQUIRED NO_MODULE)

marzipan_module(algebra SOURCES band.cpp bsplines.cpp nonnegative.cpp USES Eigen3::Eigen)
target_compile_definitions(marzipan_algebra PUBLIC EIGEN_DONT_PARALLELIZE)
