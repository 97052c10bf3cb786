/* ik/solving/redundant.py: an arm with spare joints. With one, its whole self-motion is followed. */

typedef struct {
    const Solutions *solutions;
    Along along;
} SelfMotion;

static void explore_self_motion(void *context, Curve *curve) {
    SelfMotion *motion = context;
    starts_along(motion->solutions->plan, motion->solutions->request, curve, &motion->along);
}

/* Returns whether every curve was followed to its ends. `grazes`: a start all but reached one. */
static bool follow_self_motion(Solutions *solutions, bool *grazes) {
    const Plan *plan = solutions->plan;
    const Request *request = solutions->request;
    DECLARE_ROWS(rows, plan->arm.count);
    DECLARE_ROWS(starts, plan->arm.count);
    mask on_curve[MAX_ROWS / LANES];
    if (plan->closed_form.code)
        propose_on_curves(plan, request, UINT64_MAX, plan->objective.free, plan->objective.closing, &rows);
    propose_restarts(plan, request, 0,
                     plan->closed_form.code ? plan->tolerances.EXTRA_STARTS : plan->tolerances.CURVE_STARTS,
                     &rows);
    FOR_PACKS(&rows, 0, pack, lanes) {
        const mask rough = lanes & ~(mask)(pack->cost < plan->objective.slack);
        on_curve[row_ / LANES] = lanes;
        if (any(rough)) {
            Miss at;
            polish(plan, request, false, plan->tolerances.BOLD, EVEN, false, rough, pack->q, &at);
            *grazes |= any(rough & (mask)(at.cost > plan->objective.loosest) &
                           (mask)(at.cost < plan->objective.valley));
            on_curve[row_ / LANES] &= ~rough | (mask)(at.cost <= plan->objective.loosest);
        }
        solutions->outside |= any(on_curve[row_ / LANES]);
    }
    SelfMotion motion = {solutions, {&starts, INFINITY, plan->tolerances.NEAR_TRAVEL, -1, 0}};
    const bool whole = follow_curves(plan, request, &rows, on_curve, explore_self_motion, &motion);
    place_by_descent(solutions, &starts, 0);
    return whole && (solutions->count || !motion.along.promised);
}

/* The most promising few of each branch's samples, or plain restarts. */
static void propose_scattered(const Plan *plan, const Request *request, int round, Rows *starts) {
    starts->count = 0;
    if (!plan->closed_form.code || round % 2)
        return propose_restarts(plan, request, round * BLOCK, BLOCK, starts);
    DECLARE_ROWS(samples, starts->n);
    propose_samples(plan, request, UINT64_MAX, plan->objective.free, true, round * BLOCK, &samples);
    FOR_PACKS(&samples, 0, pack, lanes)
    pack->cost = pick((mask)(pack->cost < plan->tolerances.SAMPLE_MISS),
                      effort_from_seed(plan, request, pack->q) +
                          plan->tolerances.FLAW_WEIGHT * (pack->cost + pack->excess),
                      all(INFINITY));
    for (int first = 0; first < samples.count; first += BLOCK)
        FOR(chosen, BEST_SAMPLES) {
            int best = first;
            FOR(k, BLOCK) best = AT(&samples, first + k, cost) < AT(&samples, best, cost) ? first + k : best;
            if (!(AT(&samples, best, cost) < INFINITY)) break;
            double q[MAX_JOINTS];
            read_row(&samples, best, q), append_one(starts, q, 0);
            AT(&samples, best, cost) = INFINITY;
        }
}

/* For surfaces of solutions, and for curves that could not be followed. */
static void search_by_descent(Solutions *solutions, bool patient) {
    const Plan *plan = solutions->plan;
    DECLARE_ROWS(starts, plan->arm.count);
    FOR(round,
        patient && solutions->outside ? plan->tolerances.PATIENT_ROUNDS : plan->tolerances.HOPELESS_ROUNDS) {
        propose_scattered(plan, solutions->request, round, &starts);
        place_by_descent(solutions, &starts, 0);
        if (!solutions->count) place_through_limits(solutions, &starts, 0);
        if (solutions->count) return;
    }
}

static __attribute__((noinline)) int solve_redundant(Solutions *solutions, bool nearest_only) {
    const Plan *plan = solutions->plan;
    const Request *request = solutions->request;
    const Tolerances *tolerances = &plan->tolerances;
    if (beyond_reach(plan, request, false)) return 0;
    vec q[MAX_JOINTS];
    Miss at;
    const double miss = load_seed(plan, request, q);
    if (miss < tolerances->SAMPLE_MISS) {
        const Effort effort = miss < tolerances->NEAR_SEED ? tolerances->GENTLE : tolerances->STEADY;
        const mask closed = polish_within_limits(plan, request, effort, first_lanes(1), q, &at);
        descend(plan, request, all(0), closed, q, &at);
        add(solutions, q, closed, tolerances->SAME_ON_FAMILY, all(0));
    }
    if (nearest_only && rank(solutions, false) && first_travel(solutions) < tolerances->NEAR_TRAVEL) return 1;
    const bool one_spare = plan->arm.unlocked_count == plan->rank + 1;
    bool grazes = false;
    const bool whole = one_spare && follow_self_motion(solutions, &grazes);
    /* The samples miss a curve that has all but shrunk away, or on which the sampled joint stands still. */
    if (!whole || (!solutions->count && (grazes || solutions->outside))) search_by_descent(solutions, !whole);
    const int count = rank(solutions, true);
    return one_spare || count < MAX_BRANCHES ? count : MAX_BRANCHES;
}
