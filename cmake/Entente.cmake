# The flags, libraries and helpers that every folder's CMakeLists.txt shares.

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
foreach(module glib-2.0 jansson libuv libczmq libzmq libprotobuf-c sqlite3 libzip expat xlsxwriter
               libmicrohttpd libsystemd libsodium libcurl)
  pkg_check_modules(${module} REQUIRED IMPORTED_TARGET ${module})
endforeach()

add_compile_definitions(_GNU_SOURCE ENTENTE_VERSION="${PROJECT_VERSION}")
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wformat=2 -Werror)
if(ENTENTE_SANITIZE)
  add_compile_options(-O1 -fsanitize=${ENTENTE_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${ENTENTE_SANITIZE})
endif()

# Sets `result` to the C files under the given folders, so that a new file needs no listing.
function(entente_sources result)
  list(TRANSFORM ARGN APPEND /*.c OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${patterns})
  set(${result} ${files} PARENT_SCOPE)
endfunction()
