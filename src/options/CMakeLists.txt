marzipan_module(options SOURCES option.cpp reading.cpp surfaces.cpp tables.cpp values.cpp
  USES marzipan_smooth marzipan_graduate marzipan_lifetable)
marzipan_seldom_run(marzipan_options)
