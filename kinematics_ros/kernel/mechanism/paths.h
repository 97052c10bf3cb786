/* A job for track.h, which is compiled twice: for AVX2, and for any processor. */
#ifndef KINEMATICS_MECHANISM_PATHS_H
#define KINEMATICS_MECHANISM_PATHS_H

#include <stdbool.h>
#include <stddef.h>

enum { MOST_UNKNOWNS = 8 };

typedef struct {
    int size;                     /* the unknowns, which are one more than the quadrics */
    const double *start, *target; /* (size - 1, size, size) */
    ptrdiff_t count;
    double (*roots)[2], *stops; /* (count, size) complex, moved to the ends; and (count,) */
    double gamma[2], error, leeway, converged, contraction, shortest;
    int steps;
} Paths;

#if defined(__x86_64__) && defined(__GNUC__)
#define HAS_AVX2_TRACKER
void track_avx2(const Paths *paths);
#endif
void track_portable(const Paths *paths);

#endif
