/* ik/reference.py: one target, from the plan's roots to the ranked solutions. */

/* Configurations waiting for a vector to fill. */
typedef struct {
    int count;
    vec q[MAX_JOINTS], tag;
} Pack;

typedef struct {
    const Plan *plan;
    const Request *request;
    bool unsure;
    int count, order[MAX_FOUND];
    double distances[MAX_FOUND], radii[MAX_FOUND], q[MAX_FOUND * MAX_JOINTS];
} Found;

INLINE int branch_count(const Plan *plan, const Program *program) { return program->output_count / (plan->arm.count + 2); }
INLINE int clearance_output(const Plan *plan, int branch) { return (branch + 1) * (plan->arm.count + 2) - 2; }
INLINE int hold_output(const Plan *plan, int branch) { return clearance_output(plan, branch) + 1; }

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
    vec distance = distance_from_seed(found->plan, found->request, q);
    FOR(lane, LANES) if (wanted[lane] && distance[lane] >= 0) { /* a NaN could not be ranked */
        if (found->count == MAX_FOUND) {
            found->unsure = true;
            return;
        }
        int index = found->count++;
        FOR(v, n) found->q[index * n + v] = q[v][lane];
        found->distances[index] = distance[lane], found->radii[index] = radius;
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
        FOR(j, i) place += found->distances[j] <= found->distances[i];
        for (int j = i + 1; j < count; j++) place += found->distances[j] < found->distances[i];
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

/* Empties the pack. A positive tag marks a root that is expected to close. Returns those that did. */
static mask add_isolated(Found *found, Pack *pack) {
    const Plan *plan = found->plan;
    const Request *request = found->request;
    const Objective *objective = &plan->objective;
    const mask present = first_lanes(pack->count), expected = present & (mask)(pack->tag > 0);
    pack->count = 0;
    Miss at;
    vec excess = nearest_turn(plan, request, pack->q);
    check(&plan->arm, request, pack->q, &at);
    mask rough = present & (mask)(at.cost > plan->tolerances.EXACT) &
                 (expected | (mask)(at.cost * at.cost < 100 * (objective->slack + plan->leak)));
    if (any(rough)) {
        polish(plan, request, false, plan->tolerances.STEADY, EVEN, false, rough, pack->q, &at);
        excess = nearest_turn(plan, request, pack->q);
    }
    const mask closed = present & within(objective, &at), inside = (mask)(excess <= objective->at_limit);
    const double loosest = objective->position * objective->position + objective->orientation * objective->orientation;
    found->unsure |= any((~closed & (expected | (present & (mask)(at.cost * at.cost <= loosest)))) |
                         (closed & ~inside & (mask)(excess < 10 * objective->slack)));
    add(found, pack->q, closed & inside, plan->tolerances.SAME);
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
    vec centre = clip(all(request->seed[v]), lower, upper), start = clip(centre - span / 2, lower, upper - span), values;
    UNROLLED(lane, LANES) values[lane] = plan->fractions[first + lane][v];
    values = centre + values * span;
    return pick((mask)(values > start + span), values - span, values);
}

static int representatives(const Plan *plan, const double *cost, const double *score, int chosen[BLOCK]) {
    const double closing = 2 * plan->objective.slack + fmin(30 * plan->leak, plan->tolerances.SAMPLE_MISS);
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

/* `branches` has a bit for each. */
static void add_families(Found *found, unsigned branches) {
    const Plan *plan = found->plan;
    const Request *request = found->request;
    const int n = plan->arm.count;
    DECLARE_RUN(run, &plan->closed_form, WIDE);
    fill_inputs(run, plan, request, 0);
    FOR(v, n) FOR(k, WIDE) register_at(run, GIVEN_INPUT + v)[k] = spread(plan, request, v, k * LANES);
    execute(run);
    Pack pack;
    pack.count = 0;
    FOR(branch, MAX_BRANCHES) if (branches >> branch & 1) {
        vec cost[WIDE], score[WIDE], q[MAX_JOINTS];
        FOR(k, WIDE) {
            Miss at;
            FOR(v, n) q[v] = output_vectors(run, branch * (n + 2) + v)[k];
            score[k] = 1e6 * nearest_turn(plan, request, q);
            score[k] += distance_from_seed(plan, request, q);
            check(&plan->arm, request, q, &at);
            cost[k] = at.cost;
        }
        int chosen[BLOCK], count = representatives(plan, (double *)cost, (double *)score, chosen);
        FOR(i, count) {
            double hold = output_rows(run, hold_output(plan, branch))[chosen[i]];
            if (push(plan, &pack, run, chosen[i], branch, hold < plan->objective.free ? 4 * hold : 0))
                add_slid(found, &pack, plan->tolerances.STEADY);
        }
    }
    if (pack.count) add_slid(found, &pack, plan->tolerances.STEADY);
}

/* Put the seed in the pack if it nearly solves the target. */
static bool seed_is_near(const Found *found, Pack *pack) {
    Miss at;
    FOR(v, found->plan->arm.count) pack->q[v] = all(found->request->seed[v]);
    check(&found->plan->arm, found->request, pack->q, &at);
    pack->tag = all(0);
    pack->count = at.cost[0] < found->plan->tolerances.NEAR_SEED;
    return pack->count;
}

static bool seed_does_better(const Found *found, int count) {
    const Plan *plan = found->plan;
    Pack pack;
    Miss at;
    if (!seed_is_near(found, &pack)) return false;
    polish(plan, found->request, found->request->limited, plan->tolerances.GENTLE, EVEN, false, first_lanes(1), pack.q, &at);
    const double best = count ? found->distances[found->order[0]] : INFINITY;
    return within(&plan->objective, &at)[0] &&
           2 * distance_from_seed(plan, found->request, pack.q)[0] + plan->tolerances.SAME < best;
}

static int settle_redundant(Found *found, bool nearest_only) {
    const Plan *plan = found->plan;
    Pack pack;
    if (seed_is_near(found, &pack)) add_slid(found, &pack, plan->tolerances.GENTLE);
    bool near = nearest_only && found->count;
    for (int v = 0; near && v < plan->arm.count; v++)
        near = fabs(found->q[v] - found->request->seed[v]) < plan->tolerances.NEAR_TRAVEL * plan->arm.units[v];
    if (near) return ranked(found, false);
    if (plan->closed_form.code)
        add_families(found, (1u << branch_count(plan, &plan->closed_form)) - 1);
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
    Pack pack;
    pack.count = 0;
    for (int first = 0; first < roots.count; first += LANES) {
        if (first % BLOCK == 0) complete_roots(plan, found->request, &roots, first, run);
        mask closed = {0};
        FOR(branch, branch_count(plan, &plan->completion)) {
            for (int i = first; i < first + LANES && i < roots.count; i++) {
                found->unsure |= output_rows(run, hold_output(plan, branch))[i % BLOCK] < plan->objective.free;
                push(plan, &pack, run, i % BLOCK, branch, 0);
            }
            closed |= add_isolated(found, &pack);
        }
        for (int i = first; i < first + LANES && i < roots.count; i++)
            found->unsure |= plan->spans_task && roots.real[i] && !closed[i - first];
    }
    const int count = ranked(found, true);
    return found->unsure || (plan->spans_task && count < found->count) || seed_does_better(found, count) ? UNSURE : count;
}

/* `row` of `run` holds the closed form's output for this request. */
static int settle_closed_form(Found *found, Run run, int row) {
    const Plan *plan = found->plan;
    const int branches = branch_count(plan, run.program);
    unsigned free = 0, alive = 0, doubtful = 0;
    FOR(branch, branches) {
        const double clearance = output_rows(run, clearance_output(plan, branch))[row];
        free |= (unsigned)(output_rows(run, hold_output(plan, branch))[row] < plan->objective.free) << branch;
        alive |= (unsigned)(clearance >= -1) << branch;
        doubtful |= (unsigned)(fabs(clearance) <= 1) << branch;
    }
    const bool near_singular = free | doubtful;
    if (near_singular && plan->leak > 0) return settle_by_elimination(found);
    Pack pack;
    pack.count = 0;
    for (unsigned left = alive & ~free; left; left &= left - 1) {
        const int branch = __builtin_ctz(left);
        if (push(plan, &pack, run, row, branch, plan->spans_task && !(doubtful >> branch & 1))) add_isolated(found, &pack);
    }
    if (pack.count) add_isolated(found, &pack);
    if (free) add_families(found, free);
    const int count = ranked(found, near_singular || !plan->roots_are_distinct);
    if (found->unsure || (plan->leak > 0 && plan->spans_task && count < found->count)) return UNSURE;
    if (near_singular && ((!count && (free || !plan->spans_task)) || seed_does_better(found, count))) return UNSURE;
    return count;
}
