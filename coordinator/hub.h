/* The coordinator's exchanges with the two operators. A request is recorded, then sent until its
 * answer is recorded. After a restart both come from the transcript for as long as it has them. */
#pragma once

#include "common/daemon/daemon.h"
#include "common/wire/certificate.h"

typedef struct Hub Hub;

/* Starts to listen. Borrows the daemon. */
Hub *hub_open(Daemon *daemon, GError **error);
void hub_close(Hub *hub);

const char *hub_address(const Hub *hub);

/* The header of the next request to an operator. */
Message hub_header(const Hub *hub, Role role, int round);

/* How many requests an operator has had, counting those passed over by hub_skip. */
uint32_t hub_posted(const Hub *hub, Role role);

/* Passes over the first `count` recorded exchanges. */
void hub_skip(Hub *hub, Role role, uint32_t count);

/* Whether a wait or a request has failed because a party cannot retrace this run. */
bool hub_run_is_lost(const Hub *hub);

/* Chooses a new run, for a transcript without requests. */
void hub_begin_run(Hub *hub);

/* Whether the transcript has requests that have not been posted again yet. */
bool hub_is_replaying(const Hub *hub);

/* From now on, an operator's signature counts only if it is valid for this. Borrows it. */
void hub_expect_signatures(Hub *hub, Certificate *certificate);

/* Takes `request` over. An operator has one open request at a time. */
bool hub_post(Hub *hub, Role role, GBytes *request, GError **error);

/* Under revision 2: tells an operator to give its open note up. It may still answer in full. */
bool hub_abandon(Hub *hub, Role role, GError **error);

/* Waits for the answer to the open request. NULL on a failure; NULL without an error once the
 * monotonic time `deadline` has passed. */
Message *hub_await(Hub *hub, Role role, gint64 deadline, GError **error);

/* The latest revision that both this release and an operator speak. Waits until the operator has
 * been heard; 0 on a failure. */
int hub_revision(Hub *hub, Role role, GError **error);

/* Waits until both operators have been heard. Fails, and tells both, if a release is too old for
 * `method: admm`. */
bool hub_require_admm(Hub *hub, GError **error);

/* Serves each operator until it has all that the transcript has, or stays silent. */
bool hub_linger(Hub *hub, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Hub, hub_close)
