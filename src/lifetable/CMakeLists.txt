marzipan_module(lifetable SOURCES intervals.cpp life_table.cpp life_tables.cpp USES marzipan_core)
