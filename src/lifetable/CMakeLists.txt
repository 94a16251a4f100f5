marzipan_module(lifetable
  SOURCES annuities.cpp intervals.cpp kannisto.cpp life_table.cpp life_tables.cpp old_ages.cpp
          rates.cpp schedule.cpp
  USES marzipan_core)
