// What the compositor says about a surface's frames and buffers.
#pragma once

struct surface;

// Asks to hear of the coming commit.
void feedback_request(struct surface *surface);
void feedback_finish(struct surface *surface);
