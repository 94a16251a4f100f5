# A project of its own, which uses an installed marzipan.
cmake_minimum_required(VERSION 3.16)
project(example CXX)

if(NOT TARGET marzipan::marzipan)
  find_package(marzipan REQUIRED)
endif()
add_executable(example example.cpp)
target_link_libraries(example PRIVATE marzipan::marzipan)
