// The `commit` and `frame` statements.
#pragma once

#include "clients/scrim-client/client.h"

// Commits every surface that has changed or is animated, all at once.
bool frame_commit(struct client *client, struct error *error);
// The same, and waits until the compositor has composed them.
bool frame_show(struct client *client, struct error *error);
