find_package(Boost REQUIRED)

marzipan_module(graduate
  SOURCES bias.cpp curve.cpp exposures.cpp geds.cpp graduate.cpp intervals.cpp l1_path.cpp
          lidstone.cpp makeham.cpp poisson.cpp regression.cpp schuette.cpp series.cpp table.cpp
          tests_of_fit.cpp warnings.cpp whittaker.cpp
  USES marzipan_algebra marzipan_solve)
target_link_libraries(marzipan_graduate PRIVATE Boost::headers)
