/* ik/solving/rank.py: the solutions of one request as they come in, and then nearest first. */

typedef struct {
    const Plan *plan;
    const Request *request;
    bool outside;  /* a solution is known to exist, whatever the limits say */
    bool overflow; /* there was no room for one */
    int count, order[MAX_SOLUTIONS], families[MAX_SOLUTIONS];
    double distances[MAX_SOLUTIONS], keys[MAX_SOLUTIONS], radii[MAX_SOLUTIONS], *q;
} Solutions;

/* Within `radius`, another solution repeats these. So does one of the same family, unless that is 0. */
INLINE void add(Solutions *solutions, const vec *unclipped, mask wanted, double radius, vec family) {
    const Plan *plan = solutions->plan;
    const Request *request = solutions->request;
    const int n = plan->arm.count;
    vec q[MAX_JOINTS];
    FOR(v, n)
        q[v] = clip(unclipped[v], plan->arm.lower[request->limited][v], plan->arm.upper[request->limited][v]);
    const vec distance = root(squared_travel(plan, request, q, plan->objective.weights));
    const vec plain = squared_travel(plan, request, q, NULL);
    const vec key = rounded(distance / plan->tolerances.TIE) + rounded(1000 * plain / (1 + plain)) / 1024;
    FOR(lane, LANES) {
        if (!wanted[lane] || !(key[lane] >= 0)) continue; /* a NaN could not be ranked */
        int index = solutions->count;
        FOR(i, family[lane] ? solutions->count : 0)
            index = solutions->families[i] == family[lane] ? i : index;
        if (index == MAX_SOLUTIONS) { /* the farthest gives way */
            solutions->overflow = true, index = 0;
            FOR(i, MAX_SOLUTIONS) index = solutions->keys[i] > solutions->keys[index] ? i : index;
        }
        if (index < solutions->count && key[lane] >= solutions->keys[index]) continue;
        solutions->count += index == solutions->count;
        FOR(v, n) solutions->q[index * n + v] = q[v][lane];
        solutions->distances[index] = distance[lane], solutions->keys[index] = key[lane];
        solutions->radii[index] = radius, solutions->families[index] = (int)family[lane];
    }
}

INLINE bool repeats(const Solutions *solutions, int a, int b) {
    const Arm *arm = &solutions->plan->arm;
    const double radius = fmax(solutions->radii[a], solutions->radii[b]);
    const double *first = solutions->q + a * arm->count, *second = solutions->q + b * arm->count;
    for (int v = arm->count - 1; v >= 0; v--)
        if (fabs(short_way(arm, v, first[v] - second[v])) > radius * arm->units[v]) return false;
    return true;
}

/* Fill in `order`, nearest first, and return its length. */
static int rank(Solutions *solutions, bool may_repeat) {
    const int count = solutions->count;
    const double *keys = solutions->keys;
    int sorted[MAX_SOLUTIONS], sharpest[MAX_SOLUTIONS], kept = 0;
    FOR(i, count) { /* counting instead of swapping leaves no branch to mispredict */
        int place = 0;
        FOR(j, count) place += (keys[j] < keys[i]) | ((keys[j] == keys[i]) & (j < i));
        sorted[place] = i;
    }
    FOR(i, count) {
        bool fresh = true;
        for (int j = 0; may_repeat && fresh && j < kept; j++) {
            fresh = !repeats(solutions, sorted[i], sharpest[j]);
            /* A blurred point stands for one sharp root, and not for its neighbours too. */
            if (!fresh && solutions->radii[sorted[i]] < solutions->radii[sharpest[j]])
                sharpest[j] = sorted[i];
        }
        if (fresh) sharpest[kept] = sorted[i], solutions->order[kept++] = sorted[i];
    }
    return kept;
}

/* The largest move of any joint to the first solution, once they are ranked. */
static double first_travel(const Solutions *solutions) {
    const Arm *arm = &solutions->plan->arm;
    if (!solutions->count) return INFINITY;
    const double *first = solutions->q + solutions->order[0] * arm->count;
    double largest = 0;
    FOR(v, arm->count)
        largest = fmax(largest, fabs(first[v] - solutions->request->seed[v]) * arm->per_unit[v]);
    return largest;
}
