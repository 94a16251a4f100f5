# The public library. It is shared, so that its users need none of our dependencies' headers, and it
# exports only what include/ declares.
add_library(marzipan_library SHARED)
foreach(module core tune smooth validate report engine study)
  target_sources(marzipan_library PRIVATE $<TARGET_OBJECTS:marzipan_${module}>)
endforeach()
add_library(marzipan::marzipan ALIAS marzipan_library)
target_include_directories(marzipan_library PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(marzipan_library PUBLIC cxx_std_20)
target_link_libraries(marzipan_library PRIVATE marzipan_study)
if(NOT APPLE)  # whose linker has no version scripts
  target_link_options(marzipan_library PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()
set_target_properties(marzipan_library PROPERTIES
  OUTPUT_NAME marzipan EXPORT_NAME marzipan
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map
  INSTALL_RPATH $ORIGIN/marzipan)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(marzipanConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/marzipan)
install(TARGETS marzipan_library EXPORT marzipan INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/marzipan TYPE INCLUDE)
install(EXPORT marzipan NAMESPACE marzipan:: FILE marzipanConfig.cmake DESTINATION ${package_folder})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/marzipanConfigVersion.cmake DESTINATION ${package_folder})
