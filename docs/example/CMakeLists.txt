cmake_minimum_required(VERSION 3.25)
project(RestoreExample LANGUAGES CXX)

find_package(Recitar 0.1 REQUIRED)
add_executable(restore restore.cpp)
target_link_libraries(restore PRIVATE Recitar::analysis)
