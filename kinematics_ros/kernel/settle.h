/* ik/settle.py: one target, from the plan's roots to the ranked solutions. */

/* Configurations waiting for a vector to fill. */
typedef struct {
    int count;
    vec q[MAX_JOINTS], tag;
} Pack;

typedef struct {
    const Plan *plan;
    const Request *request;
    bool unsure, polished;
    double nearest_miss; /* the distance of a root that narrowly failed to be real */
    int count, order[MAX_FOUND];
    double distances[MAX_FOUND], keys[MAX_FOUND], radii[MAX_FOUND], q[MAX_FOUND * MAX_JOINTS];
} Found;

INLINE int branch_count(const Plan *plan, const Program *program) {
    return program->output_count / (plan->arm.count + 2);
}
INLINE int clearance_output(const Plan *plan, int branch) { return (branch + 1) * (plan->arm.count + 2) - 2; }
INLINE int hold_output(const Plan *plan, int branch) { return clearance_output(plan, branch) + 1; }

INLINE void load_branch(const Plan *plan, Run run, int branch, int vector, vec *q) {
    FOR(v, plan->arm.count) q[v] = output_vectors(run, branch * (plan->arm.count + 2) + v)[vector];
}

INLINE mask first_lanes(int count) {
    mask lanes;
    UNROLLED(lane, LANES) lanes[lane] = -(lane < count);
    return lanes;
}

/* The first configuration fills every lane, so that none holds garbage. True when the pack is full. */
INLINE bool push(const Plan *plan, Pack *pack, Run run, int row, int branch, double tag) {
    const int n = plan->arm.count, lane = pack->count++;
    if (lane) {
        FOR(v, n) pack->q[v][lane] = output_rows(run, branch * (n + 2) + v)[row];
        pack->tag[lane] = tag;
    } else {
        FOR(v, n) pack->q[v] = all(output_rows(run, branch * (n + 2) + v)[row]);
        pack->tag = all(tag);
    }
    return pack->count == LANES;
}

INLINE void add(Found *found, vec *q, mask wanted, double radius) {
    const int n = found->plan->arm.count;
    clip_to_bounds(&found->plan->arm, found->request->limited, q);
    vec distance = distance_from_seed(found->plan, found->request, q),
        key = rounded(distance / found->plan->tolerances.TIE);
    FOR(lane, LANES)
        if (wanted[lane] && distance[lane] >= 0) { /* a NaN could not be ranked */
            if (found->count == MAX_FOUND) {
                found->unsure = true;
                return;
            }
            int index = found->count++;
            FOR(v, n) found->q[index * n + v] = q[v][lane];
            found->distances[index] = distance[lane], found->keys[index] = key[lane],
            found->radii[index] = radius;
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

/* Fill in `order`, nearest first, and return its length. */
static int ranked(Found *found, bool may_repeat) {
    const int count = found->count;
    FOR(i, count) { /* counting instead of swapping leaves no branch to mispredict */
        int place = 0;
        FOR(j, count)
            place += (found->keys[j] < found->keys[i]) | ((found->keys[j] == found->keys[i]) & (j < i));
        found->order[place] = i;
    }
    if (!may_repeat) return count;
    int kept = 0;
    FOR(i, count) {
        bool fresh = true;
        for (int j = 0; fresh && j < kept; j++) fresh = !repeats(found, found->order[i], found->order[j]);
        if (fresh) found->order[kept++] = found->order[i];
    }
    return kept;
}

/* Check the roots that are `present`. Returns those that closed. */
static mask add_isolated(Found *found, vec *q, mask present, mask expected, double leak) {
    const Plan *plan = found->plan;
    const Request *request = found->request;
    const Objective *objective = &plan->objective;
    Miss at;
    vec excess = nearest_turn(plan, request, q);
    if (plan->roots_are_exact) { /* exact roots: no polish will bring one from far outside the limits */
        present &= (mask)(excess < 1e-2 + 3 * objective->near_limit), expected &= present;
        if (!any(present)) return present;
    }
    at.cost = all(leak); /* a leaky plan's roots all need polishing */
    if (!(leak > 0 && plan->spans_task)) check(&plan->arm, request, q, &at);
    mask rough = present & (mask)(at.cost > plan->tolerances.EXACT) &
                 (expected | (mask)(at.cost * at.cost < 100 * (objective->slack + leak)));
    if (any(rough)) {
        found->polished = true;
        polish(plan, request, false, plan->tolerances.STEADY, EVEN, false, rough, q, &at);
        excess = nearest_turn(plan, request, q);
    }
    mask closed = present & within(objective, &at), inside = (mask)(excess <= objective->at_limit);
    mask trouble = (expected & ~closed) | (closed & ~inside & (mask)(excess < objective->near_limit));
    if (plan->spans_task && !plan->roots_are_exact) {
        const mask near_miss = present & (mask)(at.cost > 100 * plan->tolerances.EXACT) &
                               (mask)(at.cost < 10 * objective->slack);
        if (any(near_miss)) {
            const vec distance = distance_from_seed(plan, request, q);
            FOR(lane, LANES)
                if (near_miss[lane]) found->nearest_miss = fmin(found->nearest_miss, distance[lane]);
            trouble |= near_miss & (expected | (mask)(at.cost < 10 * plan->tolerances.ON_FAMILY));
            closed &= ~near_miss;
        }
    } else {
        trouble |= present & ~closed & (mask)(at.cost <= objective->loosest);
    }
    found->unsure |= any(trouble);
    add(found, q, closed & inside, plan->tolerances.SAME);
    return closed;
}

/* Empties the pack, whose tags are allowances. */
static void add_slid(Found *found, Pack *pack, Effort effort) {
    const Plan *plan = found->plan;
    const Request *request = found->request;
    mask going = first_lanes(pack->count);
    pack->count = 0;
    Miss at;
    nearest_turn(plan, request, pack->q);
    polish(plan, request, request->limited, effort, EVEN, false, going, pack->q, &at);
    going &= within(&plan->objective, &at);
    if (!any(going)) return;
    nearest_turn(plan, request, pack->q);
    clip_to_bounds(&plan->arm, request->limited, pack->q);
    slide(plan, request, pack->tag, going, pack->q, &at);
    add(found, pack->q, going, plan->tolerances.SAME_ON_FAMILY);
}

/* Arm.spread, for one variable and one vector of samples. */
INLINE vec spread(const Plan *plan, const Request *request, int v, int first) {
    const Arm *arm = &plan->arm;
    const double lower = arm->lower[request->limited][v], upper = arm->upper[request->limited][v];
    const double span = arm->sample_span[request->limited][v];
    vec centre = clip(all(request->seed[v]), lower, upper),
        start = clip(centre - span / 2, lower, upper - span), values;
    UNROLLED(lane, LANES) values[lane] = plan->fractions[first + lane][v];
    values = centre + values * span;
    return pick((mask)(values > start + span), values - span, values);
}

static int representatives(const Plan *plan, double closing, const double *cost, const double *score,
                           int *chosen) {
    int count = 0, first = 0, best = -1;
    while (first < BLOCK && cost[first] <= closing) first++;
    first %= BLOCK;
    FOR(step, BLOCK) {
        const int i = (first + 1 + step) % BLOCK;
        const bool closes = cost[i] <= closing;
        if (closes && (best < 0 || score[i] < score[best])) best = i;
        if (best >= 0 && (!closes || i == first)) chosen[count++] = best, best = -1;
        if (!closes && cost[i] < cost[(i + BLOCK - 1) % BLOCK] && cost[i] <= cost[(i + 1) % BLOCK] &&
            cost[i] < plan->tolerances.SAMPLE_MISS)
            chosen[count++] = i;
    }
    return count;
}

/* Of the branch `written` in the program, for the fork that `run` was given. Returns whether a sample closed.
 */
static bool add_family(Found *found, Run run, int written, Pack *pack) {
    const Plan *plan = found->plan;
    const double closing = 2 * plan->objective.slack + fmin(30 * plan->leak, plan->tolerances.SAMPLE_MISS);
    vec cost[WIDE], score[WIDE], q[MAX_JOINTS];
    bool exists = false;
    FOR(k, WIDE) {
        Miss at;
        load_branch(plan, run, written, k, q);
        score[k] = 1e6 * nearest_turn(plan, found->request, q);
        score[k] += distance_from_seed(plan, found->request, q);
        check(&plan->arm, found->request, q, &at);
        cost[k] = at.cost;
        exists |= any((mask)(at.cost <= closing));
    }
    int chosen[BLOCK], count = representatives(plan, closing, (double *)cost, (double *)score, chosen);
    FOR(i, count) {
        double hold = output_rows(run, hold_output(plan, written))[chosen[i]];
        if (push(plan, pack, run, chosen[i], written, hold < plan->objective.free ? 4 * hold : 0))
            add_slid(found, pack, plan->tolerances.STEADY);
    }
    return exists;
}

/* `branches` has four bits for each branch written in the program, one per fork. */
static bool add_families(Found *found, uint64_t branches) {
    const Plan *plan = found->plan;
    DECLARE_RUN(run, &plan->closed_form, WIDE);
    Pack pack;
    pack.count = 0;
    bool exists = false;
    FOR(row, 1 << plan->forks) {
        if (!(branches >> row & 0x1111111111111111)) continue;
        fill_inputs(run, plan, found->request, 0);
        FOR(fork, 2) fill(run, FORK_INPUT + fork, row >> fork & 1 ? -1 : 1);
        FOR(v, plan->arm.count)
            FOR(k, WIDE) register_at(run, GIVEN_INPUT + v)[k] = spread(plan, found->request, v, k * LANES);
        execute(run);
        FOR(written, branch_count(plan, run.program))
            if (branches >> (4 * written + row) & 1) exists |= add_family(found, run, written, &pack);
    }
    if (pack.count) add_slid(found, &pack, plan->tolerances.STEADY);
    return exists;
}

/* Put the seed in the pack, and return how far it is from solving the target. */
static double load_seed(const Found *found, Pack *pack) {
    Miss at;
    FOR(v, found->plan->arm.count) pack->q[v] = all(found->request->seed[v]);
    check(&found->plan->arm, found->request, pack->q, &at);
    pack->tag = all(0), pack->count = 1;
    return at.cost[0];
}

INLINE double best_distance(const Found *found, int count) {
    return count ? found->distances[found->order[0]] : INFINITY;
}

static bool seed_does_better(const Found *found, int count) {
    const Plan *plan = found->plan;
    Pack pack;
    Miss at;
    if (!(load_seed(found, &pack) < plan->tolerances.NEAR_SEED)) return false;
    polish(plan, found->request, found->request->limited, plan->tolerances.GENTLE, EVEN, false,
           first_lanes(1), pack.q, &at);
    return within(&plan->objective, &at)[0] && (!count || at.cost[0] < plan->tolerances.ON_FAMILY) &&
           2 * distance_from_seed(plan, found->request, pack.q)[0] + plan->tolerances.SAME <
               best_distance(found, count);
}

static int settle_redundant(Found *found, bool nearest_only) {
    const Plan *plan = found->plan;
    Pack pack;
    const double miss = load_seed(found, &pack);
    if (miss < plan->tolerances.SAMPLE_MISS)
        add_slid(found, &pack,
                 miss < plan->tolerances.NEAR_SEED ? plan->tolerances.GENTLE : plan->tolerances.STEADY);
    bool near = nearest_only && found->count;
    for (int v = 0; near && v < plan->arm.count; v++)
        near =
            fabs(found->q[v] - found->request->seed[v]) < plan->tolerances.NEAR_TRAVEL * plan->arm.units[v];
    if (near) return ranked(found, false);
    if (plan->closed_form.code)
        add_families(found, UINT64_MAX);
    else
        FOR(k, WIDE) {
            FOR(v, plan->arm.count) pack.q[v] = spread(plan, found->request, v, k * LANES);
            pack.count = LANES;
            add_slid(found, &pack, plan->tolerances.STEADY);
        }
    const int count = ranked(found, true);
    return !count ? UNSURE : count < MAX_BRANCHES ? count : MAX_BRANCHES;
}

static int settle_by_elimination(Found *found) {
    const Plan *plan = found->plan;
    if (!plan->trusts_elimination) return UNSURE;
    Roots roots;
    eliminate(plan, found->request, &roots);
    if (!roots.clear) return UNSURE;
    DECLARE_RUN(run, &plan->completion, WIDE);
    for (int first = 0; first < roots.count; first += LANES) {
        if (first % BLOCK == 0) complete_roots(plan, found->request, &roots, first, run);
        const int vector = first % BLOCK / LANES;
        mask closed = {0}, present = first_lanes(roots.count - first);
        FOR(branch, branch_count(plan, &plan->completion)) {
            vec q[MAX_JOINTS];
            load_branch(plan, run, branch, vector, q);
            found->unsure |=
                any((mask)(output_vectors(run, hold_output(plan, branch))[vector] < plan->objective.free));
            closed |= add_isolated(found, q, present, (mask){0}, 0);
        }
        for (int i = first; i < first + LANES && i < roots.count; i++)
            found->unsure |= plan->spans_task && roots.real[i] && !closed[i - first];
    }
    const int count = ranked(found, true);
    found->unsure |= found->nearest_miss < best_distance(found, count);
    return found->unsure || (plan->spans_task && count < found->count) || seed_does_better(found, count)
               ? UNSURE
               : count;
}

static int settle_closed_form(Found *found) {
    const Plan *plan = found->plan;
    DECLARE_RUN(run, &plan->closed_form, NARROW);
    fill_inputs(run, plan, found->request, plan->arm.count);
    execute(run);
    uint64_t free = 0;
    bool near_singular = false;
    FOR(written, branch_count(plan, run.program))
        FOR(k, NARROW) {
            const vec clearance = output_vectors(run, clearance_output(plan, written))[k];
            const mask used = first_lanes((1 << plan->forks) - k * LANES);
            const mask loose =
                used & (mask)(output_vectors(run, hold_output(plan, written))[k] < plan->objective.free);
            const mask alive = used & ~loose & (mask)(clearance >= -1),
                       regular = alive & (mask)(clearance > 2);
            if (any(loose | (alive & ~regular))) {
                if (plan->leak > 0 && any(loose | (alive & (mask)(clearance <= 1)))) {
                    found->count = 0, found->unsure = false, found->nearest_miss = INFINITY;
                    return settle_by_elimination(found);
                }
                near_singular = true;
                FOR(lane, LANES) free |= (uint64_t)(loose[lane] & 1) << (4 * written + k * LANES + lane);
            }
            vec q[MAX_JOINTS];
            load_branch(plan, run, written, k, q);
            if (any(alive)) add_isolated(found, q, alive, plan->spans_task ? regular : (mask){0}, plan->leak);
        }
    const bool family_exists = free && add_families(found, free);
    const int count = ranked(found, near_singular || !plan->roots_are_exact || found->polished);
    found->unsure |= found->nearest_miss < best_distance(found, count);
    if (found->unsure || (plan->leak > 0 && plan->spans_task && count < found->count)) return UNSURE;
    const bool overlooked =
        !count && !(family_exists && found->request->limited) && (free || !plan->spans_task);
    return near_singular && (overlooked || seed_does_better(found, count)) ? UNSURE : count;
}
