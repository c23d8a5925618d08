// Reads a script and runs its statements.
#pragma once

#include "clients/scrim-client/client.h"

// Runs one line, which it changes.
bool script_run_line(struct client *client, char *line, struct error *error);

// Destroys all that the script has made.
void script_finish(struct client *client);
