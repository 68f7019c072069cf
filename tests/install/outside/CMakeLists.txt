# A project that knows urm-spec only as it is installed.
cmake_minimum_required(VERSION 3.20)
project(outside CXX)

find_package(urm-spec 1.0 REQUIRED)

add_executable(outside outside.cpp)
target_link_libraries(outside PRIVATE urm-spec::urm urm-spec::llfp urm-spec::certify)
