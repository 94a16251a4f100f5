marzipan_module(study SOURCES cross_validate.cpp USES marzipan_smooth)
