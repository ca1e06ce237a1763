/* Headless Chromium, driven over a pipe by its DevTools protocol. It opens local files only. */
#pragma once

#include "tests/support/support.h"

typedef struct Browser Browser;

/* Lives until the test ends. Skips the test if Chromium is not installed. */
Browser *browser_start(void);

/* Loads a file in a window of this width. Fails the test if the page logs an error, opens a dialog
 * or asks for anything but itself. */
void browser_open(Browser *browser, const char *file, int width);

/* The value of a JavaScript expression in the open page. */
json_t *browser_evaluate(Browser *browser, const char *expression);

/* Writes a picture of the whole page. */
void browser_screenshot(Browser *browser, const char *file);
