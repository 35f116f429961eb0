file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
add_library(wdmsweep_core STATIC ${sources})
add_library(wdmsweep::core ALIAS wdmsweep_core)
set_target_properties(wdmsweep_core PROPERTIES EXPORT_NAME core POSITION_INDEPENDENT_CODE ON)
target_compile_features(wdmsweep_core PUBLIC cxx_std_20)
target_compile_options(wdmsweep_core PRIVATE -fno-semantic-interposition)
# Inside the project the private headers are visible too; an installation has only include/.
target_include_directories(wdmsweep_core PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/wdmsweep)
write_basic_package_version_file(wdmsweepConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS wdmsweep_core EXPORT wdmsweep)
install(DIRECTORY include/ TYPE INCLUDE)
install(EXPORT wdmsweep NAMESPACE wdmsweep:: FILE wdmsweepConfig.cmake DESTINATION ${package_dir})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/wdmsweepConfigVersion.cmake DESTINATION ${package_dir})
