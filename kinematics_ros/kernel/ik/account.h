/* ik/solving/account.py: whether every root has been found, and which rows stand for the same one. */

/* The tagged rows led to as many distinct roots as were claimed. The others lose their tags. After a `nudge`
 * of that size, a root may have vanished at a fold, and weak ones may merge. */
INLINE bool accounts(const Plan *plan, Rows *rows, Proposal proposal, double nudge) {
    const Tolerances *tolerances = &plan->tolerances;
    const double least_strength = proposal.eliminated ? tolerances->SINGULAR : 0;
    int roots = 0;
    FOR_PACKS(rows, proposal.first, pack, lanes) {
        const mask sharp = (mask)(pack->cost <= tolerances->CLOSED) & (mask)(pack->weakest >= least_strength);
        const mask arrived = nudge > 0          ? (mask)(pack->cost <= nudge)
                             : plan->spans_task ? pack->within & sharp
                                                : pack->within;
        pack->tag = pick(arrived, pack->tag, all(0));
        roots += count_lanes(lanes & (mask)(pack->tag > 0));
    }
    for (int a = proposal.first; !plan->roots_are_exact && a < rows->count; a++) {
        if (!AT(rows, a, within) || (nudge > 0 && AT(rows, a, weakest) < tolerances->FLAT)) continue;
        for (int b = proposal.first; AT(rows, a, tag) && b < a; b++)
            if (AT(rows, b, tag) && are_close(&plan->arm, rows, a, b, tolerances->SAME))
                AT(rows, a, tag) = 0, roots--;
    }
    return proposal.clear && roots >= proposal.claims && rows->count < MAX_ROWS;
}

/* How far a row may be from the root that it stands for. */
INLINE double blur(const Tolerances *tolerances, const Rows *rows, int row) {
    const double weakest = AT(rows, row, weakest);
    if (AT(rows, row, cost) <= tolerances->CLOSED)
        return fmin(fmax(tolerances->ON_FAMILY / (weakest + 1e-300), tolerances->SAME),
                    tolerances->SAME_MULTIPLE);
    if (weakest >= tolerances->FLAT) return tolerances->SAME_ON_FAMILY;
    return AT(rows, row, within) ? tolerances->SAME_IN_VALLEY : tolerances->SAME_MULTIPLE;
}

/* Drop the rows that miss widely, and those that have a better one within their blur. */
static void thin(const Plan *plan, Rows *rows) {
    const Tolerances *tolerances = &plan->tolerances;
    int order[MAX_ROWS], count = 0, kept = 0;
    double keys[MAX_ROWS];
    bool keep[MAX_ROWS] = {false};
    FOR(row, rows->count) {
        const double cost = AT(rows, row, cost);
        if (!(cost < plan->objective.valley)) continue;
        keys[row] = cost > tolerances->CLOSED ? cost + !AT(rows, row, within)
                                              : -(AT(rows, row, weakest) >= tolerances->SINGULAR);
        int place = count++;
        for (; place && keys[order[place - 1]] > keys[row]; place--) order[place] = order[place - 1];
        order[place] = row;
    }
    for (int i = 0; i < count && kept < MAX_DISTINCT; i++) {
        const int row = order[i];
        const double radius = blur(tolerances, rows, row);
        keep[row] = true;
        for (int j = 0; keep[row] && j < kept; j++)
            keep[row] = !are_close(&plan->arm, rows, row, order[j], radius);
        if (keep[row]) order[kept++] = row;
    }
    keep_rows(rows, keep);
    FOR_PACKS(rows, 0, pack, lanes) pack->tag = all(0);
}
