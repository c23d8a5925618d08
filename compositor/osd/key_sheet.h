// A sheet of the present bindings.
#pragma once

#include "compositor/osd/panel.h"

void key_sheet_show(struct panel *panel, const struct shell_output *screen, bool nested);
