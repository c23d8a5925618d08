// The statements that work a virtual keyboard and pointer. Each is plugged in when first used.
#pragma once

#include "clients/scrim-client/client.h"

bool sender_key(struct client *client, char **words, struct error *error);
bool sender_pointer(struct client *client, char **words, struct error *error);
void sender_unplug(struct client *client);
