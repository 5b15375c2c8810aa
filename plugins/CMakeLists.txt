# A new source file in any of these folders is a new built-in plugin. Like a user's plugin, it sees
# the public headers and not the framework's sources.
set(PART_INCLUDE_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
lqgame_add_part(estimators estimators)
lqgame_add_part(controllers controllers)
lqgame_add_part(solvers solvers)
lqgame_add_part(methods methods)
lqgame_add_part(stages stages Boost::headers)
lqgame_optimise_lightly(lqgame_stages)
