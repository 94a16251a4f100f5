marzipan_module(smooth
  SOURCES methods.cpp observations.cpp smooth.cpp
          median/chooser.cpp median/lattice.cpp median/median.cpp median/model.cpp
          median/ridges.cpp median/screening.cpp median/search.cpp median/training.cpp
  USES marzipan_solve marzipan_tune)
