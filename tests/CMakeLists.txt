# Tests mirror the source tree: each folder of test_*.c files becomes one Criterion program, with
# the folder's other C files and support/ linked in.
pkg_check_modules(criterion REQUIRED IMPORTED_TARGET criterion)

entente_sources(support ${CMAKE_CURRENT_SOURCE_DIR}/support)
add_library(test_support STATIC ${support})
target_include_directories(test_support PUBLIC ${PROJECT_SOURCE_DIR}/libconstraint/src)
target_compile_options(test_support PUBLIC -Wno-conversion -Wno-shadow -Wno-format-nonliteral
  -Wno-missing-field-initializers)
target_compile_definitions(test_support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  BUILD_DIR="${PROJECT_BINARY_DIR}" BIN_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
target_link_libraries(test_support PUBLIC PkgConfig::criterion entente_cli
  entente_agents entente_mediator entente_console)

file(GLOB_RECURSE folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.c)
list(TRANSFORM folders REPLACE "/[^/]*$" "")
list(REMOVE_DUPLICATES folders)
foreach(folder ${folders})
  string(REPLACE "/" "_" name test_${folder})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.c)
  add_executable(${name} ${sources})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME ${folder} COMMAND ${name} --jobs 2)
  set_tests_properties(${folder} PROPERTIES TIMEOUT 900 ENVIRONMENT G_SLICE=always-malloc)
endforeach()
set_tests_properties(system PROPERTIES LABELS long)

# A folder whose tests are not Criterion's registers them in its own CMakeLists.txt.
file(GLOB others CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list ${others})
  get_filename_component(folder ${list} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
