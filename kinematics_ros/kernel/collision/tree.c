/* Build a mesh's tree of bounds. */
#include "gjk.h"

enum { DEEPEST_CHOICE = 48 }; /* below this, triangles are halved as they come, which bounds the depth */

enum { WORTH_COVERING = 80 }; /* fewer triangles are measured as quickly as the corners of their node */
#define NEAR_ENOUGH 0.1       /* the share by which a node's radius may be larger than it has to be */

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

/* An upper bound on the distance from a point to the hull of a node's corners; rough if below `enough`. The
 * point is given from the box's centre. `inward` leads from it to the hull, as `apart` in convex_distance. */
static double beyond_hull(const Node *node, Vector point, Vector *inward, double enough) {
    const Convex hull = {.kind = HULL, .corners = node->corners, .fours = node->fours}, alone = {.kind = BOX};
    Pose at = IDENTITY;
    at.origin = point;
    return convex_distance(&hull, &alone, &at, inward, enough, INFINITY, NEAR_ENOUGH).upper;
}

typedef struct {
    Vector point, inward; /* from the box's centre, and on from there to some point of the hull */
    double squared_gap;
    int32_t vertex;
    bool measured; /* that point is the nearest */
} Contender;

/* The new corner gives each a shorter way to the hull, or leaves it as it was. */
static void shorten(Contender *contender, Vector corner) {
    const Vector edge = minus(minus(corner, contender->point), contender->inward);
    const double along = -dot(contender->inward, edge);
    if (!(along > 0)) return;
    contender->inward = plus(contender->inward, times(lesser(along / square(edge), 1), edge));
    contender->squared_gap = square(contender->inward), contender->measured = false;
}

static Contender *farthest_out(const Node *node, Contender *contenders, int count) {
    for (;;) {
        Contender *best = contenders;
        for (int i = 1; i < count; i++)
            if (contenders[i].squared_gap > best->squared_gap) best = &contenders[i];
        if (best->measured) return best;
        const double gap = beyond_hull(node, best->point, &best->inward, 0);
        best->inward = times(gap / length(best->inward), best->inward);
        best->squared_gap = gap * gap, best->measured = true;
    }
}

/* Keep the corners that matter: time after time, the one farthest from the hull of those kept so far.
 * Returns how far out the next one is. */
static double choose_corners(const Shape *mesh, Node *node, Corners *corners) {
    Contender contenders[2 * MOST_CORNERS];
    int count = corners->count;
    for (int i = 0; i < count; i++) {
        const Vector point = minus(mesh->vertices[corners->vertices[i]], centre_of(node->box));
        contenders[i] = (Contender){point, {0, 0, 0}, square(point), corners->vertices[i], true};
    }
    for (corners->count = 0; corners->count < MOST_CORNERS; corners->count++) {
        Contender *best = farthest_out(node, contenders, count);
        const Vector corner = best->point;
        corners->vertices[corners->count] = best->vertex;
        store_corner(node, corners->count, mesh->vertices[best->vertex]);
        *best = contenders[--count];
        for (Contender *each = contenders; each < contenders + count; each++)
            if (corners->count)
                shorten(each, corner);
            else
                each->inward = minus(corner, each->point), each->squared_gap = square(each->inward);
    }
    return sqrt(farthest_out(node, contenders, count)->squared_gap);
}

/* Whether the bound of a node below shows that all its triangles are within `radius` of the hull. */
static bool covers(const Node *node, const Node *below, double radius) {
    const Vector shift = minus(centre_of(below->box), centre_of(node->box));
    const double room = radius - below->radius;
    for (int i = 0; i < 4 * below->fours; i++) {
        const Vector point = plus(shift, corner_at(below->corners, i));
        Vector inward = times(-1, point);
        if (!(room > 0 && beyond_hull(node, point, &inward, room) <= room)) return false;
    }
    return true;
}

/* `radius`, or as much more as it takes to reach the triangles of a part below the node. */
static double radius_round(const Builder *builder, Part owner, Part part, double radius) {
    const Shape *mesh = builder->mesh;
    const Node *node = &mesh->nodes[owner];
    if (part >= 0) {
        const Node *below = &mesh->nodes[part];
        if (part != owner && below->triangles > WORTH_COVERING && covers(node, below, radius)) return radius;
        return radius_round(builder, owner, below->children[1],
                            radius_round(builder, owner, below->children[0], radius));
    }
    for (int corner = 0; corner < 3; corner++) {
        const int32_t vertex = mesh->triangles[~part][corner];
        if (builder->last_seen[vertex] == owner + 1) continue;
        builder->last_seen[vertex] = owner + 1;
        const Vector point = minus(mesh->vertices[vertex], centre_of(node->box));
        Vector inward = times(-1, point);
        radius = greater(radius, beyond_hull(node, point, &inward, radius));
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
    double spill = CORNER_ERROR * node->size;
    node->triangles = count;
    if (too_many)
        spill = greater(choose_corners(mesh, node, &corners), spill);
    else
        for (int i = 0; i < corners.count; i++) store_corner(node, i, mesh->vertices[corners.vertices[i]]);
    for (int i = 0; i < corners.count; i++) builder->last_seen[corners.vertices[i]] = *part + 1;
    /* With room to spare, no corner has been dropped anywhere below. */
    node->radius = (corners.count == MOST_CORNERS ? radius_round(builder, *part, *part, spill) : 0) +
                   CORNER_ERROR * node->size;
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
