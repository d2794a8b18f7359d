cmake_minimum_required(VERSION 3.18)
project(lrp2e_native LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
find_package(Threads REQUIRED)

file(GLOB_RECURSE engine_sources CONFIGURE_DEPENDS ../../cpp/*.cpp)
add_executable(native main.cpp ${engine_sources})
target_include_directories(native PRIVATE ../../cpp)
target_compile_options(native PRIVATE -ffp-contract=off -Wall -Wextra -Werror)
set_target_properties(native PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(native PRIVATE Threads::Threads)
