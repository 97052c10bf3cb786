/* Convex sets, each known by its farthest point in any direction. */
#ifndef KINEMATICS_CONVEX_H
#define KINEMATICS_CONVEX_H

#include "shape.h"

enum { TRIANGLE = KINDS, HULL };

/* Choosing a corner in single precision, with its index in the last bits, errs by less than this share of the
 * node's size. */
#define CORNER_ERROR (2.5e-7 * MOST_CORNERS)

typedef struct {
    int kind, fours;
    Vector centre;
    double radius, size;
    union {
        Vector half, points[3];
        const FourPoints *corners;
    };
} Convex;

static inline void bound_part(const Shape *shape, Part part, Convex *set) {
    if (shape->kind != MESH) {
        set->kind = shape->kind, set->centre = (Vector){0, 0, 0}, set->half = shape->half;
        set->radius = shape->radius, set->size = 0;
    } else if (part < 0) {
        for (int i = 0; i < 3; i++) set->points[i] = shape->vertices[shape->triangles[~part][i]];
        set->centre = times(1.0 / 3, plus(plus(set->points[0], set->points[1]), set->points[2]));
        set->kind = TRIANGLE, set->radius = set->size = 0;
    } else {
        const Node *node = &shape->nodes[part];
        set->kind = HULL, set->centre = centre_of(node->box), set->radius = node->radius;
        set->size = node->size, set->corners = node->corners, set->fours = node->fours;
    }
}

static inline Floats larger(Floats a, Floats b) {
    Floats most;
    for (int i = 0; i < 4; i++) most[i] = a[i] > b[i] ? a[i] : b[i];
    return most;
}

static inline Vector corner_at(const FourPoints *corners, int index) {
    const FourPoints *four = &corners[index / 4];
    return (Vector){four->x[index % 4], four->y[index % 4], four->z[index % 4]};
}

/* Each height carries its index in its last bits, so that one maximum finds both. */
static inline Vector farthest_corner(const FourPoints *corners, int fours, Vector direction) {
    const float x = direction.x, y = direction.y, z = direction.z;
    Ints indices = {0, 1, 2, 3};
    Floats best = {-3e38f, -3e38f, -3e38f, -3e38f};
    for (int i = 0; i < fours; i++, indices += 4) {
        const Floats heights = corners[i].x * x + corners[i].y * y + corners[i].z * z;
        best = larger((Floats)(((Ints)heights & -MOST_CORNERS) | indices), best);
    }
    best = larger(best, (Floats){best[2], best[3], best[0], best[1]});
    best = larger(best, (Floats){best[1], best[0], best[3], best[2]});
    const int index = ((Ints)best)[0] & (MOST_CORNERS - 1);
    return corner_at(corners, index < 4 * fours ? index : 0); /* NaN leaves no index */
}

/* Of the core: `radius` is left to the caller. A floor has no such point. */
static inline __attribute__((always_inline)) Vector farthest(const Convex *set, Vector direction) {
    if (set->kind == HULL) return plus(set->centre, farthest_corner(set->corners, set->fours, direction));
    if (set->kind == TRIANGLE) {
        const Vector *p = set->points;
        const double first = dot(p[0], direction), second = dot(p[1], direction);
        const int better = second > first, third = dot(p[2], direction) > greater(first, second);
        return p[(better & !third) + 2 * third];
    }
    const Vector half = set->half;
    if (set->kind == BOX)
        return (Vector){copysign(half.x, direction.x), copysign(half.y, direction.y),
                        copysign(half.z, direction.z)};
    Vector round = product(half, direction);
    if (set->kind == CYLINDER) round.z = 0;
    Vector point = times(1 / (length(round) + 1e-150), product(half, round));
    if (set->kind == CYLINDER) point.z = copysign(half.z, direction.z);
    return point;
}

#endif
