/* ik/solving/place.py: from roots to solutions within the limits, each as near the seed as it can be. */

/* Newton's method within the limits. Returns the lanes that end within tolerance. */
static mask polish_within_limits(const Plan *plan, const Request *request, Effort effort, mask lanes, vec *q,
                                 Miss *at) {
    polish(plan, request, request->limited, effort, EVEN, false, lanes, q, at);
    balance(plan, request, request->limited, lanes, q, at);
    nearest_turn(plan, request, q, strict(plan));
    clip_to_bounds(&plan->arm, request->limited, q);
    return lanes & within(&plan->objective, at);
}

/* Only the nearest of the starts that would descend to one point need do so. Of a numbered family only the
 * nearest point is listed, so a start that is much further than another need not either. */
static void drop_needless(const Plan *plan, const Request *request, Rows *rows) {
    bool keep[MAX_ROWS];
    FOR_PACKS(rows, 0, pack, lanes) pack->cost = effort_from_seed(plan, request, pack->q);
    FOR(a, rows->count) {
        keep[a] = true;
        FOR(b, a) {
            if (AT(rows, a, tag) != AT(rows, b, tag)) continue;
            const double lead = AT(rows, b, cost) - AT(rows, a, cost);
            if ((AT(rows, a, tag) && fabs(lead) > plan->tolerances.SAMPLE_GAIN) ||
                are_close(&plan->arm, rows, a, b, plan->tolerances.SAME_START))
                keep[lead > 0 ? b : a] = false;
        }
    }
    keep_rows(rows, keep);
}

/* Each start that closes is moved along its family to where it is locally nearest. Its tag is the family. */
static void place_by_descent(Solutions *solutions, const Rows *starts, double allowance) {
    const Plan *plan = solutions->plan;
    const Request *request = solutions->request;
    DECLARE_ROWS(closed, starts->n);
    Miss at;
    FOR_PACKS(starts, 0, pack, lanes) {
        const mask arrived =
            polish_within_limits(plan, request, plan->tolerances.STEADY, lanes, pack->q, &at);
        append(&closed, pack->q, arrived, pack->tag, all(1));
    }
    drop_needless(plan, request, &closed);
    FOR_PACKS(&closed, 0, distinct, present) {
        linearise(&plan->arm, request, distinct->q, EVEN, &at);
        descend(plan, request, all(allowance), present, distinct->q, &at);
        add(solutions, distinct->q, present, plan->tolerances.SAME_ON_FAMILY, distinct->tag);
    }
}

/* The way to a solution may lead through a limit: lift the limits, and try again from where that ends. */
static void place_through_limits(Solutions *solutions, Rows *starts, double allowance) {
    const Plan *plan = solutions->plan;
    FOR_PACKS(starts, 0, pack, lanes) {
        Miss at;
        polish(plan, solutions->request, false, plan->tolerances.BOLD, EVEN, false, lanes, pack->q, &at);
        pack->within = lanes & within(&plan->objective, &at);
        solutions->outside |= any(pack->within);
        nearest_turn(plan, solutions->request, pack->q, strict(plan));
    }
    bool keep[MAX_ROWS];
    FOR(row, starts->count) keep[row] = AT(starts, row, within);
    keep_rows(starts, keep);
    place_by_descent(solutions, starts, allowance);
}

/* The singular lanes may lie on a family that could not be followed. A multiple root stays where it is. */
static void descend_if_free(const Solutions *solutions, mask lanes, vec *q) {
    const Plan *plan = solutions->plan;
    const Tolerances *tolerances = &plan->tolerances;
    vec moved[MAX_JOINTS] = {{0}}, travel = all(0);
    Miss at;
    FOR(v, plan->arm.count) moved[v] = q[v];
    clip_to_bounds(&plan->arm, solutions->request->limited, moved);
    linearise(&plan->arm, solutions->request, moved, EVEN, &at);
    const vec allowance =
        pick((mask)(at.cost <= tolerances->ON_FAMILY), all(tolerances->ON_FAMILY), all(plan->objective.free));
    descend(plan, solutions->request, allowance, lanes, moved, &at);
    FOR(v, plan->arm.count) travel = greatest(travel, magnitude(moved[v] - q[v]) * plan->arm.per_unit[v]);
    FOR(v, plan->arm.count) q[v] = pick(lanes & (mask)(travel > tolerances->SAME_MULTIPLE), moved[v], q[v]);
}

INLINE void add_roots(Solutions *solutions, vec *q, mask lanes, mask singular) {
    const Tolerances *tolerances = &solutions->plan->tolerances;
    if (any(lanes & singular)) {
        descend_if_free(solutions, lanes & singular, q);
        add(solutions, q, lanes & singular, tolerances->SAME_ON_FAMILY, all(0));
    }
    add(solutions, q, lanes & ~singular, tolerances->SAME, all(0));
}

/* Not merely weak: at a multiple root or on a family, the strength falls with the residual. */
INLINE mask is_multiple(const Tolerances *tolerances, const Pack *pack) {
    const vec noise = root(tolerances->SHARPEST_FOLD * (pack->cost + tolerances->LEAST_DAMPING));
    return (mask)(pack->weakest < least(noise, all(tolerances->SINGULAR)));
}

/* A root past a limit also counts at the limit, if that is within tolerance. Returns whether one did. */
INLINE bool place_roots(Solutions *solutions, Rows *rows, int first, bool may_be_free) {
    const Plan *plan = solutions->plan;
    const Request *request = solutions->request;
    bool stopped = false;
    FOR_PACKS(rows, first, pack, lanes) {
        const mask closed = lanes & pack->within;
        const mask singular = may_be_free ? is_multiple(&plan->tolerances, pack) : (mask){0};
        mask inside = (mask)(pack->excess <= plan->objective.at_limit);
        const mask past =
            closed & ~inside & (mask)(pack->excess * pack->weakest < plan->objective.near_limit);
        solutions->outside |= any(closed);
        if (any(past)) {
            vec q[MAX_JOINTS];
            Miss at;
            FOR(v, plan->arm.count) q[v] = pack->q[v];
            add_roots(solutions, q,
                      polish_within_limits(plan, request, plan->tolerances.STEADY, past, q, &at), singular);
            inside = (mask)(nearest_turn(plan, request, pack->q, strict(plan)) <= plan->objective.at_limit);
            stopped = true;
        }
        if (any(closed & inside)) add_roots(solutions, pack->q, closed & inside, singular);
    }
    return stopped;
}

/* Put the seed in every lane, and return how far it misses the target. */
static double load_seed(const Plan *plan, const Request *request, vec *q) {
    Miss at;
    FOR(v, plan->arm.count) q[v] = all(request->seed[v]);
    check(&plan->arm, request, q, &at);
    return at.cost[0];
}

/* At a singularity, only the seed knows which of many points within tolerance is meant. The solutions are
 * ranked already. Returns whether it added one. */
static bool place_beside_seed(Solutions *solutions) {
    const Plan *plan = solutions->plan;
    const Request *request = solutions->request;
    const Tolerances *tolerances = &plan->tolerances;
    const double best = solutions->count ? solutions->distances[solutions->order[0]] : INFINITY;
    vec q[MAX_JOINTS];
    Miss at;
    const bool jumps = first_travel(solutions) > tolerances->NEAR_TRAVEL;
    const double most_miss = jumps ? tolerances->SAMPLE_MISS : tolerances->NEAR_SEED;
    if (!(best > tolerances->SAME && load_seed(plan, request, q) < most_miss)) return false;
    const mask closed = polish_within_limits(plan, request, tolerances->GENTLE, first_lanes(1), q, &at);
    if (!any(closed) ||
        !(2 * root(squared_travel(plan, request, q, plan->objective.weights))[0] + tolerances->SAME < best))
        return false;
    if (jumps) {
        descend(plan, request, all(plan->objective.free), closed, q, &at);
    } else if (at.cost[0] >
               tolerances->ON_FAMILY) { /* a near miss does not displace a sharp root beside it */
        vec first[MAX_JOINTS];
        FOR(v, plan->arm.count) first[v] = all(solutions->q[solutions->order[0] * plan->arm.count + v]);
        linearise(&plan->arm, request, first, EVEN, &at);
        if (plan->roots_are_exact || weakest_direction(plan, &at)[0] >= tolerances->SINGULAR) return false;
    }
    add(solutions, q, closed, tolerances->SAME_ON_FAMILY, all(0));
    return true;
}
