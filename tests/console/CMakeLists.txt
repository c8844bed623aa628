# Node's test runner, against the real programs: api/ over HTTP, and web/ in each headless browser.
function(console_test name folder label)
  add_test(NAME console/${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run ${folder})
  set_tests_properties(console/${name} PROPERTIES TIMEOUT 1800 RESOURCE_LOCK node_modules
    LABELS ${label} ENVIRONMENT
    "ENTENTE_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY};G_SLICE=always-malloc;CONSOLE_BROWSER=${name}")
endfunction()

console_test(api api long)
console_test(web web browser)
console_test(firefox web browser)
