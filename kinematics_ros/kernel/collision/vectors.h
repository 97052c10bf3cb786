/* Points, boxes and rigid transforms, passed by value. */
#ifndef KINEMATICS_VECTORS_H
#define KINEMATICS_VECTORS_H

#include <math.h>
#include <stdbool.h>

typedef struct {
    double x, y, z;
} Vector;

typedef struct {
    Vector low, high;
} Box;

typedef struct {
    Vector x, y, z, origin; /* the columns */
} Pose;

static const Pose IDENTITY = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 0}};
static const Box EMPTY_BOX = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};

/* fmin and fmax are calls, for the sake of NaN. */
static inline double lesser(double a, double b) { return a < b ? a : b; }
static inline double greater(double a, double b) { return a > b ? a : b; }

static inline Vector plus(Vector a, Vector b) { return (Vector){a.x + b.x, a.y + b.y, a.z + b.z}; }
static inline Vector minus(Vector a, Vector b) { return (Vector){a.x - b.x, a.y - b.y, a.z - b.z}; }
static inline Vector times(double s, Vector a) { return (Vector){s * a.x, s * a.y, s * a.z}; }
static inline Vector product(Vector a, Vector b) { return (Vector){a.x * b.x, a.y * b.y, a.z * b.z}; }
static inline Vector absolute(Vector a) { return (Vector){fabs(a.x), fabs(a.y), fabs(a.z)}; }
static inline double dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static inline double square(Vector a) { return dot(a, a); }
static inline double length(Vector a) { return sqrt(dot(a, a)); }
static inline double coordinate(Vector a, int axis) { return axis == 0 ? a.x : axis == 1 ? a.y : a.z; }

static inline Vector cross(Vector a, Vector b) {
    return (Vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline Vector lowest(Vector a, Vector b) {
    return (Vector){lesser(a.x, b.x), lesser(a.y, b.y), lesser(a.z, b.z)};
}

static inline Vector highest(Vector a, Vector b) {
    return (Vector){greater(a.x, b.x), greater(a.y, b.y), greater(a.z, b.z)};
}

static inline Box joined(Box a, Box b) { return (Box){lowest(a.low, b.low), highest(a.high, b.high)}; }
static inline Vector centre_of(Box box) { return times(0.5, plus(box.low, box.high)); }
static inline Vector half_of(Box box) { return times(0.5, minus(box.high, box.low)); }

/* Along each axis; negative where they overlap. */
static inline Vector gaps(const Box *a, const Box *b) {
    return highest(minus(a->low, b->high), minus(b->low, a->high));
}

static inline double widest_gap(const Box *a, const Box *b) {
    const Vector gap = gaps(a, b);
    return greater(greater(gap.x, gap.y), gap.z);
}

static inline double box_distance(const Box *a, const Box *b) {
    const Vector gap = gaps(a, b);
    return 0.5 * length(plus(gap, absolute(gap))); /* a maximum with zero would become a branch */
}

static inline Vector rotated(const Pose *pose, Vector v) {
    return plus(plus(times(v.x, pose->x), times(v.y, pose->y)), times(v.z, pose->z));
}

static inline Vector unrotated(const Pose *pose, Vector v) {
    return (Vector){dot(pose->x, v), dot(pose->y, v), dot(pose->z, v)};
}

static inline Vector placed(const Pose *pose, Vector v) { return plus(rotated(pose, v), pose->origin); }

static inline Pose composed(const Pose *a, const Pose *b) {
    return (Pose){rotated(a, b->x), rotated(a, b->y), rotated(a, b->z), placed(a, b->origin)};
}

/* a_from_b, given both in one frame. */
static inline Pose between(const Pose *a, const Pose *b) {
    return (Pose){unrotated(a, b->x), unrotated(a, b->y), unrotated(a, b->z),
                  unrotated(a, minus(b->origin, a->origin))};
}

#endif
