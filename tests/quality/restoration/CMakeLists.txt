add_library(recitar_quality STATIC mixtures.cpp scores.cpp)
target_include_directories(recitar_quality PUBLIC ${released_includes})
target_link_libraries(recitar_quality PUBLIC Recitar::analysis)
recitar_tests(. recitar_quality)

# Prints the figures in docs/evaluations.md. It is built only when named.
add_executable(restoration_quality EXCLUDE_FROM_ALL restoration_quality.cpp)
target_link_libraries(restoration_quality PRIVATE recitar_quality Qt6::Core)
