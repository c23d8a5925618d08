// `scrimctl report`: all that a bug report about the display needs. It holds no window titles and
// no serial numbers.
#pragma once

#include <stdbool.h>

struct call;

bool diagnosis_run(struct call *call);
