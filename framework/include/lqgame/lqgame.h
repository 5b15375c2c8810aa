// Everything that a program needs to read, solve, certify and simulate games.
#pragma once

#include "lqgame/analysis.h"
#include "lqgame/io.h"
#include "lqgame/nonlinear.h"
#include "lqgame/simulation.h"
#include "lqgame/solve.h"
