marzipan_module(core SOURCES surface.cpp names.cpp version.cpp USES fmt::fmt)
set_source_files_properties(version.cpp PROPERTIES
  COMPILE_DEFINITIONS MARZIPAN_VERSION="${PROJECT_VERSION}")
