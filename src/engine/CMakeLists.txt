marzipan_module(engine
  SOURCES census.cpp files.cpp fit.cpp graduate.cpp group_totals.cpp life_tables.cpp open_group.cpp parts.cpp
          simulate.cpp
  USES marzipan_options marzipan_report marzipan_simulate)
marzipan_seldom_run(marzipan_engine)
