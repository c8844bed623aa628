# Node's test runner, against the real programs: api/ over HTTP, and web/ in headless Chromium.
foreach(folder api web)
  add_test(NAME console/${folder} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run ${folder})
  set_tests_properties(console/${folder} PROPERTIES TIMEOUT 900 RESOURCE_LOCK node_modules
    ENVIRONMENT "ENTENTE_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY};G_SLICE=always-malloc")
endforeach()
set_tests_properties(console/web PROPERTIES LABELS browser)
set_tests_properties(console/api PROPERTIES LABELS long)
