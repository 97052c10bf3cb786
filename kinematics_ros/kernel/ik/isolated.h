/* ik/solving/isolated.py: an arm with no spare joint. Propose, refine, account for every root, and place. */

/* Propose by the closed form, and then by elimination, until the roots are accounted for. */
INLINE bool find_roots(const Plan *plan, const Request *request, bool nudged, Rows *rows, Proposal *proposal,
                       uint64_t *loose) {
    *proposal = (Proposal){.first = rows->count};
    if (plan->trusts_closed_form) {
        *proposal = propose_by_closed_form(plan, request, rows), *loose = proposal->loose;
        if (nudged && (plan->roots_are_exact || (proposal->clear && !plan->spans_task))) return true;
        if (proposal->clear) refine(plan, request, rows, proposal->first, false, plan->objective.reach);
        if (accounts(plan, rows, *proposal, 0)) return true;
    }
    if (!plan->elimination.program.code) return false;
    *proposal = propose_by_elimination(plan, request, nudged, rows);
    if (!proposal->clear || (nudged && !plan->has_joints_enough)) return proposal->clear;
    refine(plan, request, rows, proposal->first, false, plan->objective.reach);
    measure_weakest(plan, request, rows, proposal->first);
    return accounts(plan, rows, *proposal, 0);
}

/* Find the roots of a target a little way off, where merged ones stand apart, and bring them back. */
static bool find_nudged_roots(const Plan *plan, const Request *request, int nudge, Rows *rows) {
    Request nudged = *request;
    FOR(i, 3)
        FOR(j, 4) {
            nudged.target[i][j] = 0;
            FOR(k, 4) nudged.target[i][j] += request->target[i][k] * plan->nudges[nudge][k][j];
        }
    const int known = rows->count;
    Proposal proposal;
    uint64_t loose;
    bool accounted = find_roots(plan, &nudged, true, rows, &proposal, &loose);
    refine_thoroughly(plan, request, rows, known, plan->tolerances.SAMPLE_MISS);
    accounted =
        accounted && (plan->roots_are_exact || accounts(plan, rows, proposal, plan->nudge_sizes[nudge / 2]));
    thin(plan, rows);
    return accounted;
}

/* For a target whose own roots cannot be told apart. `rows` holds what has been proposed so far. */
static __attribute__((noinline)) bool solve_by_nudging(Solutions *solutions, Rows *rows, uint64_t loose) {
    const Plan *plan = solutions->plan;
    const Request *request = solutions->request;
    const double reach = plan->tolerances.SAMPLE_MISS;
    const bool algebraic = plan->closed_form.code || plan->elimination.program.code;
    const double closing = plan->spans_task ? plan->objective.slack : reach;
    if (loose) /* a nudge can destroy a family and leave no root behind */
        propose_on_curves(plan, request, loose, plan->objective.nearly_free, closing, rows);
    refine_thoroughly(plan, request, rows, 0, reach);
    thin(plan, rows);
    bool accounted = false;
    for (int nudge = 0; algebraic && !accounted && nudge < NUDGES; nudge += 2) /* each fold from both sides */
        accounted = find_nudged_roots(plan, request, nudge, rows) &&
                    find_nudged_roots(plan, request, nudge + 1, rows);
    const int restarts = !plan->exhaustive ? plan->tolerances.RESTARTS : accounted ? 0 : RESTART_ROUND;
    for (int first = 0; first < restarts; first += RESTART_ROUND) {
        const int known = rows->count;
        propose_restarts(plan, request, first, RESTART_ROUND, rows);
        refine_thoroughly(plan, request, rows, known, INFINITY);
        thin(plan, rows);
    }
    place_with_valleys(solutions, rows);
    return accounted;
}

/* Returns how many solutions are ranked, or NEEDS_ELIMINATION. */
INLINE int solve_isolated(Solutions *solutions, bool *accounted) {
    const Plan *plan = solutions->plan;
    const Request *request = solutions->request;
    DECLARE_ROWS(rows, plan->arm.count);
    Proposal proposal;
    uint64_t loose = 0;
    *accounted = find_roots(plan, request, false, &rows, &proposal, &loose);
    bool may_repeat = proposal.singular || !(plan->roots_are_exact && plan->spans_task);
    if (*accounted) may_repeat |= place_roots(solutions, &rows, proposal.first, false);
    if (*accounted && proposal.free) *accounted = place_free_branches(solutions, proposal.free);
    if (!*accounted) {
        solutions->count = 0, may_repeat = proposal.singular = true;
        if (beyond_reach(plan, request, false)) return 0;
        if (plan->defers_elimination) return NEEDS_ELIMINATION;
        *accounted = solve_by_nudging(solutions, &rows, loose);
    }
    const int count = rank(solutions, may_repeat);
    return proposal.singular && place_beside_seed(solutions) ? rank(solutions, true) : count;
}
