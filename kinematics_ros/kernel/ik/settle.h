/* ik/solving/settle.py: one target, from the plan's roots to the ranked solutions. */

/* These lanes are near misses that would take care to settle, and matter only if one is the nearest. */
INLINE void note_misses(Found *found, const vec *q, mask lanes) {
    if (!any(lanes)) return;
    const vec distance = root(squared_travel(found->plan, found->request, q, found->plan->objective.weights));
    FOR(lane, LANES)
        found->nearest_miss = lanes[lane] ? fmin(found->nearest_miss, distance[lane]) : found->nearest_miss;
}

/* Check the roots that are `present`. Returns those that closed. */
static mask add_isolated(Found *found, vec *q, mask present, mask expected, double leak) {
    const Plan *plan = found->plan;
    const Request *request = found->request;
    const Objective *objective = &plan->objective;
    Miss at;
    vec excess = nearest_turn(plan, request, q, sticky(plan));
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
        excess = nearest_turn(plan, request, q, sticky(plan));
    }
    mask closed = present & within(objective, &at), inside = (mask)(excess <= objective->at_limit);
    mask trouble = (expected & ~closed);
    mask near_miss = present & ~closed & (mask)(at.cost <= objective->loosest);
    if (plan->spans_task && !plan->roots_are_exact) {
        near_miss = present & (mask)(at.cost > 100 * plan->tolerances.EXACT) &
                    (mask)(at.cost < 10 * objective->slack);
        trouble |= near_miss & (expected | (mask)(at.cost < 10 * plan->tolerances.ON_FAMILY));
        closed &= ~near_miss;
    }
    if (!plan->spans_task) trouble |= near_miss;
    note_misses(found, q, near_miss);
    const mask just_past = closed & ~inside & (mask)(excess < objective->near_limit);
    if (any(just_past)) {
        vec stopped[MAX_JOINTS];
        memcpy(stopped, q, plan->arm.count * sizeof(vec));
        polish(plan, request, true, plan->tolerances.STEADY, EVEN, false, just_past, stopped, &at);
        note_misses(found, stopped,
                    just_past & ~within(objective, &at) & (mask)(at.cost <= objective->loosest));
        add(found, stopped, just_past & within(objective, &at), plan->tolerances.SAME, all(0));
        inside = (mask)(nearest_turn(plan, request, q, strict(plan)) <= objective->at_limit);
        found->polished = true;
    }
    found->unsure |= any(trouble);
    add(found, q, closed & inside, plan->tolerances.SAME, all(0));
    return closed;
}

/* Put the seed in the pack, and return how far it is from solving the target. */
static double load_seed(const Found *found, Pack *pack) {
    Miss at;
    FOR(v, found->plan->arm.count) pack->q[v] = all(found->request->seed[v]);
    check(&found->plan->arm, found->request, pack->q, &at);
    pack->allowance = pack->family = all(0), pack->count = 1;
    return at.cost[0];
}

static double first_travel(const Found *found, int count) {
    const Arm *arm = &found->plan->arm;
    double largest = count ? 0 : INFINITY;
    FOR(v, count ? arm->count : 0)
        largest = fmax(largest, fabs(found->q[found->order[0] * arm->count + v] - found->request->seed[v]) *
                                    arm->per_unit[v]);
    return largest;
}

static bool seed_does_better(const Found *found, int count) {
    const Plan *plan = found->plan;
    const Request *request = found->request;
    const Tolerances *tolerances = &plan->tolerances;
    Pack pack;
    Miss at;
    if (!(load_seed(found, &pack) < tolerances->NEAR_SEED)) return false;
    polish(plan, request, request->limited, tolerances->GENTLE, EVEN, false, first_lanes(1), pack.q, &at);
    const double distance = root(squared_travel(plan, request, pack.q, plan->objective.weights))[0];
    const bool worthwhile = !plan->roots_are_exact || at.cost[0] < 10 * tolerances->ON_FAMILY ||
                            first_travel(found, count) > tolerances->NEAR_TRAVEL;
    return worthwhile && within(&plan->objective, &at)[0] &&
           2 * distance + tolerances->SAME < best_distance(found, count);
}

static int settle_redundant(Found *found, bool nearest_only) {
    const Plan *plan = found->plan;
    const Tolerances *tolerances = &plan->tolerances;
    Pack pack;
    const double miss = load_seed(found, &pack);
    if (miss < tolerances->SAMPLE_MISS)
        add_slid(found, &pack, miss < tolerances->NEAR_SEED ? tolerances->GENTLE : tolerances->STEADY);
    if (nearest_only && first_travel(found, ranked(found, false)) < tolerances->NEAR_TRAVEL) return 1;
    if (plan->closed_form.code) add_families(found, UINT64_MAX);
    FOR(k, plan->closed_form.code ? 0 : WIDE) {
        FOR(v, plan->arm.count) pack.q[v] = spread(plan, found->request, v, k * LANES);
        pack.count = LANES;
        add_slid(found, &pack, tolerances->STEADY);
    }
    const int count = ranked(found, true);
    return !count ? UNSURE : count < MAX_BRANCHES ? count : MAX_BRANCHES;
}

static int settle_by_elimination(Found *found) {
    const Plan *plan = found->plan;
    if (!plan->trusts_elimination) return UNSURE;
    start_finding(found, plan, found->request);
    Roots roots;
    eliminate(plan, found->request, &roots);
    if (!roots.clear) return UNSURE;
    bool near_singular = plan->closed_form.code;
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
        for (int i = first; i < first + LANES && i < roots.count; i++) {
            found->unsure |= plan->has_joints_enough && roots.real[i] && !closed[i - first];
            near_singular |= !roots.real[i];
        }
    }
    const int count = ranked(found, true);
    found->unsure |= (plan->has_joints_enough && count < found->count) || (!count && near_singular);
    return found->unsure || seed_does_better(found, count) ? UNSURE : count;
}

static int settle_closed_form(Found *found) {
    const Plan *plan = found->plan;
    DECLARE_RUN(run, &plan->closed_form, NARROW);
    fill_inputs(run, plan, found->request, plan->arm.count);
    execute(run);
    uint64_t free = 0;
    bool near_singular = false, nearly_free = false;
    FOR(written, branch_count(plan, run.program))
        FOR(k, NARROW) {
            const vec certainty = output_vectors(run, certainty_output(plan, written))[k];
            const mask used = first_lanes((1 << plan->forks) - k * LANES);
            const vec hold = output_vectors(run, hold_output(plan, written))[k];
            const mask loose = used & (mask)(hold < plan->objective.free);
            const mask alive = used & ~loose & (mask)(certainty >= -1),
                       regular = alive & (mask)(certainty > 2);
            if (any(loose | (alive & ~regular))) {
                if (plan->leak > 0 && any(loose | (alive & (mask)(certainty <= 1))))
                    return settle_by_elimination(found);
                near_singular = true;
                nearly_free |= any(alive & (mask)(hold < plan->tolerances.FLAT));
                FOR(lane, LANES) free |= (uint64_t)(loose[lane] & 1) << (4 * written + k * LANES + lane);
            }
            vec q[MAX_JOINTS];
            load_branch(plan, run, written, k, q);
            if (!any(alive)) continue;
            const mask closed =
                add_isolated(found, q, alive, plan->spans_task ? regular : (mask){0}, plan->leak);
            if (plan->leak > 0 && plan->spans_task && any(alive & ~regular & ~closed))
                return settle_by_elimination(found);
        }
    const bool family_exists = free && add_families(found, free);
    const int count = ranked(found, near_singular || !plan->roots_are_exact || found->polished);
    if (found->unsure || (plan->leak > 0 && plan->spans_task && count < found->count)) return UNSURE;
    const bool overlooked = !count && (nearly_free || (free ? !family_exists : !plan->spans_task));
    return near_singular && (overlooked || seed_does_better(found, count)) ? UNSURE : count;
}
