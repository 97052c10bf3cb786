/* ik/solving/family.py: sample the free joints, and descend from the best samples towards the seed. */

/* Starts that wait for a vector to fill. */
typedef struct {
    int count;
    vec q[MAX_JOINTS], allowance, family;
} Pack;

/* One branch at each sample. */
typedef struct {
    vec inside[WIDE][MAX_JOINTS], nearest[WIDE][MAX_JOINTS]; /* the turns within limits, and regardless */
    double cost[BLOCK], excess[BLOCK], score[BLOCK], shortcut[BLOCK];
} Samples;

typedef struct {
    Found *found;
    Pack pack;
    int stretches;
    uint64_t promised; /* a bit for each stretch that ought to give a solution */
    bool exists;       /* some sample closed, within the limits or not */
} Families;

/* Empties the pack. */
static void add_slid(Found *found, Pack *pack, Effort effort) {
    const Plan *plan = found->plan;
    const Request *request = found->request;
    mask going = first_lanes(pack->count);
    pack->count = 0;
    Miss at;
    polish(plan, request, request->limited, effort, EVEN, false, going, pack->q, &at);
    going &= within(&plan->objective, &at);
    if (!any(going)) return;
    nearest_turn(plan, request, pack->q, strict(plan));
    clip_to_bounds(&plan->arm, request->limited, pack->q);
    descend(plan, request, pack->allowance, going, pack->q, &at);
    add(found, pack->q, going, plan->tolerances.SAME_ON_FAMILY, pack->family);
}

/* The first start fills every lane, so that none holds garbage. */
static void push(Families *families, vec q[WIDE][MAX_JOINTS], int sample, double allowance, double family) {
    const Plan *plan = families->found->plan;
    Pack *pack = &families->pack;
    const mask lanes = ~first_lanes(pack->count++);
    FOR(v, plan->arm.count) pack->q[v] = pick(lanes, all(q[sample / LANES][v][sample % LANES]), pack->q[v]);
    pack->allowance = pick(lanes, all(allowance), pack->allowance),
    pack->family = pick(lanes, all(family), pack->family);
    if (pack->count == LANES) add_slid(families->found, pack, plan->tolerances.STEADY);
}

/* Arm.spread, for one variable and one vector of samples. */
INLINE vec spread(const Plan *plan, const Request *request, int v, int first) {
    const Arm *arm = &plan->arm;
    const double lower = arm->lower[request->limited][v], upper = arm->upper[request->limited][v];
    const double span = arm->sample_span[request->limited][v];
    const vec centre = clip(all(request->seed[v]), lower, upper);
    vec values = all(0);
    UNROLLED(lane, LANES) values[lane] = plan->fractions[first + lane][v];
    values = centre + values * span;
    return pick((mask)(values > clip(centre - span / 2, lower, upper - span) + span), values - span, values);
}

static void rate_samples(const Plan *plan, const Request *request, Run run, int written, Samples *samples) {
    FOR(k, WIDE) {
        Miss at;
        vec *inside = samples->inside[k], *nearest = samples->nearest[k];
        load_branch(plan, run, written, k, inside);
        load_branch(plan, run, written, k, nearest);
        const vec excess = nearest_turn(plan, request, inside, strict(plan));
        const vec beyond = nearest_turn(plan, request, nearest, (Leeway){INFINITY, INFINITY});
        const vec score = 1e6 * excess + effort_from_seed(plan, request, inside);
        const vec shortcut = pick((mask)(beyond > excess),
                                  2 * beyond + effort_from_seed(plan, request, nearest), all(INFINITY));
        check(&plan->arm, request, inside, &at);
        FOR(lane, LANES) {
            const int i = k * LANES + lane;
            samples->cost[i] = at.cost[lane], samples->excess[i] = excess[lane];
            samples->score[i] = score[lane], samples->shortcut[i] = shortcut[lane];
        }
    }
}

INLINE bool half_a_turn_apart(const Arm *arm, const Samples *samples, int a, int b) {
    FOR(v, arm->count)
        if (fabs(samples->inside[a / LANES][v][a % LANES] - samples->inside[b / LANES][v][b % LANES]) >
            M_PI * arm->units[v])
            return true;
    return false;
}

static void follow_stretch(Families *families, Samples *samples, const double *holds, int first, int length,
                           bool closes) {
    const Plan *plan = families->found->plan;
    int best = first % BLOCK, shortest = best;
    for (int i = first + 1; i < first + length; i++) {
        if (samples->score[i % BLOCK] < samples->score[best]) best = i % BLOCK;
        if (samples->shortcut[i % BLOCK] < samples->shortcut[shortest]) shortest = i % BLOCK;
    }
    int rival = -1;
    const double bar = samples->score[best] + (plan->redundant ? 0 : plan->tolerances.SAMPLE_GAIN);
    for (int i = first; i < first + length; i++)
        if (samples->score[i % BLOCK] < (rival < 0 ? bar : samples->score[rival]) &&
            half_a_turn_apart(&plan->arm, samples, i % BLOCK, best))
            rival = i % BLOCK;
    const int family = plan->redundant ? 0 : ++families->stretches;
    const double allowance = holds[best] < plan->objective.free ? 4 * holds[best] : 0;
    families->exists |= closes;
    families->found->unsure |= family > 63;
    const double *excess = samples->excess;
    const double rise = fmax(excess[(best + 1) % BLOCK], excess[(best + BLOCK - 1) % BLOCK]) - excess[best];
    if (family && closes && excess[best] <= rise + plan->objective.near_limit)
        families->promised |= 1ull << (family & 63);
    push(families, samples->inside, best, allowance, family);
    if (rival >= 0) push(families, samples->inside, rival, allowance, family);
    if (samples->shortcut[shortest] < bar) push(families, samples->nearest, shortest, allowance, family);
}

/* Of the branch `written` in the program, for the fork that `run` was given. */
static void follow_branch(Families *families, Run run, int written) {
    const Plan *plan = families->found->plan;
    const double closing = 2 * plan->objective.slack + fmin(30 * plan->leak, plan->tolerances.SAMPLE_MISS);
    Samples samples;
    rate_samples(plan, families->found->request, run, written, &samples);
    const double *cost = samples.cost, *holds = output_rows(run, hold_output(plan, written));
    int gap = 0, length = 0;
    while (gap < BLOCK && cost[gap] <= closing) gap++;
    if (gap == BLOCK) {
        follow_stretch(families, &samples, holds, 0, BLOCK, true);
        return;
    }
    families->found->unsure |= !plan->redundant && !plan->trusts_freedom;
    for (int i = gap + 1; i <= gap + BLOCK; i++) {
        const double here = cost[i % BLOCK];
        if (here <= closing) {
            length++;
            continue;
        }
        if (length) follow_stretch(families, &samples, holds, i - length, length, true);
        if (here < cost[(i - 1) % BLOCK] && here <= cost[(i + 1) % BLOCK] &&
            here < plan->tolerances.SAMPLE_MISS)
            follow_stretch(families, &samples, holds, i, 1, false);
        length = 0;
    }
}

/* `branches` has four bits for each branch written in the program, one per fork. True if a sample closed. */
static bool add_families(Found *found, uint64_t branches) {
    const Plan *plan = found->plan;
    DECLARE_RUN(run, &plan->closed_form, WIDE);
    Families families = {.found = found};
    FOR(row, 1 << plan->forks) {
        if (!(branches >> row & 0x1111111111111111)) continue;
        fill_inputs(run, plan, found->request, 0);
        FOR(fork, 2) fill(run, FORK_INPUT + fork, row >> fork & 1 ? -1 : 1);
        FOR(v, plan->arm.count)
            FOR(k, WIDE) register_at(run, GIVEN_INPUT + v)[k] = spread(plan, found->request, v, k * LANES);
        execute(run);
        FOR(written, branch_count(plan, run.program))
            if (branches >> (4 * written + row) & 1) follow_branch(&families, run, written);
    }
    if (families.pack.count) add_slid(found, &families.pack, plan->tolerances.STEADY);
    FOR(i, found->count) families.promised &= ~(1ull << (found->families[i] & 63));
    found->unsure |= families.promised != 0;
    return families.exists;
}
