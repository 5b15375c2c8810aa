#pragma once

#include "lqgame/json_reports.h"
