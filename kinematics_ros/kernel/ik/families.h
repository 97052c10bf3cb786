/* ik/solving/families.py: the curves of solutions at a singular target, with no joint to spare. */

/* The two roots of a vanished equation give one curve, half a turn apart. So does a double root. */
static bool repeats_branch(const Plan *plan, const Rows *samples, int first) {
    for (int row = 0; row < first; row += BLOCK / 2) {
        int k = 0;
        while (k < BLOCK && are_close(&plan->arm, samples, first + k, row / BLOCK * BLOCK + (row + k) % BLOCK,
                                      plan->tolerances.SAME))
            k++;
        if (k == BLOCK) return true;
    }
    return false;
}

/* The closed form's free branches, as curves through their samples. False if they may not be families. */
static __attribute__((noinline)) bool place_free_branches(Solutions *solutions, uint64_t free) {
    const Plan *plan = solutions->plan;
    const int n = plan->arm.count;
    DECLARE_ROWS(samples, n);
    DECLARE_ROWS(starts, n);
    Along along = {.starts = &starts, .closing = plan->objective.closing, .most_flaw = INFINITY};
    double points[BLOCK * (n + 1)], allowance = 0;
    propose_samples(plan, solutions->request, free, plan->objective.free, false, 0, &samples);
    for (int first = 0; first < samples.count; first += BLOCK) {
        FOR(k, BLOCK) {
            const double cost = points[k * (n + 1) + n] = AT(&samples, first + k, cost);
            const double hold = AT(&samples, first + k, weakest);
            read_row(&samples, first + k, points + k * (n + 1));
            if (!(cost <= along.closing) && !plan->trusts_freedom) return false;
            solutions->outside |= AT(&samples, first + k, within) != 0;
            if (hold < plan->objective.free)
                allowance = fmax(allowance, plan->tolerances.HOLD_TO_MISS * hold);
        }
        if (!repeats_branch(plan, &samples, first))
            starts_along(plan, solutions->request, &(Curve){BLOCK, true, points}, &along);
    }
    place_by_descent(solutions, &starts, allowance);
    if (!solutions->count) place_through_limits(solutions, &starts, allowance);
    FOR(i, solutions->count) along.promised &= ~(1ull << (solutions->families[i] & 63));
    return !along.promised && along.families < 64;
}

typedef struct {
    const Solutions *solutions;
    Rows *rows, *beside;
    Along families, stretches;
    double allowance;
    mask apart[MAX_ROWS / LANES], off_exact[MAX_ROWS / LANES]; /* rows on no family, and on no exact one */
} Valleys;

/* A long run of a valley that all but closes is a family. Unless it is exact, each dip may hold roots too. */
static void explore_valley(void *context, Curve *curve) {
    Valleys *valleys = context;
    const Plan *plan = valleys->solutions->plan;
    const int n = plan->arm.count, count = curve->count;
    const double free = plan->objective.free, exact = plan->tolerances.NO_LEAK;
    starts_along(plan, valleys->solutions->request, curve, &valleys->stretches);
#define MISS(k) curve->points[((k) + count) % count * (n + 1) + n]
    bool flat[count];
    FOR(k, count) {
        int before = 0, after = 0; /* how far the run through this point goes */
        while (before < MIN_FAMILY && (curve->closed || k - before >= 0) && MISS(k - before % count) <= free)
            before++;
        while (after < MIN_FAMILY && (curve->closed || k + after < count) && MISS(k + after) <= free) after++;
        flat[k] = before + after > MIN_FAMILY;
    }
    FOR(k, count) {
        const bool first = !k && !curve->closed, last = k == count - 1 && !curve->closed;
        const bool level = flat[k] && MISS(k - !first) <= exact && MISS(k + !last) <= exact;
        if (level || !((first || MISS(k) < MISS(k - 1)) && (last || MISS(k) <= MISS(k + 1)))) continue;
        append_one(valleys->beside, curve->points + (k - !first + count) % count * (n + 1), 0);
        append_one(valleys->beside, curve->points + (k + !last) % count * (n + 1), 0);
    }
    for (int k = 0, end; k < count; k = end + 1) {
        double worst = 0;
        for (end = k; end < count && flat[end]; end++) worst = fmax(worst, MISS(end));
        const Curve run = {end - k, curve->closed && end - k == count, curve->points + k * (n + 1)};
        cross_off(plan, &run, valleys->rows, valleys->apart);
        if (worst <= exact) cross_off(plan, &run, valleys->rows, valleys->off_exact);
        valleys->allowance = fmax(valleys->allowance, worst);
        if (end < count) MISS(end) = INFINITY;
    }
#undef MISS
    starts_along(plan, valleys->solutions->request, curve, &valleys->families);
}

/* Follow the valley through each weak row, and place the families and the roots. If none of those is within
 * the limits, a stretch of a valley that is within tolerance will do. */
static void place_with_valleys(Solutions *solutions, Rows *rows) {
    const Plan *plan = solutions->plan;
    const Request *request = solutions->request;
    const Objective *objective = &plan->objective;
    DECLARE_ROWS(on_families, rows->n);
    DECLARE_ROWS(on_stretches, rows->n);
    DECLARE_ROWS(beside, rows->n);
    Valleys valleys = {.solutions = solutions,
                       .rows = rows,
                       .beside = &beside,
                       .families = {.starts = &on_families,
                                    .closing = objective->free,
                                    .most_flaw = plan->tolerances.NEAR_TRAVEL},
                       .stretches = {.starts = &on_stretches,
                                     .closing = objective->loosest,
                                     .most_flaw = objective->at_limit}};
    mask weak[MAX_ROWS / LANES];
    FOR_PACKS(rows, 0, pack, lanes) {
        valleys.apart[row_ / LANES] = valleys.off_exact[row_ / LANES] = lanes;
        weak[row_ / LANES] = lanes & (mask)(pack->weakest < plan->tolerances.FLAT);
    }
    if (!follow_curves(plan, request, rows, weak, explore_valley, &valleys))
        propose_twins(plan, rows, &beside);
    place_by_descent(solutions, &on_families, valleys.allowance);
    bool keep[MAX_ROWS];
    FOR(row, rows->count) {
        solutions->outside |= AT(rows, row, within) != 0;
        const bool is_root = AT(rows, row, cost) <= plan->tolerances.CLOSED;
        keep[row] = (is_root ? valleys.off_exact : valleys.apart)[row / LANES][row % LANES] ||
                    (is_root && AT(rows, row, weakest) >= objective->free);
    }
    keep_rows(rows, keep);
    const int kept = rows->count;
    FOR_PACKS(&beside, 0, starts, present) append(rows, starts->q, present, all(0), all(1));
    refine_thoroughly(plan, request, rows, kept, INFINITY);
    thin(plan, rows);
    const int distinct = rows->count;
    propose_between(plan, rows);
    refine_thoroughly(plan, request, rows, distinct, INFINITY);
    thin(plan, rows);
    place_roots(solutions, rows, 0, true);
    if (!solutions->count) place_by_descent(solutions, &on_stretches, 0);
}
