/* ik/solving/curve.py: follow the curve along which the tool stays put, or all but. */

enum { MOVING = 7 }; /* no more variables than this leave just one direction free */

typedef struct {
    int count;
    bool closed;
    double *points; /* rows of the n variables, and then the miss */
} Curve;

typedef struct {
    vec correction[MOVING], tangent[MOVING];
    vec miss;   /* what the correction leaves */
    vec volume; /* the product of the other directions' strengths, which is zero where curves cross */
    vec least;  /* the least pivot */
} Bearing;

/* With A = J^T J + t t^T: the correction A^-1 J^T r is square to t, and A^-1 t is the new tangent. */
static void take_bearing(const Plan *plan, const Miss *at, const vec heading[MOVING], Bearing *out) {
    const Arm *arm = &plan->arm;
    vec columns[MOVING][6], normal[MOVING][MOVING], inverse[MOVING], *x = out->correction, *t = out->tangent;
    UNROLLED(i, MOVING)
        UNROLLED(k, 6) columns[i][k] = i < arm->unlocked_count ? at->jacobian[arm->unlocked[i]][k] : all(0);
    UNROLLED(i, MOVING) {
        x[i] = all(0), t[i] = heading[i];
        UNROLLED(k, 6) x[i] += columns[i][k] * at->residual[k];
        UNROLLED(j, MOVING)
            if (j <= i) {
                normal[i][j] = heading[i] * heading[j];
                UNROLLED(k, 6) normal[i][j] += columns[i][k] * columns[j][k];
            }
        normal[i][i] += i < arm->unlocked_count ? plan->tolerances.LEAST_DAMPING : 1;
    }
    vec product = all(1), length = all(0), miss = all(0);
    out->least = all(1);
    UNROLLED(k, MOVING) {
        const vec pivot = greatest(normal[k][k], all(plan->tolerances.LEAST_DAMPING));
        inverse[k] = 1 / pivot, product *= pivot, out->least = least(out->least, pivot);
        UNROLLED(i, MOVING)
            if (i > k) {
                const vec factor = normal[i][k] * inverse[k];
                UNROLLED(j, MOVING)
                    if (j > k && j <= i) normal[i][j] -= factor * normal[j][k];
                x[i] -= factor * x[k], t[i] -= factor * t[k];
            }
    }
    UNROLLED(back, MOVING) {
        const int k = MOVING - 1 - back;
        UNROLLED(i, MOVING)
            if (i > k) x[k] -= normal[i][k] * x[i], t[k] -= normal[i][k] * t[i];
        x[k] *= inverse[k], t[k] *= inverse[k], length += t[k] * t[k];
    }
    const vec scale = 1 / root(length);
    UNROLLED(i, MOVING) t[i] *= scale;
    UNROLLED(k, 6) {
        vec left = at->residual[k];
        UNROLLED(i, MOVING) left -= columns[i][k] * x[i];
        miss += left * left;
    }
    out->miss = root(miss), out->volume = root(product * length);
}

INLINE vec dot(const vec a[MOVING], const vec b[MOVING]) {
    vec sum = all(0);
    UNROLLED(i, MOVING) sum += a[i] * b[i];
    return sum;
}

/* A point that a walk has passed, as an offset from its start in the arm's units, and which way it went. */
typedef struct {
    vec at[MOVING], heading[MOVING];
} Mark;

/* Whether the next step from `here` would pass the mark again, give or take whole turns. */
static mask comes_round(const Plan *plan, const Mark *here, vec step, const Mark *mark) {
    const Arm *arm = &plan->arm;
    const Tolerances *tolerances = &plan->tolerances;
    vec home[MOVING] = {{0}};
    FOR(i, arm->unlocked_count) {
        const int v = arm->unlocked[i];
        const vec gone = here->at[i] - mark->at[i];
        home[i] = rounded(gone * arm->per_period[v]) * arm->periods[v] - gone;
    }
    const vec away = root(dot(home, home));
    return (mask)(away < tolerances->OVERSHOOT * step) &
           (mask)(dot(home, here->heading) > tolerances->ALIGNED * away) &
           (mask)(dot(here->heading, mark->heading) > tolerances->ALIGNED);
}

/* A joint that never comes round has gone well past its range. */
static mask runs_out(const Plan *plan, const Mark *here) {
    const Arm *arm = &plan->arm;
    mask out = {0};
    FOR(i, arm->unlocked_count) {
        const int v = arm->unlocked[i];
        if (!(arm->periods[v] > 0))
            out |= (mask)(magnitude(here->at[i]) >
                          arm->sample_span[1][v] * arm->per_unit[v] + plan->tolerances.OVERRUN);
    }
    return out;
}

/* It keeps the turn small, and stops short of where the volume is heading for zero. */
INLINE vec next_step(const Tolerances *tolerances, vec step, vec turn, vec volume_before, vec volume) {
    const vec to_crossing = step * volume / greatest(volume_before - volume, all(1e-300));
    const vec smooth = least(2 * step, step * tolerances->GOOD_TURN / (turn + 1e-300));
    const vec short_of = greatest(tolerances->CROSSING_SHARE * to_crossing, all(tolerances->CROSSING_STEP));
    return least(least(smooth, short_of), all(tolerances->LONGEST_STEP));
}

/* Predict and correct from each start that is `going`, in one `sense`, writing outwards from the middle of
 * its points. Returns the lanes that lost their way. */
static mask trace(const Plan *plan, const Request *request, const vec *start, mask going, int sense,
                  int *steps_left, Curve curves[LANES]) {
    const Arm *arm = &plan->arm;
    const Tolerances *tolerances = &plan->tolerances;
    const int n = arm->count;
    const vec loosest = all(plan->redundant ? tolerances->ON_SELF_MOTION : tolerances->SAME);
    Mark here = {0}, first = {0}, lap = {0};
    vec q[MAX_JOINTS], trial[MOVING] = {{0}}, bend[MOVING] = {{0}};
    vec step = all(0), volume = all(0), tries = all(0), written = all(0),
        lap_end = all(tolerances->LAP_POINTS);
    mask lost = {0};
    FOR(v, n) q[v] = start[v];
    FOR(i, arm->unlocked_count) here.heading[i] = all(sense * (plan->strides[arm->unlocked[i]] - 0.5));
    for (; *steps_left > 0 && any(going); --*steps_left) {
        Miss at;
        Bearing bearing;
        FOR(i, arm->unlocked_count)
            q[arm->unlocked[i]] = start[arm->unlocked[i]] + trial[i] * arm->units[arm->unlocked[i]];
        linearise(arm, request, q, EVEN, &at);
        take_bearing(plan, &at, here.heading, &bearing);
        UNROLLED(i, MOVING) trial[i] += bearing.correction[i];

        const mask starting = (mask)(step == 0);
        const vec stray = root(dot(bearing.correction, bearing.correction));
        const vec turn = root(greatest(2 - 2 * dot(here.heading, bearing.tangent), all(0)));
        const vec precision = least(loosest, tolerances->STRAY_PER_STRENGTH * root(bearing.least));
        const mask sound = (starting & (mask)(bearing.least > tolerances->LEAST_PIVOT)) |
                           (~starting & (mask)(stray < tolerances->MOST_STRAY * step) &
                            (mask)(turn < tolerances->MOST_TURN));
        const mask taken = going & sound & (mask)(stray < greatest(precision, all(tolerances->SAME)));
        const mask refused = going & ~taken & ~(sound & (mask)(tries < tolerances->CORRECTIONS));
        tries = pick(taken | refused, all(0), tries + 1);
        if (!any(taken | refused)) continue;

        const mask lapped = taken & (mask)(written == lap_end);
        UNROLLED(i, MOVING) {
            bend[i] =
                pick(taken & ~starting, (bearing.tangent[i] - here.heading[i]) / (step + 1e-300), bend[i]);
            here.at[i] = pick(taken, trial[i], here.at[i]);
            here.heading[i] = pick(taken, bearing.tangent[i], here.heading[i]);
            first.heading[i] = pick(starting, here.heading[i], first.heading[i]);
            lap.at[i] = pick(lapped, here.at[i], lap.at[i]);
            lap.heading[i] = pick(lapped, here.heading[i], lap.heading[i]);
        }
        const vec next = pick(starting, all(tolerances->FIRST_STEP),
                              next_step(tolerances, step, turn, volume, bearing.volume));
        step = pick(taken, next, pick(refused, step / 2, step)), volume = pick(taken, bearing.volume, volume);
        UNROLLED(i, MOVING)
            trial[i] =
                pick(taken | refused, here.at[i] + step * (here.heading[i] + step / 2 * bend[i]), trial[i]);

        const mask closes = ~starting & comes_round(plan, &here, step, &first);
        mask ends = closes | runs_out(plan, &here) | (mask)(bearing.miss > plan->objective.valley);
        if (any((mask)(written > tolerances->LAP_POINTS))) ends |= comes_round(plan, &here, step, &lap);
        FOR(lane, LANES) {
            if (!taken[lane]) continue;
            Curve *curve = &curves[lane];
            if (sense < 0 && !starting[lane]) curve->points -= n + 1;
            double *point = curve->points + (sense > 0) * curve->count * (n + 1);
            FOR(v, n) point[v] = start[v][lane];
            FOR(i, arm->unlocked_count)
                point[arm->unlocked[i]] += here.at[i][lane] * arm->units[arm->unlocked[i]];
            point[n] = bearing.miss[lane];
            curve->count += sense > 0 || !starting[lane], curve->closed = sense > 0 && closes[lane];
        }
        written = pick(taken, written + 1, written), lap_end = pick(lapped, 2 * lap_end, lap_end);
        lost |= (refused & (mask)(step < tolerances->SHORTEST_STEP)) | (mask)(written == MAX_POINTS / 2);
        going &= ~lost & ~(taken & ends);
    }
    return lost | going;
}

/* Of the rows that are `wanted`, those that lie on the curve no longer are. */
static void cross_off(const Plan *plan, const Curve *curve, const Rows *rows, mask *wanted) {
    const Arm *arm = &plan->arm;
    const int n = arm->count;
    FOR(k, curve->count) {
        const double *from = curve->points + k * (n + 1);
        const double *to = k + 1 < curve->count ? from + n + 1 : curve->closed ? curve->points : from;
        double along[MOVING], squares = 0;
        FOR(i, arm->unlocked_count) {
            const int v = arm->unlocked[i];
            along[i] = short_way(arm, v, to[v] - from[v]) * arm->per_unit[v], squares += along[i] * along[i];
        }
        const double length = sqrt(squares),
                     radius = plan->tolerances.BULGE * length + plan->tolerances.CROSSING_STEP;
        FOR(p, (rows->count + LANES - 1) / LANES) {
            const vec *q = pack_of(rows, p * LANES)->q;
            mask near = wanted[p];
            vec projection = all(0), distance = all(0);
            for (int i = 0; i < arm->unlocked_count && any(near); i++) {
                const int v = arm->unlocked[i];
                vec offset = q[v] - from[v];
                offset = (offset - rounded(offset * arm->per_period[v]) * arm->periods[v]) * arm->per_unit[v];
                near &= (mask)(magnitude(offset - along[i] / 2) <= fabs(along[i]) / 2 + radius);
                projection += offset * along[i], distance += offset * offset;
            }
            if (!any(near)) continue;
            const vec share = clip(projection / (squares + 1e-300), 0, 1);
            wanted[p] &=
                ~(near & (mask)(distance - share * (2 * projection - share * squares) <= radius * radius));
        }
    }
}

typedef void Visit(void *context, Curve *curve);

/* Visit each curve through the `wanted` rows once, in their order. A lane may be wasted on a curve that an
 * earlier one turns out to cover. Returns whether every curve was followed to its ends. */
static bool follow_curves(const Plan *plan, const Request *request, const Rows *rows, mask *wanted,
                          Visit *visit, void *context) {
    const int n = plan->arm.count;
    if (plan->arm.unlocked_count > MOVING) return false;
    double points[LANES][MAX_POINTS * (n + 1)];
    bool whole = true;
    for (int steps_left = (int)plan->tolerances.TRACE_STEPS;;) {
        int chosen[LANES], count = 0;
        for (int row = 0; row < rows->count && count < LANES; row++)
            if (wanted[row / LANES][row % LANES]) chosen[count++] = row;
        if (!count || steps_left <= 0) return whole && !count;

        Curve curves[LANES];
        vec start[MAX_JOINTS];
        FOR(lane, LANES) {
            curves[lane] = (Curve){.points = points[lane] + MAX_POINTS / 2 * (n + 1)};
            FOR(v, n) start[v][lane] = AT(rows, chosen[lane < count ? lane : 0], q[v]);
        }
        mask lost = trace(plan, request, start, first_lanes(count), 1, &steps_left, curves), open = {0};
        FOR(lane, count) open[lane] = -(curves[lane].count && !curves[lane].closed);
        lost |= trace(plan, request, start, open, -1, &steps_left, curves);
        FOR(lane, count) {
            const int row = chosen[lane];
            if (!wanted[row / LANES][row % LANES]) continue;
            wanted[row / LANES][row % LANES] = 0, whole &= !lost[lane];
            cross_off(plan, &curves[lane], rows, wanted);
            if (curves[lane].count) visit(context, &curves[lane]);
        }
    }
}
