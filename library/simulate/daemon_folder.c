#include "library/simulate/daemon_find.h"

#ifndef DAEMON_FOLDER
#define DAEMON_FOLDER ""
#endif

const char daemon_folder[] = DAEMON_FOLDER;
