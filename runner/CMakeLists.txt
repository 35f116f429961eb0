find_package(TBB REQUIRED)
find_package(HDF5 1.10.7 REQUIRED COMPONENTS C CXX)
find_package(yaml-cpp REQUIRED)
find_package(Boost REQUIRED COMPONENTS program_options)
find_package(fmt REQUIRED)
find_package(pugixml REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)
find_library(XXHASH_LIBRARY xxhash REQUIRED)
find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)
find_library(ZIP_LIBRARY zip REQUIRED)
find_library(UTF8PROC_LIBRARY utf8proc REQUIRED)

file(GLOB network_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/configs/networks/*.yaml)
foreach(file IN LISTS network_files)
  cmake_path(GET file STEM name)
  file(READ ${file} text)
  string(APPEND networks "BuiltInNetwork{\"${name}\", R\"yaml(${text})yaml\"},\n")
endforeach()
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${network_files})
configure_file(formats/built_in_networks.cpp.in built_in_networks.cpp @ONLY)

foreach(folder support formats study store sweep cli)
  file(GLOB in_folder CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(APPEND sources ${in_folder})
endforeach()
list(FILTER sources EXCLUDE REGEX "/cli/main.cpp$")
add_library(wdmsweep_runner STATIC ${sources} ${CMAKE_CURRENT_BINARY_DIR}/built_in_networks.cpp)
target_include_directories(wdmsweep_runner PUBLIC .)
target_include_directories(wdmsweep_runner SYSTEM PUBLIC ${XXHASH_INCLUDE_DIR} ${HDF5_INCLUDE_DIRS})
set_source_files_properties(support/machine.cpp PROPERTIES
                            COMPILE_DEFINITIONS WDMSWEEP_VERSION="${PROJECT_VERSION}")
target_link_libraries(wdmsweep_runner
  PUBLIC wdmsweep::core fmt::fmt ${XXHASH_LIBRARY} Threads::Threads
  PRIVATE TBB::tbb hdf5::hdf5_cpp hdf5::hdf5 $<TARGET_NAME_IF_EXISTS:yaml-cpp::yaml-cpp>
          $<TARGET_NAME_IF_EXISTS:yaml-cpp> Boost::program_options pugixml::pugixml
          nlohmann_json::nlohmann_json ${ZIP_LIBRARY} ${UTF8PROC_LIBRARY})

if(WDMSWEEP_SANITIZE)
  target_compile_options(wdmsweep_runner PRIVATE -fsanitize=fuzzer-no-link)
endif()

# The program, with the policies of the given source files. Each file learns its own hash.
function(wdmsweep_add_program name)
  add_executable(${name} ${PROJECT_SOURCE_DIR}/runner/cli/main.cpp)
  target_link_libraries(${name} PRIVATE wdmsweep_runner)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                        INSTALL_RPATH_USE_LINK_PATH ON)
  foreach(file IN LISTS ARGN)
    cmake_path(ABSOLUTE_PATH file BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    file(SHA256 ${file} hash)
    target_sources(${name} PRIVATE ${file})
    set_source_files_properties(${file} PROPERTIES COMPILE_DEFINITIONS WDMSWEEP_POLICY_HASH="${hash}")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  endforeach()
endfunction()

file(GLOB own_policies CONFIGURE_DEPENDS policies/*.cpp)
wdmsweep_add_program(wdmsweep ${own_policies} ${WDMSWEEP_POLICIES})

install(TARGETS wdmsweep)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/configs DESTINATION ${CMAKE_INSTALL_DATADIR}/wdmsweep)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
