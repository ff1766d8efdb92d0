cmake_minimum_required(VERSION 3.18)
project(engine CXX)
set(CMAKE_CXX_STANDARD 17)

find_package(GTest REQUIRED)
add_executable(engine_tests engine.cpp engine_test.cpp)
target_link_libraries(engine_tests GTest::gtest_main vulkan pthread)

enable_testing()
include(GoogleTest)
gtest_discover_tests(engine_tests DISCOVERY_TIMEOUT 120)
