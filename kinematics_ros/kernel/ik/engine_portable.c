/* The engine for any processor: two lanes, which is SSE2 or NEON. */
#include "plan.h"

#define LANES 2
#define ENGINE portable_engine
#define ENGINE_NAME "portable"
#include "engine.h"
