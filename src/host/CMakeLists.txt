marzipan_module(host SOURCES arguments.cpp host.cpp jobs.cpp packing.cpp USES marzipan_study)
marzipan_seldom_run(marzipan_host)
