marzipan_module(options SOURCES forecasts.cpp option.cpp reading.cpp surfaces.cpp tables.cpp values.cpp
  USES marzipan_forecast marzipan_graduate marzipan_lifetable)
marzipan_seldom_run(marzipan_options)
