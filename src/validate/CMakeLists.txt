marzipan_module(validate SOURCES ranking.cpp surfaces.cpp trial.cpp USES marzipan_smooth)
