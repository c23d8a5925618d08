// What moves the focus: a click, a request, a change of workspace, and Alt+Tab.
#pragma once

#include <stdbool.h>

struct hit;
struct shell_output;
struct shell;
struct window;

// Brings the window into view, on top, and gives it the keyboard unless it never takes that.
void focus_window(struct window *window);
// The window asks for the focus. Unless that is `trusted`, it is only marked as urgent.
void focus_request(struct window *window, bool trusted);
// What was clicked or touched gets the keyboard, if it takes it.
void focus_hit(struct shell *shell, const struct hit *hit);

// The user acts on this screen, which may be NULL. New windows go there, and keys while locked.
void focus_screen(struct shell_output *screen);

// Shows a workspace and focuses the window that was last used there.
void focus_workspace(struct shell_output *screen, int workspace);

// Steps through the windows of the shown workspaces, by how recently they were used. Each is shown
// on top in its turn, but only the last is raised and restored for good, by focus_end_cycle().
void focus_cycle(struct shell *shell, bool backwards);
void focus_end_cycle(struct shell *shell);
// Goes back to the window that had the focus before the cycle.
void focus_cancel_cycle(struct shell *shell);
