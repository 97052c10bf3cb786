/* Whether a mesh holds a piece of another solid wholly inside it. collision/solids.py mirrors it. */
#ifndef KINEMATICS_INSIDE_H
#define KINEMATICS_INSIDE_H

#include "shape.h"

/* At right angles, and askew so that they meet no edge of a tidy model. Each is also followed backwards. */
static const Vector RAYS[] = {
    {0.9362, 0.2896, -0.1987}, {-0.2751, 0.9564, 0.0978}, {0.2184, -0.0370, 0.9752}};

typedef struct {
    Vector origin, direction, inverse;
} Ray;

/* How many more times the ray leaves through the part's triangles than it enters. */
static int crossings(const Shape *mesh, Part part, const Ray *ray) {
    if (part >= 0) {
        const Node *node = &mesh->nodes[part];
        const Vector low = product(minus(node->box.low, ray->origin), ray->inverse);
        const Vector high = product(minus(node->box.high, ray->origin), ray->inverse);
        const Vector in = lowest(low, high), out = highest(low, high);
        if (greater(greater(in.x, in.y), greater(in.z, 0)) > lesser(lesser(out.x, out.y), out.z)) return 0;
        return crossings(mesh, node->children[0], ray) + crossings(mesh, node->children[1], ray);
    }
    const int32_t *corners = mesh->triangles[~part];
    const Vector a = minus(mesh->vertices[corners[0]], ray->origin);
    const Vector b = minus(mesh->vertices[corners[1]], ray->origin);
    const Vector c = minus(mesh->vertices[corners[2]], ray->origin);
    const double sides[] = {dot(ray->direction, cross(a, b)), dot(ray->direction, cross(b, c)),
                            dot(ray->direction, cross(c, a)), dot(a, cross(b, c))};
    int positive = 0, negative = 0;
    for (int i = 0; i < 4; i++) positive += sides[i] > 0, negative += sides[i] < 0;
    return (positive == 4) - (negative == 4);
}

/* Many published meshes have holes, so the rays vote. */
static bool surrounds(const Shape *mesh, Vector point) {
    int escaped = 0;
    for (int i = 0; i < 6 && escaped < 3; i++) {
        const Vector direction = times(i < 3 ? 1 : -1, RAYS[i % 3]);
        const Ray ray = {point, direction, {1 / direction.x, 1 / direction.y, 1 / direction.z}};
        escaped += !crossings(mesh, mesh->root, &ray);
    }
    return escaped < 3;
}

static bool holds(const Shape *outer, const Shape *inner, const Pose *outer_from_inner) {
    for (npy_intp piece = 0; outer->kind == MESH && piece < inner->pieces; piece++) {
        int boxed = 0;
        Vector probe;
        do probe = placed(outer_from_inner, inner->probes[piece][boxed]);
        while (widest_gap(&outer->box, &(Box){probe, probe}) <= 0 && ++boxed < PROBES);
        if (boxed == PROBES && surrounds(outer, probe)) return true;
    }
    return false;
}

#endif
