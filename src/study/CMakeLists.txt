find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)

marzipan_module(study
  SOURCES journal.cpp league.cpp line_log.cpp pace.cpp plan.cpp record.cpp results.cpp
          study.cpp surfaces.cpp sweep.cpp trial.cpp
  USES marzipan_smooth marzipan_simulate marzipan_cluster)
target_link_libraries(marzipan_study PRIVATE nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)
