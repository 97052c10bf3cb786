/* ik/solving/refine.py: from starts to roots of the true geometry. */

/* Where least squares breaks one tolerance and has room in the other, trade one for the other. */
static void balance(const Plan *plan, const Request *request, bool limited, mask lanes, vec *q, Miss *at) {
    const Objective *objective = &plan->objective;
    const mask hopeful = lanes & ~within(objective, at) & (mask)(at->cost <= objective->loosest);
    if (!any(hopeful)) return;
    FOR(lane, LANES) {
        vec trial[MAX_JOINTS];
        FOR(v, plan->arm.count) trial[v] = all(q[v][lane]);
        double low = -plan->tolerances.MOST_TRADE, high = -low;
        FOR(step, hopeful[lane] ? plan->tolerances.TRADE_STEPS : 0) {
            const double middle = (low + high) / 2, weights[] = {fmin(1, exp(-middle)), fmin(1, exp(middle))};
            polish(plan, request, limited, plan->tolerances.STEADY, weights, false, first_lanes(1), trial,
                   at);
            check(&plan->arm, request, trial, at);
            const bool position = at->position[0] > objective->position * objective->position;
            if (position == (at->orientation[0] > objective->orientation * objective->orientation)) {
                FOR(v, plan->arm.count) q[v][lane] = trial[v][0];
                break;
            }
            *(position ? &high : &low) = middle;
        }
    }
    linearise(&plan->arm, request, q, EVEN, at);
}

/* Polish the claimed rows, and those that miss by less than `reach`. */
INLINE void refine(const Plan *plan, const Request *request, Rows *rows, int first, bool thorough,
                   double reach) {
    const Tolerances *tolerances = &plan->tolerances;
    FOR_PACKS(rows, first, pack, lanes) {
        Miss at;
        pack->excess = nearest_turn(plan, request, pack->q, with_grace(plan));
        const mask claimed = lanes & (mask)(pack->tag > 0);
        mask rough = claimed;
        if (!(plan->leak > 0) || !any(claimed) ||
            any(lanes & ~claimed)) { /* or else all need polishing, and that checks them */
            check(&plan->arm, request, pack->q, &at);
            rough = (mask)(at.cost > tolerances->EXACT) & (claimed | (lanes & (mask)(at.cost < reach)));
        }
        if (any(rough)) {
            polish(plan, request, false, thorough ? tolerances->BOLD : tolerances->STEADY, EVEN, false, rough,
                   pack->q, &at);
            const mask near =
                rough & (mask)(at.cost > tolerances->CLOSED) & (mask)(at.cost < plan->objective.near_miss);
            if (any(near)) {
                if (thorough ||
                    plan->spans_task) /* Newton's method does not come to rest where a root just fails */
                    polish(plan, request, false, tolerances->GENTLE, EVEN, false, near, pack->q, &at);
                balance(plan, request, false, near, pack->q, &at);
                pack->weakest = pick(near, weakest_direction(plan, &at), pack->weakest);
            }
            pack->excess = nearest_turn(plan, request, pack->q, with_grace(plan));
        }
        pack->cost = at.cost, pack->within = within(&plan->objective, &at);
    }
}

static void measure_weakest(const Plan *plan, const Request *request, Rows *rows, int first) {
    FOR_PACKS(rows, first, pack, lanes) {
        Miss at;
        linearise(&plan->arm, request, pack->q, EVEN, &at);
        pack->weakest = pick(lanes, weakest_direction(plan, &at), pack->weakest);
    }
}

static void refine_thoroughly(const Plan *plan, const Request *request, Rows *rows, int first, double reach) {
    refine(plan, request, rows, first, true, reach);
    measure_weakest(plan, request, rows, first);
}
