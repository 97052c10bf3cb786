/* The tracker for x86-64 with AVX2 and FMA. It runs only where the processor reports both. */
#include "paths.h"

#ifdef HAS_AVX2_TRACKER
#include <immintrin.h>
#include <math.h>
#include <string.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC target("avx2,fma")
#endif

#define LANES 4
#define TRACKER track_avx2
#include "track.h"

#ifdef __clang__
#pragma clang attribute pop
#endif
#endif
