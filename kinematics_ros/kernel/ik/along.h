/* ik/solving/along.py: where on a curve the distance from the seed is least, within the limits. */

/* A straight part of a curve on which no joint meets a limit. */
typedef struct {
    int point;       /* that its segment starts from */
    int run;         /* which unbroken run of solutions it is in */
    double from, to; /* as shares of the segment */
    double flaw;     /* how far it is from being a solution within the limits; or else 0, and */
    double effort;   /* its least distance from the seed, in steps of TIE: neighbours share a point */
} Span;

/* From point k to the next, if both close; or else nothing. */
INLINE void segment(const Arm *arm, const Curve *curve, int k, double closing, double *change) {
    const int n = arm->count;
    const double *from = curve->points + k * (n + 1),
                 *to = k + 1 < curve->count ? from + n + 1 : curve->points;
    const bool joined = (k + 1 < curve->count || curve->closed) && from[n] <= closing && to[n] <= closing;
    FOR(v, n) change[v] = joined ? short_way(arm, v, to[v] - from[v]) : 0;
}

/* The shares of a segment at which a joint meets a limit, ascending, and then 1. Returns how many. */
INLINE int limit_crossings(const Plan *plan, bool limited, const double *from, const double *change,
                           double *shares) {
    const Arm *arm = &plan->arm;
    int count = 0;
    FOR(v, limited ? arm->count : 0)
        FOR(side, fabs(change[v]) > plan->objective.at_limit ? 2 : 0) {
            const double gap =
                short_way(arm, v, (side ? arm->upper : arm->lower)[1][v] - from[v] - change[v] / 2);
            if (fabs(gap) < fabs(change[v]) / 2) shares[count++] = 0.5 + gap / change[v];
        }
    sort_ascending(shares, count);
    shares[count] = 1;
    return count + 1;
}

/* Rate up to LANES spans, and give the point of each that is nearest the seed. */
static void rate_spans(const Plan *plan, const Request *request, const Curve *curve, const double *changes,
                       double closing, Span *spans, int count, vec *q) {
    const int n = plan->arm.count;
    vec change[MAX_JOINTS], cost = all(0), slope = all(0), bend = all(0);
    FOR(lane, LANES) {
        const Span *span = &spans[lane < count ? lane : 0];
        const double *from = curve->points + span->point * (n + 1);
        const double *whole = changes + span->point * n;
        FOR(v, n)
            q[v][lane] = from[v] + (span->from + span->to) / 2 * whole[v],
            change[v][lane] = (span->to - span->from) * whole[v];
        cost[lane] = from[n] <= closing ? 0 : from[n];
    }
    const vec excess = nearest_turn(plan, request, q, on_family(plan));
    const vec flaw = cost + pick((mask)(excess > plan->objective.free), excess, all(0));
    FOR(v, n) {
        const vec weighted = plan->objective.efforts[v] * change[v];
        slope += weighted * (request->seed[v] - q[v]), bend += weighted * change[v];
    }
    const vec share = pick((mask)(flaw > 0), all(0), clip(slope / (bend + 1e-300), -0.5, 0.5));
    FOR(v, n) q[v] += share * change[v];
    const vec effort = rounded(effort_from_seed(plan, request, q) / plan->tolerances.TIE);
    FOR(lane, count) spans[lane].flaw = flaw[lane], spans[lane].effort = effort[lane];
}

INLINE bool is_better(const Span *a, const Span *b) {
    return a->flaw != b->flaw ? a->flaw < b->flaw : a->effort < b->effort;
}

typedef struct {
    Rows *starts;
    double closing;    /* a point that misses by more is no solution */
    double most_flaw;  /* between the points, a solution may still lie beside one with this flaw */
    int families;      /* each run of solutions is numbered as one, on from here; if negative, none is */
    uint64_t promised; /* a bit for each family that has a point within the limits */
} Along;

/* Add a start at each local minimum of the distance, and wherever the curve comes close to having one. */
static void starts_along(const Plan *plan, const Request *request, const Curve *curve, Along *along) {
    const Arm *arm = &plan->arm;
    const int n = arm->count, most = 2 * curve->count + 4 * n;
    Span spans[most];
    double changes[curve->count * n];
    vec q[MAX_JOINTS];
    int gap = 0, count = 0, run = 0;
    while (curve->closed && gap < curve->count && curve->points[gap * (n + 1) + n] <= along->closing) gap++;
    FOR(i, curve->count) { /* starting at a gap keeps each run in one piece */
        const int k = (gap + i) % curve->count;
        const double *from = curve->points + k * (n + 1);
        double *change = changes + k * n, shares[2 * MAX_JOINTS + 1];
        segment(arm, curve, k, along->closing, change);
        run += !(from[n] <= along->closing);
        const int parts = limit_crossings(plan, request->limited, from, change, shares);
        for (int j = 0; j < parts && count < most; j++)
            spans[count++] = (Span){.point = k, .run = run, .from = j ? shares[j - 1] : 0, .to = shares[j]};
        run += !(from[n] <= along->closing);
    }
    for (int i = 0; i < count; i += LANES)
        rate_spans(plan, request, curve, changes, along->closing, spans + i,
                   count - i < LANES ? count - i : LANES, q);

    int best = 0, last_run = -1;
    FOR(i, count) best = is_better(&spans[i], &spans[best]) ? i : best;
    FOR(i, count) {
        Span *span = &spans[i];
        const bool wraps = curve->closed, closes = curve->points[span->point * (n + 1) + n] <= along->closing;
        const Span *before = &spans[(i + count - 1) % count], *after = &spans[(i + 1) % count];
        const bool lowest =
            (!(i || wraps) || (closes && before->run != span->run) || is_better(span, before)) &&
            (!(i + 1 < count || wraps) || (closes && after->run != span->run) || !is_better(after, span));
        if (!(lowest || i == best) ||
            !(span->flaw < (closes ? along->most_flaw : plan->tolerances.SAMPLE_MISS)))
            continue;
        if (along->families >= 0 && span->run != last_run) along->families++, last_run = span->run;
        const int family = along->families > 0 ? along->families : 0;
        if (span->flaw <= (family ? 0 : plan->tolerances.ON_SELF_MOTION))
            along->promised |= 1ull << (family & 63);
        rate_spans(plan, request, curve, changes, along->closing, span, 1, q);
        append(along->starts, q, first_lanes(1), all(family), all(1));
    }
}
