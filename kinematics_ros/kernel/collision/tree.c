/* Build a mesh's tree of bounds. */
#include "gjk.h"

enum { DEEPEST_CHOICE = 48 }; /* below this, triangles are halved as they come, which bounds the depth */

typedef struct {
    Box box;
    int32_t index;
} Triangle;

typedef struct {
    int32_t vertices[2 * MOST_CORNERS];
    int count;
} Corners;

typedef struct {
    Shape *mesh;
    int32_t *last_seen; /* for each vertex, 1 + the last node that measured it */
} Builder;

static double area(Box box) {
    const Vector half = half_of(box);
    return half.x * half.y + half.y * half.z + half.z * half.x;
}

/* Cut at the mean, along the axis that leaves the smallest boxes. Returns how many go first. */
static int32_t split(Triangle *triangles, int32_t count) {
    Vector mean = {0, 0, 0};
    for (int32_t i = 0; i < count; i++) mean = plus(mean, centre_of(triangles[i].box));
    mean = times(1.0 / count, mean);
    double least = INFINITY;
    int best = -1;
    for (int axis = 0; axis < 3; axis++) {
        Box boxes[2] = {EMPTY_BOX, EMPTY_BOX};
        int32_t counts[2] = {0, 0};
        for (int32_t i = 0; i < count; i++) {
            const bool side = coordinate(centre_of(triangles[i].box), axis) > coordinate(mean, axis);
            boxes[side] = joined(boxes[side], triangles[i].box), counts[side]++;
        }
        const double cost = counts[0] * area(boxes[0]) + counts[1] * area(boxes[1]);
        if (counts[0] && counts[1] && cost < least) least = cost, best = axis;
    }
    if (best < 0) return count / 2;
    int32_t first = 0;
    for (int32_t i = 0; i < count; i++) {
        const Triangle triangle = triangles[i];
        if (coordinate(centre_of(triangle.box), best) > coordinate(mean, best)) continue;
        triangles[i] = triangles[first], triangles[first++] = triangle;
    }
    return first > 0 && first < count ? first : count / 2;
}

static void add_corner(Corners *corners, int32_t vertex) {
    for (int i = 0; i < corners->count; i++)
        if (corners->vertices[i] == vertex) return;
    corners->vertices[corners->count++] = vertex;
}

/* The corner fills the rest of its four as well. */
static void store_corner(Node *node, int index, Vector vertex) {
    const Vector offset = minus(vertex, centre_of(node->box));
    FourPoints *four = &node->corners[index / 4];
    for (int i = index % 4; i < 4; i++) four->x[i] = offset.x, four->y[i] = offset.y, four->z[i] = offset.z;
    node->fours = index / 4 + 1;
}

/* An upper bound on the distance from a vertex to the hull of a node's corners; rough if below `enough`. */
static double beyond_hull(const Node *node, Vector vertex, double enough) {
    const Convex hull = {.kind = HULL, .corners = node->corners, .fours = node->fours}, point = {.kind = BOX};
    Pose at = IDENTITY;
    at.origin = minus(vertex, centre_of(node->box));
    Vector apart = times(-1, at.origin);
    return convex_distance(&hull, &point, &at, &apart, enough, INFINITY, 0.05).upper;
}

/* Keep the corners that matter: time after time, the one farthest from the hull of those kept so far. */
static void choose_corners(const Shape *mesh, Node *node, Corners *corners) {
    double beyond[2 * MOST_CORNERS]; /* these only shrink, so a stale one is an upper bound */
    for (int i = 0; i < corners->count; i++)
        beyond[i] = node->size + length(minus(mesh->vertices[corners->vertices[i]], centre_of(node->box)));
    for (int kept = 0; kept < MOST_CORNERS; kept++) {
        int best = kept;
        double most = -1;
        for (int i = kept; i < corners->count; i++) {
            if (kept && beyond[i] > most)
                beyond[i] = beyond_hull(node, mesh->vertices[corners->vertices[i]], most);
            if (beyond[i] > most) most = beyond[i], best = i;
        }
        const int32_t vertex = corners->vertices[best];
        corners->vertices[best] = corners->vertices[kept], beyond[best] = beyond[kept];
        corners->vertices[kept] = vertex;
        store_corner(node, kept, mesh->vertices[vertex]);
    }
    corners->count = MOST_CORNERS;
}

static double radius_round(const Builder *builder, Part part, const Triangle *triangles, int32_t count) {
    const Shape *mesh = builder->mesh;
    const Node *node = &mesh->nodes[part];
    double radius = CORNER_ERROR * node->size;
    for (int32_t i = 0; i < count; i++)
        for (int corner = 0; corner < 3; corner++) {
            const int32_t vertex = mesh->triangles[triangles[i].index][corner];
            if (builder->last_seen[vertex] == part + 1) continue;
            builder->last_seen[vertex] = part + 1;
            radius = greater(radius, beyond_hull(node, mesh->vertices[vertex], radius));
        }
    return radius;
}

/* Adds the part's corners to its parent's. False if memory ran out. */
static bool build(const Builder *builder, Triangle *triangles, int32_t count, int depth, Part *part,
                  Box *parents_box, Corners *parents_corners) {
    Shape *mesh = builder->mesh;
    if (count == 1) {
        *part = ~triangles->index, *parents_box = joined(*parents_box, triangles->box);
        for (int i = 0; i < 3; i++) add_corner(parents_corners, mesh->triangles[triangles->index][i]);
        return true;
    }
    Node *node = &mesh->nodes[ *part = mesh->node_count++];
    Corners corners = {.count = 0};
    const int32_t first = depth < DEEPEST_CHOICE ? split(triangles, count) : count / 2;
    node->box = EMPTY_BOX;
    if (!build(builder, triangles, first, depth + 1, &node->children[0], &node->box, &corners) ||
        !build(builder, triangles + first, count - first, depth + 1, &node->children[1], &node->box,
               &corners))
        return false;
    node->size = length(half_of(node->box));
    const bool too_many = corners.count > MOST_CORNERS;
    node->corners = malloc((too_many ? MOST_CORNERS + 3 : corners.count + 3) / 4 * sizeof(FourPoints));
    if (!node->corners) return false;
    if (too_many)
        choose_corners(mesh, node, &corners);
    else
        for (int i = 0; i < corners.count; i++) store_corner(node, i, mesh->vertices[corners.vertices[i]]);
    /* With room to spare, no corner has been dropped anywhere below. */
    const double spill = corners.count == MOST_CORNERS ? radius_round(builder, *part, triangles, count) : 0;
    node->radius = spill + CORNER_ERROR * node->size;
    for (int i = 0; i < corners.count; i++) add_corner(parents_corners, corners.vertices[i]);
    *parents_box = joined(*parents_box, node->box);
    return true;
}

bool build_tree(Shape *mesh, int32_t vertex_count, int32_t triangle_count) {
    const Builder builder = {mesh, calloc(vertex_count, sizeof(int32_t))};
    Triangle *triangles = malloc(triangle_count * sizeof(Triangle));
    bool built = (mesh->nodes = calloc(triangle_count, sizeof(Node))) && triangles && builder.last_seen;
    for (int32_t i = 0; built && i < triangle_count; i++) {
        triangles[i] = (Triangle){EMPTY_BOX, i};
        for (int corner = 0; corner < 3; corner++) {
            const Vector vertex = mesh->vertices[mesh->triangles[i][corner]];
            triangles[i].box = joined(triangles[i].box, (Box){vertex, vertex});
        }
    }
    Corners corners = {.count = 0};
    mesh->box = EMPTY_BOX;
    built = built && build(&builder, triangles, triangle_count, 0, &mesh->root, &mesh->box, &corners);
    free(triangles), free(builder.last_seen);
    return built;
}
