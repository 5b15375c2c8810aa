#include "cli/program.h"

int main(int argc, char** argv) { return lqgame::cli::Main({argv, argv + argc}); }
