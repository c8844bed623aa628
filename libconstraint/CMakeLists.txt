# Builds as a part of Entente, or by itself: cmake -S libconstraint -B build/library
cmake_minimum_required(VERSION 3.25)
project(constraint VERSION 0.1.0 LANGUAGES C
  DESCRIPTION "Constraint graphs, the relaxation schema and its instantiations")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
find_package(Threads REQUIRED)
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# The static library is what Entente's programs link.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
add_library(constraint STATIC ${sources})
set_target_properties(constraint PROPERTIES C_STANDARD 17 POSITION_INDEPENDENT_CODE ON)
target_include_directories(constraint PUBLIC include PRIVATE src)
target_compile_definitions(constraint PRIVATE _GNU_SOURCE) # for qsort_r
target_link_libraries(constraint PUBLIC Threads::Threads m)
# Fused multiply-add rounds differently, and a seeded search must replay on every machine.
target_compile_options(constraint PRIVATE -ffp-contract=off)
# The shared library is made of the same objects, which must not lose their inlining to that.
target_compile_options(constraint PRIVATE -fno-semantic-interposition)

set(exports ${PROJECT_SOURCE_DIR}/cmake/exports.map)
add_library(constraint_shared SHARED $<TARGET_OBJECTS:constraint>)
set_target_properties(constraint_shared PROPERTIES OUTPUT_NAME constraint EXPORT_NAME constraint
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} LINK_DEPENDS ${exports})
target_link_options(constraint_shared PRIVATE LINKER:--version-script=${exports})
target_link_libraries(constraint_shared PRIVATE Threads::Threads m)

foreach(example breakdown channels)
  add_executable(example_${example} EXCLUDE_FROM_ALL examples/${example}.c)
  target_link_libraries(example_${example} PRIVATE constraint)
endforeach()

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/constraint)
install(TARGETS constraint_shared EXPORT constraint INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/constraint TYPE INCLUDE)
install(EXPORT constraint NAMESPACE constraint:: FILE constraint-config.cmake DESTINATION ${package})
write_basic_package_version_file(constraint-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/constraint-config-version.cmake DESTINATION ${package})

# Paths from the .pc file's own folder stay right under `cmake --install --prefix`.
file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/constraint.pc.in constraint.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/constraint.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
