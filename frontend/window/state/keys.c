#include "frontend/window/state/keys.h"

#include <string.h>

static const struct binding bindings[] = {
    {"Time", "Space", NULL, "Play or pause", {ACT_PLAY, 0}},
    {NULL, "Home", NULL, "Back to the start", {ACT_RESTART, 0}},
    {NULL, "End", NULL, "To the end, or the live present", {ACT_GO_TO_END, 0}},
    {NULL, "Down", "Up", "Slower, faster", {ACT_SPEED, BACKWARD}},
    {NULL, "1", NULL, "Real time", {ACT_SPEED, 0}},
    {NULL, "Left", "Right", "Step by transfer", {ACT_STEP_TRANSFER, BACKWARD}},
    {NULL, "PageUp", "PageDown", "Step by settled picture", {ACT_STEP_PICTURE, BACKWARD}},
    {NULL, ",", ".", "Step by scan slot", {ACT_STEP_SLOT, BACKWARD}},
    {NULL, "[", "]", "Step by mark or finding", {ACT_STEP_LANDMARK, BACKWARD}},
    {NULL, "z", "Z", "Zoom the timeline in, out", {ACT_ZOOM_TIMELINE, FORWARD}},
    {"Board", "d", NULL, "Toggle SDB", {ACT_TOGGLE_SDB, 0}},
    {NULL, "p", NULL, "Cycle the power", {ACT_POWER_CYCLE, 0}},
    {NULL, "g", "G", "Show LEDs brighter, dimmer", {ACT_GAIN, FORWARD}},
    {NULL, "Click", NULL, "Inspect an LED; press a live key", {ACT_NOTHING, 0}},
    {NULL, "Right click", NULL, "Open, short or mend an LED", {ACT_NOTHING, 0}},
    {"Panels", "i", NULL, "LED inspector", {ACT_TOGGLE_PANEL, PANEL_LED}},
    {NULL, "r", NULL, "Registers", {ACT_TOGGLE_PANEL, PANEL_REGISTERS}},
    {NULL, "l", NULL, "Bus log", {ACT_TOGGLE_PANEL, PANEL_LOG}},
    {NULL, "f", NULL, "Findings", {ACT_TOGGLE_PANEL, PANEL_FINDINGS}},
    {NULL, "s", NULL, "Scope", {ACT_TOGGLE_SCOPE, 0}},
    {NULL, "+", "-", "Zoom the scope in, out", {ACT_ZOOM_SCOPE, FORWARD}},
    {NULL, "c", "C", "Next, previous chip", {ACT_NEXT_CHIP, FORWARD}},
    {NULL, "Tab", "Shift+Tab", "Next, previous register page", {ACT_NEXT_PAGE, FORWARD}},
    {NULL, "Wheel", NULL, "Scroll a list, zoom a time axis", {ACT_NOTHING, 0}},
    {NULL, "Escape", NULL, "Close the panels", {ACT_CLOSE, 0}},
    {"Window", "F5", NULL, "Reload, undoing your changes", {ACT_RELOAD, 0}},
    {NULL, "F11", NULL, "Full screen", {ACT_FULL_SCREEN, 0}},
    {NULL, "F12", NULL, "Save a screenshot", {ACT_SCREENSHOT, 0}},
    {NULL, "t", "T", "Larger, smaller text", {ACT_TEXT_SIZE, FORWARD}},
    {NULL, "?", NULL, "These keys", {ACT_TOGGLE_HELP, 0}},
    {NULL, "q", NULL, "Quit", {ACT_QUIT, 0}},
};

const struct binding *binding_at(size_t index)
{
    return index < COUNT_OF(bindings) ? &bindings[index] : NULL;
}

struct action action_of_key(const char *key)
{
    for (size_t i = 0; i < COUNT_OF(bindings); i++) {
        const struct binding *binding = &bindings[i];
        if (strcmp(key, binding->key) == 0) {
            return binding->action;
        }
        if (binding->opposite && strcmp(key, binding->opposite) == 0) {
            return (struct action){binding->action.kind, -binding->action.value};
        }
    }
    return (struct action){ACT_NOTHING, 0};
}

const struct binding *binding_of_action(struct action action)
{
    for (const struct binding *binding = bindings; binding < bindings + COUNT_OF(bindings); binding++) {
        if (binding->action.kind == action.kind &&
            (binding->action.value == action.value || (binding->opposite && binding->action.value == -action.value))) {
            return binding;
        }
    }
    return NULL;
}
