/* ik/solving/propose.py: from the plan's algebra to starts, with the roots that they must turn out to be. */

typedef struct {
    int first;       /* its rows run from here to the end */
    bool clear;      /* no root can have been lost, or confused with another */
    bool eliminated; /* a root is claimed for each eigenvalue, so none may be a multiple one */
    bool singular;   /* the target is at or near a singularity */
    int claims;      /* how many distinct roots its tagged rows must lead to */
    uint64_t free;   /* branches on which a joint is free: four bits for each in the program, one per fork */
    uint64_t loose;  /* those, and the ones on which a joint is nearly free */
} Proposal;

static Proposal propose_by_closed_form(const Plan *plan, const Request *request, Rows *rows) {
    Proposal proposal = {.first = rows->count, .clear = true};
    DECLARE_RUN(run, &plan->closed_form, NARROW);
    fill_inputs(run, plan, request, plan->arm.count);
    execute(run);
    FOR(written, branch_count(plan, run.program))
        FOR(k, NARROW) {
            const vec certainty = output_vectors(run, certainty_output(plan, written))[k];
            const vec hold = output_vectors(run, hold_output(plan, written))[k];
            const mask used = first_lanes((1 << plan->forks) - k * LANES);
            const mask free = used & (mask)(hold < plan->objective.free);
            const mask alive = used & ~free & (mask)(certainty >= -1),
                       regular = alive & (mask)(certainty > 2);
            const mask loose = alive & (mask)(hold < plan->objective.nearly_free);
            if (any(free | (alive & ~regular))) {
                proposal.singular = true;
                proposal.clear &= !(plan->leak > 0 && any(free | (alive & (mask)(certainty <= 1))));
            }
            FOR(lane, any(free | loose) ? LANES : 0) {
                const uint64_t bit = 1ull << (4 * written + k * LANES + lane);
                proposal.free |= free[lane] & bit, proposal.loose |= (free | loose)[lane] & bit;
            }
            const mask claimed = loose | (!plan->spans_task ? (mask){0} : plan->leak > 0 ? alive : regular);
            vec q[MAX_JOINTS];
            proposal.claims += count_lanes(claimed);
            load_branch(plan, run, written, k, q);
            append(rows, q, alive, pick(claimed, all(1), all(0)), pick(loose, hold, all(1)));
        }
    return proposal;
}

/* Roots that are nearly real are proposed too, though nothing is claimed of them. */
static Proposal propose_by_elimination(const Plan *plan, const Request *request, bool nudged, Rows *rows) {
    Roots roots;
    eliminate(plan, request, nudged, &roots);
    Proposal proposal = {.first = rows->count,
                         .clear = roots.clear && plan->trusts_elimination,
                         .eliminated = true,
                         .singular = true};
    DECLARE_RUN(run, &plan->completion, WIDE);
    for (int first = 0; first < roots.count; first += LANES) {
        if (first % BLOCK == 0) complete_roots(plan, request, &roots, first, run);
        const int vector = first % BLOCK / LANES;
        const mask present = first_lanes(roots.count - first);
        const int branches = branch_count(plan, &plan->completion);
        vec q[branches][plan->arm.count], costs[branches], best = all(INFINITY), tag = all(0);
        for (int i = first; i < first + LANES && i < roots.count; i++)
            if (roots.real[i] && plan->has_joints_enough) tag[i - first] = 1, proposal.claims++;
        FOR(branch, branches) {
            const vec hold = output_vectors(run, hold_output(plan, branch))[vector];
            Miss at;
            proposal.clear &= !any(present & (mask)(hold < plan->objective.free));
            load_branch(plan, run, branch, vector, q[branch]);
            check(&plan->arm, request, q[branch], &at);
            costs[branch] = at.cost, best = least(at.cost, best);
        }
        FOR(branch, branches) /* the other branches leave one equation unmet */
            append(rows, q[branch], present & (mask)(costs[branch] <= best + plan->objective.reach), tag,
                   all(1));
    }
    return proposal;
}

/* Plan.samples, for one variable and one vector of samples. Without `scatter` they go once round in order. */
INLINE vec sample(const Plan *plan, const Request *request, bool scatter, int v, int first) {
    const Arm *arm = &plan->arm;
    const int limited = request->limited && (scatter || !(arm->periods[v] > 0));
    const double lower = arm->lower[limited][v], upper = arm->upper[limited][v],
                 span = arm->sample_span[limited][v];
    const vec centre = clip(all(request->seed[v]), lower, upper);
    vec fractions = all(0);
    UNROLLED(lane, LANES) fractions[lane] = (first + lane) * (scatter ? plan->strides[v] : 1.0 / BLOCK);
    fractions -= rounded(fractions);
    const vec values = centre + pick((mask)(fractions < 0), fractions + 1, fractions) * span;
    return pick((mask)(values > clip(centre - span / 2, lower, upper - span) + span), values - span, values);
}

static void propose_restarts(const Plan *plan, const Request *request, int first, int count, Rows *rows) {
    for (int k = first; k < first + count; k += LANES) {
        vec q[MAX_JOINTS];
        FOR(v, plan->arm.count) q[v] = sample(plan, request, true, v, k);
        append(rows, q, first_lanes(LANES), all(0), all(1));
    }
}

/* Starts round each weak root: where valleys meet, it may have a twin in any direction. */
static void propose_twins(const Plan *plan, const Rows *roots, Rows *starts) {
    const Tolerances *tolerances = &plan->tolerances;
    FOR(row, roots->count) {
        const double weakest = AT(roots, row, weakest);
        if (!(AT(roots, row, cost) <= tolerances->CLOSED && tolerances->SINGULAR <= weakest &&
              weakest < tolerances->FLAT))
            continue;
        FOR(twin, TWINS) {
            double q[MAX_JOINTS];
            FOR(v, roots->n) q[v] = AT(roots, row, q[v]) + plan->twin_offsets[twin][v];
            append_one(starts, q, 0);
        }
    }
}

/* A start half way between each two weak roots that are neighbours, since a third may hide there. */
static void propose_between(const Plan *plan, Rows *rows) {
    const Tolerances *tolerances = &plan->tolerances;
    const int known = rows->count;
    int weak[MAX_ROWS], count = 0;
    FOR(row, known)
        if (AT(rows, row, cost) <= tolerances->CLOSED && AT(rows, row, weakest) < tolerances->FLAT)
            weak[count++] = row;
    FOR(a, count)
        FOR(b, a) {
            if (!are_close(&plan->arm, rows, weak[a], weak[b], tolerances->NEAR_TRAVEL)) continue;
            double q[MAX_JOINTS];
            read_row(rows, weak[a], q);
            FOR(v, rows->n) q[v] += short_way(&plan->arm, v, AT(rows, weak[b], q[v]) - q[v]) / 2;
            append_one(rows, q, 0);
        }
}

/* BLOCK rows for each of `branches`, in order: the closed form at sampled values of its free or spare joints.
 * Each has its cost, its excess, and its hold in place of `weakest`. A joint with a hold below `free` is
 * free. */
static void propose_samples(const Plan *plan, const Request *request, uint64_t branches, double free,
                            bool scatter, int first, Rows *rows) {
    DECLARE_RUN(run, &plan->closed_form, WIDE);
    rows->count = 0;
    FOR(forks, 1 << plan->forks) {
        if (!(branches >> forks & 0x1111111111111111)) continue;
        fill_inputs(run, plan, request, 0);
        fill(run, FREE_INPUT, free);
        FOR(fork, 2) fill(run, FORK_INPUT + fork, forks >> fork & 1 ? -1 : 1);
        FOR(v, plan->arm.count)
            FOR(k, WIDE)
                register_at(run, GIVEN_INPUT + v)[k] = sample(plan, request, scatter, v, first + k * LANES);
        execute(run);
        FOR(written, branch_count(plan, run.program))
            FOR(k, branches >> (4 * written + forks) & 1 ? WIDE : 0) {
                Pack *pack = pack_of(rows, rows->count);
                Miss at;
                rows->count += LANES;
                load_branch(plan, run, written, k, pack->q);
                pack->excess = nearest_turn(plan, request, pack->q, on_family(plan));
                check(&plan->arm, request, pack->q, &at);
                pack->cost = at.cost, pack->within = within(&plan->objective, &at), pack->tag = all(0);
                pack->weakest = output_vectors(run, hold_output(plan, written))[k];
            }
    }
}

/* The samples that miss by no more than `closing`, with the branches taking turns. A short curve may lie
 * between the samples, so then those that miss by less than their neighbours. */
static void propose_on_curves(const Plan *plan, const Request *request, uint64_t branches, double free,
                              double closing, Rows *rows) {
    DECLARE_ROWS(samples, rows->n);
    propose_samples(plan, request, branches, free, false, 0, &samples);
    FOR(dips, 2)
        FOR(k, BLOCK)
            for (int first = 0; first < samples.count; first += BLOCK) {
                const double cost = AT(&samples, first + k, cost);
                const bool dip = closing < cost &&
                                 cost < AT(&samples, first + (k + BLOCK - 1) % BLOCK, cost) &&
                                 cost <= AT(&samples, first + (k + 1) % BLOCK, cost);
                if (!(dips ? dip : cost <= closing)) continue;
                double q[MAX_JOINTS];
                read_row(&samples, first + k, q), append_one(rows, q, 0);
                AT(rows, rows->count - 1, cost) = cost;
            }
}
