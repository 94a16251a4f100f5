marzipan_test(forecast REAL_DATA SOURCES forecast_test.cpp backtest_test.cpp USES marzipan_study)
