cmake_minimum_required(VERSION 3.18)
project(Systole LANGUAGES C)

option(SYSTOLE_TESTS "Build the tests, which need cmocka and busted" OFF)
option(SYSTOLE_WERROR "Treat compiler warnings as errors" OFF)
set(SYSTOLE_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")
set(SYSTOLE_LUA_DIR share/lua/5.4 CACHE STRING "Where Lua modules go, from the prefix")
set(SYSTOLE_LIB_DIR lib/lua/5.4 CACHE STRING "Where the C module goes, from the prefix")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Kind of build" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_FLAGS_RELEASE "-O2 -g")
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra $<$<BOOL:${SYSTOLE_WERROR}>:-Werror>)
if(SYSTOLE_SANITIZE)
  add_compile_options(-fsanitize=${SYSTOLE_SANITIZE} -fno-sanitize-recover=all -O1)
  add_compile_definitions(SYSTOLE_SEPARATE_ALLOCATIONS)
  add_link_options(-fsanitize=${SYSTOLE_SANITIZE})
elseif(CMAKE_BUILD_TYPE STREQUAL Release AND NOT DEFINED CMAKE_INTERPROCEDURAL_OPTIMIZATION)
  include(CheckIPOSupported)
  check_ipo_supported(RESULT supported)
  set(CMAKE_INTERPROCEDURAL_OPTIMIZATION ${supported} CACHE BOOL "Optimise at link time")
endif()

# Dependencies. All that are missing are named in one run.

function(need found what debian_package otherwise)
  if(NOT found)
    message(SEND_ERROR "Systole needs ${what}. "
      "On Debian or Ubuntu: apt-get install ${debian_package}. Elsewhere: ${otherwise}.")
  endif()
endfunction()

function(lua_succeeds result code)
  execute_process(COMMAND ${LUA_EXECUTABLE} -e "${code}" RESULT_VARIABLE status ERROR_QUIET)
  string(COMPARE EQUAL "${status}" 0 succeeded)
  set(${result} ${succeeded} PARENT_SCOPE)
endfunction()

function(need_lua_module module debian_package rock)
  lua_succeeds(found "require '${module}'")
  need(${found} "the Lua module ${module}" ${debian_package}
    "luarocks --lua-version 5.4 install ${rock}")
endfunction()

find_package(Threads REQUIRED)
find_package(Lua 5.4 EXACT QUIET) # a module needs only the headers
string(REGEX MATCH "^5\\.4" has_headers "${LUA_VERSION_STRING}")
need("${has_headers}" "the headers of Lua 5.4" liblua5.4-dev "set LUA_INCLUDE_DIR")
find_path(XXHASH_INCLUDE_DIR xxhash.h)
need("${XXHASH_INCLUDE_DIR}" "xxhash.h" libxxhash-dev "install xxHash, or set XXHASH_INCLUDE_DIR")
find_program(LUA_EXECUTABLE NAMES lua5.4 lua54 lua-5.4 lua)
lua_succeeds(has_lua "assert(_VERSION == 'Lua 5.4')")
need(${has_lua} "the Lua 5.4 interpreter" lua5.4 "set LUA_EXECUTABLE")
if(NOT has_lua)
  unset(LUA_EXECUTABLE CACHE) # so that the next run looks again
  return()
elseif(NOT SYSTOLE_ROCK) # LuaRocks sees to these itself, in a tree that Lua may not search yet
  need_lua_module(lpeg lua-lpeg lpeg)
  need_lua_module(argparse lua-argparse argparse)
  need_lua_module(dkjson lua-dkjson dkjson)
  need_lua_module(lfs lua-filesystem luafilesystem)
endif()

# The core, and the Lua module around it.

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS csrc/*.c passes/*.c)
file(GLOB_RECURSE binding_sources CONFIGURE_DEPENDS csrc/lua/*.c)
list(FILTER core_sources EXCLUDE REGEX "/csrc/lua/([^/]*/)?[^/]*$")

add_library(systole_core STATIC ${core_sources})
target_include_directories(systole_core PUBLIC csrc)
target_include_directories(systole_core SYSTEM PUBLIC ${XXHASH_INCLUDE_DIR})
target_link_libraries(systole_core PUBLIC Threads::Threads m)

add_library(systole_module MODULE ${binding_sources})
target_include_directories(systole_module SYSTEM PRIVATE ${LUA_INCLUDE_DIR})
target_link_libraries(systole_module PRIVATE systole_core)
target_link_options(systole_module PRIVATE $<$<PLATFORM_ID:Darwin>:LINKER:-undefined,dynamic_lookup>)
set_target_properties(systole_module PROPERTIES
  PREFIX "" OUTPUT_NAME core LIBRARY_OUTPUT_DIRECTORY lib/systole)

# The command in the build tree. It runs the Lua sources in place, and the link makes
# passes/NAME.lua the module `systole.passes.NAME`.

set(source ${PROJECT_SOURCE_DIR})
set(lib ${PROJECT_BINARY_DIR}/lib)
file(MAKE_DIRECTORY ${lib}/systole)
file(CREATE_LINK ${source}/passes ${lib}/systole/passes SYMBOLIC)
set(SYSTOLE_PATH "${source}/lua/?.lua;${source}/lua/?/init.lua;${lib}/?.lua")
set(SYSTOLE_CPATH "${lib}/?.so")
set(SYSTOLE_BUNDLE ${lib}/systole/modules.luac)
set(SYSTOLE_INSTALLED false)
set(SYSTOLE_INTERPRETER ${LUA_EXECUTABLE})
if(SYSTOLE_SANITIZE)
  add_executable(sanitized_lua tests/sanitized_lua.c)
  target_include_directories(sanitized_lua SYSTEM PRIVATE ${LUA_INCLUDE_DIR})
  target_link_libraries(sanitized_lua PRIVATE ${LUA_LIBRARIES})
  set(SYSTOLE_INTERPRETER ${PROJECT_BINARY_DIR}/sanitized_lua)
endif()
configure_file(lua/launcher.lua.in systole @ONLY)
configure_file(tests/busted.lua.in busted @ONLY)

file(GLOB_RECURSE lua_sources CONFIGURE_DEPENDS lua/systole/*.lua)
add_custom_command(OUTPUT ${SYSTOLE_BUNDLE} VERBATIM COMMENT "Compiling the Lua modules"
  COMMAND ${LUA_EXECUTABLE} ${source}/lua/precompile.lua ${SYSTOLE_BUNDLE} ${source}/lua ${lua_sources}
  DEPENDS lua/precompile.lua ${lua_sources})
add_custom_target(bundle ALL DEPENDS ${SYSTOLE_BUNDLE})

# Installation. The command is written last, as only then is the prefix known.

install(TARGETS systole_module DESTINATION ${SYSTOLE_LIB_DIR}/systole)
install(DIRECTORY lua/systole DESTINATION ${SYSTOLE_LUA_DIR})
install(DIRECTORY passes DESTINATION ${SYSTOLE_LUA_DIR}/systole FILES_MATCHING PATTERN *.lua
  PATTERN pullup EXCLUDE)
install(FILES ${SYSTOLE_BUNDLE} DESTINATION share/systole)
install(CODE "set(source [[${source}]])
  set(staged [[${PROJECT_BINARY_DIR}/installed/systole]])
  set(lua_dir [[${SYSTOLE_LUA_DIR}]])
  set(lib_dir [[${SYSTOLE_LIB_DIR}]])
  set(SYSTOLE_INTERPRETER [[${LUA_EXECUTABLE}]])")
install(CODE [[
  get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}/" ABSOLUTE)
  get_filename_component(lua_dir "${lua_dir}" ABSOLUTE BASE_DIR "${prefix}")
  get_filename_component(lib_dir "${lib_dir}" ABSOLUTE BASE_DIR "${prefix}")
  set(SYSTOLE_PATH "${lua_dir}/?.lua;${lua_dir}/?/init.lua")
  set(SYSTOLE_CPATH "${lib_dir}/?.so")
  set(SYSTOLE_BUNDLE "${prefix}/share/systole/modules.luac")
  set(SYSTOLE_INSTALLED true)
  configure_file("${source}/lua/launcher.lua.in" "${staged}" @ONLY)
  file(REMOVE "$ENV{DESTDIR}${prefix}/bin/systole")
  file(INSTALL "${staged}" DESTINATION "${prefix}/bin" TYPE PROGRAM)]])

if(SYSTOLE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
