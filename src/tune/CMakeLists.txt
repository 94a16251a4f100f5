find_package(Boost REQUIRED)

marzipan_module(tune SOURCES folds.cpp nelder_mead.cpp simplex.cpp USES marzipan_core Boost::headers)
