// Running the engine within the server's limits on time, memory and depth.
#pragma once

#include "api/api.h"

extern int max_memory_kb;

// Fills in the request's limits and calls the engine. Raises what an interrupt raised meanwhile.
JswReply call_within_limits(JswRequest* request, JswSite** site);
