# If this fails, an option has changed: bash jobs/build.sh reference
add_test(NAME reference
  COMMAND diff -u ${PROJECT_SOURCE_DIR}/docs/options.md ${PROJECT_BINARY_DIR}/apps/manual/options.md)
