marzipan_test(lifetable REAL_DATA SOURCES life_table_test.cpp old_ages_test.cpp USES marzipan_engine)
