/* The distance between two solids: branch and bound down their trees. */
#include "gjk.h"
#include "inside.h"

#define NO_BETTER 5e-7 /* metres: not worth searching for. Parallel faces would tie, triangle by triangle */
#define ROUGHLY 0.1    /* the share of its distance to which a bound is worth knowing */

typedef struct {
    const Shape *shapes[2];
    Pose a_from_b;
    double least, enough;
} Search;

typedef struct {
    Part parts[2];
    Convex sets[2];
    Vector apart;
    double lower;
} Pair;

static inline double worth_searching(const Search *search) {
    return greater(search->least - NO_BETTER, lesser(search->least, search->enough));
}

/* Bound the pair's distance from below. For triangles and primitives it is exact, and lowers `least`. */
static void measure(Search *search, Pair *pair) {
    const Convex *a = &pair->sets[0], *b = &pair->sets[1];
    const bool exact = a->kind != HULL && b->kind != HULL;
    const Bounds bounds = convex_distance(a, b, &search->a_from_b, &pair->apart, search->enough,
                                          worth_searching(search), exact ? 0 : ROUGHLY);
    pair->lower = exact ? INFINITY : bounds.lower;
    if (!exact || bounds.lower >= worth_searching(search)) return;
    /* The upper bound is the more accurate, but only the lower one is proof of a gap. */
    search->least = lesser(search->least, lesser(bounds.upper, bounds.lower + NO_BETTER));
}

static inline Vector between_centres(const Search *search, const Pair *pair) {
    return minus(pair->sets[0].centre, placed(&search->a_from_b, pair->sets[1].centre));
}

/* Split the larger part of a measured pair, and search the more promising half first. */
static void descend(Search *search, const Pair *pair) {
    if (pair->lower >= worth_searching(search) || search->least <= search->enough) return;
    const int side = pair->sets[0].kind != HULL || pair->sets[1].size > pair->sets[0].size;
    const Shape *mesh = search->shapes[side];
    Pair halves[2] = {*pair, *pair};
    double promise[2];
    for (int i = 0; i < 2; i++) {
        Pair *half = &halves[i];
        bound_part(mesh, half->parts[side] = mesh->nodes[pair->parts[side]].children[i], &half->sets[side]);
        measure(search, half);
        promise[i] = half->lower > 0 ? half->lower : -1 / (square(between_centres(search, half)) + 1e-30);
    }
    const int first = promise[1] < promise[0];
    descend(search, &halves[first]), descend(search, &halves[!first]);
}

static void measure_roots(Search *search, Pair *roots) {
    for (int i = 0; i < 2; i++)
        bound_part(search->shapes[i], roots->parts[i] = search->shapes[i]->root, &roots->sets[i]);
    roots->apart = between_centres(search, roots);
    measure(search, roots);
}

double distance_at_least(const Shape *a, const Shape *b, const Pose *a_from_b, double limit) {
    Search search = {{a, b}, *a_from_b, limit, 0};
    Pair roots;
    measure_roots(&search, &roots);
    return lesser(roots.lower, search.least);
}

double distance_between(const Shape *a, const Shape *b, const Pose *a_from_b, double limit, double enough) {
    Search search = {{a, b}, *a_from_b, limit, enough};
    Pair roots;
    measure_roots(&search, &roots);
    if (roots.lower <= 0) {
        const Pose b_from_a = between(a_from_b, &IDENTITY);
        if (holds(a, b, a_from_b) || holds(b, a, &b_from_a)) return 0;
    }
    descend(&search, &roots);
    return search.least;
}
