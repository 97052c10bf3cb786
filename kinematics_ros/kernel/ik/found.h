/* ik/solving/found.py: the solutions of one request, as they come in. */

typedef struct {
    const Plan *plan;
    const Request *request;
    bool unsure, polished;
    double nearest_miss; /* its distance */
    int count, order[MAX_FOUND], families[MAX_FOUND];
    double distances[MAX_FOUND], keys[MAX_FOUND], radii[MAX_FOUND], q[MAX_FOUND * MAX_JOINTS];
} Found;

INLINE void start_finding(Found *found, const Plan *plan, const Request *request) {
    found->plan = plan, found->request = request;
    found->count = 0, found->unsure = found->polished = false, found->nearest_miss = INFINITY;
}

/* Solutions with the same family number, other than zero, are one. */
INLINE void add(Found *found, vec *q, mask wanted, double radius, vec family) {
    const Plan *plan = found->plan;
    const Request *request = found->request;
    const int n = plan->arm.count;
    clip_to_bounds(&plan->arm, request->limited, q);
    const vec distance = root(squared_travel(plan, request, q, plan->objective.weights));
    const vec plain = squared_travel(plan, request, q, NULL);
    const vec key = rounded(distance / plan->tolerances.TIE) + rounded(1000 * plain / (1 + plain)) / 1024;
    FOR(lane, LANES) {
        if (!wanted[lane] || !(key[lane] >= 0)) continue; /* a NaN could not be ranked */
        if (found->count == MAX_FOUND) {
            found->unsure = true;
            return;
        }
        const int index = found->count++;
        FOR(v, n) found->q[index * n + v] = q[v][lane];
        found->distances[index] = distance[lane], found->keys[index] = key[lane];
        found->radii[index] = radius, found->families[index] = (int)family[lane];
    }
}

INLINE bool repeats(const Found *found, int a, int b) {
    const Arm *arm = &found->plan->arm;
    const double radius = found->radii[a] > found->radii[b] ? found->radii[a] : found->radii[b];
    for (int v = arm->count - 1; v >= 0; v--) {
        double change = found->q[a * arm->count + v] - found->q[b * arm->count + v];
        change -= ((change * arm->per_period[v] + ROUNDER) - ROUNDER) * arm->periods[v];
        if (fabs(change) > radius * arm->units[v]) return false;
    }
    return true;
}

INLINE double best_distance(const Found *found, int count) {
    return count ? found->distances[found->order[0]] : INFINITY;
}

/* Fill in `order`, nearest first, and return its length. */
static int ranked(Found *found, bool may_repeat) {
    const int count = found->count;
    int sorted[MAX_FOUND], kept = 0;
    FOR(i, count) { /* counting instead of swapping leaves no branch to mispredict */
        int place = 0;
        FOR(j, count)
            place += (found->keys[j] < found->keys[i]) | ((found->keys[j] == found->keys[i]) & (j < i));
        sorted[place] = i;
    }
    FOR(i, count) {
        bool fresh = true;
        const int family = found->families[sorted[i]];
        for (int j = 0; family && fresh && j < i; j++) fresh = family != found->families[sorted[j]];
        for (int j = 0; may_repeat && fresh && j < kept; j++)
            fresh = !repeats(found, sorted[i], found->order[j]);
        if (fresh) found->order[kept++] = sorted[i];
    }
    found->unsure |= found->nearest_miss < best_distance(found, kept);
    return kept;
}
