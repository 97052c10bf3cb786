/* The distance between two convex sets, by Gilbert, Johnson and Keerthi. collision/convex.py mirrors it.
 *
 * It is the distance from the origin to their difference a - b. A simplex inside that gives an upper bound,
 * and every direction tried gives a lower one, which holds however badly rounding has treated the simplex. */
#ifndef KINEMATICS_GJK_H
#define KINEMATICS_GJK_H

#include "convex.h"

enum { MOST_STEPS = 100 };
#define CONVERGED 1e-9 /* metres between the bounds */

typedef struct {
    Vector points[4], nearest; /* the newest point comes first */
    int count;
} Simplex;

typedef struct {
    double lower, upper;
} Bounds;

/* These keep the face nearest the origin. Only a face with the newest point, a, can be nearer than before. */
static inline void reduce_segment(Vector a, Vector b, Simplex *to) {
    const Vector edge = minus(b, a);
    const double along = -dot(a, edge), span = square(edge);
    to->points[0] = along < span ? a : b, to->points[1] = b;
    to->count = along > 0 && along < span ? 2 : 1;
    to->nearest = to->count == 2 ? times(1 / span, cross(edge, cross(a, edge))) : to->points[0];
}

static inline void reduce_triangle(Vector a, Vector b, Vector c, Simplex *to) {
    const Vector ab = minus(b, a), ac = minus(c, a), normal = cross(ab, ac), across = cross(normal, a);
    const double share_b = -dot(across, ac), share_c = dot(across, ab), area = square(normal);
    if (share_b > 0 && share_c > 0 && share_b + share_c < area) {
        to->points[0] = a, to->points[1] = b, to->points[2] = c, to->count = 3;
        to->nearest = times(dot(normal, a) / area, normal);
        return;
    }
    Simplex other;
    reduce_segment(a, b, to), reduce_segment(a, c, &other);
    if (square(other.nearest) < square(to->nearest)) *to = other;
}

static inline void reduce_tetrahedron(Vector a, const Vector base[3], Simplex *to) {
    const Vector edges[] = {minus(base[0], a), minus(base[1], a), minus(base[2], a)};
    const double volume = dot(edges[0], cross(edges[1], edges[2]));
    double least = INFINITY;
    to->nearest = (Vector){0, 0, 0}, to->count = 4;
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        if (dot(a, cross(edges[j], edges[k])) * volume < 0) continue; /* the origin is behind this face */
        Simplex face;
        reduce_triangle(a, base[j], base[k], &face);
        if (square(face.nearest) < least) least = square(face.nearest), *to = face;
    }
}

static inline void add_point(Simplex *simplex, Vector point) {
    const Vector old[] = {simplex->points[0], simplex->points[1], simplex->points[2]};
    switch (simplex->count) {
    case 0: simplex->points[0] = simplex->nearest = point, simplex->count = 1; break;
    case 1: reduce_segment(point, old[0], simplex); break;
    case 2: reduce_triangle(point, old[0], old[1], simplex); break;
    default: reduce_tetrahedron(point, old, simplex);
    }
}

/* Stops once the distance is known to be at least `far` or at most `near`, or known to within `share` of it.
 * `apart` points from b to a in a's frame: a guess going in, and the best direction found coming out. */
static inline Bounds convex_distance(const Convex *a, const Convex *b, const Pose *a_from_b, Vector *apart,
                                     double near, double far, double share) {
    const double radii = a->radius + b->radius;
    Bounds bounds = {-INFINITY, INFINITY};
    if (b->kind == FLOOR) {
        *apart = a_from_b->z;
        bounds.lower = dot(*apart, minus(farthest(a, times(-1, *apart)), a_from_b->origin)) - radii;
        return (Bounds){bounds.lower, bounds.lower};
    }
    Simplex simplex = {.count = 0};
    Vector direction = square(*apart) > 1e-30 ? *apart : IDENTITY.x;
    double span = length(direction);
    for (int step = 0; step < MOST_STEPS; step++) {
        const Vector point = minus(farthest(a, times(-1, direction)),
                                   placed(a_from_b, farthest(b, unrotated(a_from_b, direction))));
        const double lower = dot(direction, point) / span - radii;
        if (lower > bounds.lower) bounds.lower = lower, *apart = direction;
        if (bounds.lower >= far || bounds.upper - bounds.lower <= CONVERGED + share * greater(lower, 0))
            break;
        add_point(&simplex, point);
        direction = simplex.nearest, span = length(direction);
        if (!(span - radii < bounds.upper)) break; /* rounding allows no better */
        bounds.upper = span - radii;
        if (bounds.upper <= near || span <= CONVERGED) break;
    }
    return bounds;
}

#endif
