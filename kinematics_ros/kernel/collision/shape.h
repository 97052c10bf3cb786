/* A solid in its own frame: a convex primitive, or a mesh with a tree of convex bounds. */
#ifndef KINEMATICS_SHAPE_H
#define KINEMATICS_SHAPE_H

#include "../binding.h"
#include "vectors.h"

typedef enum { BOX, CYLINDER, ELLIPSOID, FLOOR, MESH, KINDS } Kind; /* as in collision/geometry.py */

enum { MOST_CORNERS = 16, PROBES = 6 };

typedef float Floats __attribute__((vector_size(16), aligned(4)));
typedef int32_t Ints __attribute__((vector_size(16), aligned(4)));

typedef struct {
    Floats x, y, z;
} FourPoints;

/* The triangles below a node lie within `radius` of the convex hull of a few of their corners. That is nearly
 * as tight as their own hull, costs the same whatever their number, and no hull has to be computed. */
typedef struct {
    Box box;
    FourPoints *corners; /* from the box's centre, which makes single precision enough */
    float radius, size;
    int32_t fours, triangles, children[2];
} Node;

/* A part of a mesh: the index of a node, or the complement of a triangle's. */
typedef int32_t Part;

typedef struct {
    PyObject_HEAD
    Kind kind;
    Vector half;   /* a primitive is its core, of these half extents, */
    double radius; /* grown by this */
    Box box;       /* round the core, or the mesh */
    npy_intp pieces;
    Vector (*probes)[PROBES]; /* the outermost points of each connected piece */
    Vector *vertices;
    int32_t (*triangles)[3];
    Node *nodes;
    int32_t node_count;
    Part root;
} Shape;

extern PyTypeObject ShapeType;

/* Fills in the nodes, the root and the box. False if memory ran out. Needs no GIL. */
bool build_tree(Shape *mesh, int32_t vertex_count, int32_t triangle_count);

/* The distance between two solids if it is below `limit`, else `limit` or more. Any distance up to `enough`
 * may be returned for a smaller one. */
double distance_between(const Shape *a, const Shape *b, const Pose *a_from_b, double limit, double enough);

/* A quick lower bound on that distance. */
double distance_at_least(const Shape *a, const Shape *b, const Pose *a_from_b, double limit);

#endif
