marzipan_module(validate SOURCES backtest.cpp ranking.cpp surfaces.cpp trial.cpp USES marzipan_forecast)
