# The manual page, the shell's completions and docs/options.md come from the commands' own flags.
add_executable(marzipan_manual completion.cpp main.cpp page.cpp reference.cpp)
target_link_libraries(marzipan_manual PRIVATE marzipan_cli)
marzipan_warnings(marzipan_manual)

add_custom_command(OUTPUT marzipan.1 marzipan.bash options.md
  COMMAND marzipan_manual marzipan.1 marzipan.bash options.md
  DEPENDS marzipan_manual)
add_custom_target(manual ALL DEPENDS marzipan.1 marzipan.bash options.md)

# Run by hand after an option has changed. The test of that name fails until it has been.
add_custom_target(reference
  COMMAND ${CMAKE_COMMAND} -E copy options.md ${PROJECT_SOURCE_DIR}/docs/options.md)
add_dependencies(reference manual)

install(FILES ${CMAKE_CURRENT_BINARY_DIR}/marzipan.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/marzipan.bash RENAME marzipan
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
