find_package(cereal REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)

marzipan_module(core
  SOURCES counts.cpp dataset.cpp job.cpp memory.cpp names.cpp parallel.cpp platform.cpp share.cpp spelling.cpp
          surface.cpp version.cpp
  USES fmt::fmt OpenMP::OpenMP_CXX Threads::Threads cereal::cereal nlohmann_json::nlohmann_json)
set_source_files_properties(version.cpp PROPERTIES
  COMPILE_DEFINITIONS MARZIPAN_VERSION="${PROJECT_VERSION}")
