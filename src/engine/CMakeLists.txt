marzipan_module(engine
  SOURCES census.cpp files.cpp fit.cpp forecast.cpp paths.cpp graduate.cpp group_totals.cpp life_tables.cpp open_group.cpp parts.cpp
          simulate.cpp
  USES marzipan_options marzipan_report marzipan_simulate)
marzipan_seldom_run(marzipan_engine)
set_source_files_properties(paths.cpp PROPERTIES COMPILE_OPTIONS -O2)
