find_package(tomlplusplus REQUIRED)

marzipan_module(study
  SOURCES backtests.cpp journal.cpp line_log.cpp pace.cpp plan.cpp record.cpp results.cpp run.cpp study.cpp
          sweep.cpp
  USES marzipan_engine marzipan_cluster)
target_link_libraries(marzipan_study PRIVATE tomlplusplus::tomlplusplus)
marzipan_seldom_run(marzipan_study)
