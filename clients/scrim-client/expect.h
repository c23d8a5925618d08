// The conditions of `expect` and `wait`.
#pragma once

#include "clients/scrim-client/client.h"

// Fails unless the condition holds now.
bool expect_now(struct client *client, char **words, struct error *error);
// Checks again after every event until the condition holds, or time runs out.
bool expect_eventually(struct client *client, char **words, struct error *error);
