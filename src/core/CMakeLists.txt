find_package(cereal REQUIRED)

marzipan_module(core
  SOURCES memory.cpp names.cpp parallel.cpp share.cpp surface.cpp version.cpp
  USES fmt::fmt OpenMP::OpenMP_CXX cereal::cereal)
set_source_files_properties(version.cpp PROPERTIES
  COMPILE_DEFINITIONS MARZIPAN_VERSION="${PROJECT_VERSION}")
