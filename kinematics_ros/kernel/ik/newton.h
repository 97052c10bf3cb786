/* ik/problem/newton.py, and the Arm's own methods, with one configuration to a lane. */

typedef struct {
    vec residual[6], position, orientation, cost;
    vec jacobian[MAX_JOINTS][6];
} Miss;

static const double EVEN[2] = {1, 1}, HALF_TURN_BIAS = 1e-12;

INLINE void cross(const vec a[3], const vec b[3], vec out[3]) {
    UNROLLED(i, 3) out[i] = a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
}

/* frame[k] is column k of the tip's pose. With `axes`, also record each joint's direction and origin. */
INLINE void forward(const Arm *arm, const vec *q, vec frame[4][3], vec (*axes)[2][3]) {
    vec cosines[MAX_JOINTS], sines[MAX_JOINTS];
    FOR(joint, arm->joints) {
        sines[joint] = q[arm->variables[joint]] * arm->multipliers[joint];
        if (!arm->prismatic[joint]) cos_sin(sines[joint], &cosines[joint], &sines[joint]);
    }
    UNROLLED(k, 4)
        UNROLLED(i, 3) frame[k][i] = all(arm->links[0][i][k]);
    FOR(joint, arm->joints) {
        const double(*link)[4] = arm->links[joint + 1];
        UNROLLED(i, 3) {
            vec x = frame[0][i], y = frame[1][i], z = frame[2][i], origin = frame[3][i];
            if (axes) axes[joint][0][i] = z, axes[joint][1][i] = origin;
            if (arm->prismatic[joint]) {
                origin += sines[joint] * z;
            } else {
                x = cosines[joint] * frame[0][i] + sines[joint] * frame[1][i];
                y = cosines[joint] * frame[1][i] - sines[joint] * frame[0][i];
            }
            UNROLLED(k, 3) frame[k][i] = z * link[2][k] + x * link[0][k] + y * link[1][k];
            frame[3][i] = origin + z * link[2][3] + x * link[0][3] + y * link[1][3];
        }
    }
}

INLINE void evaluate(const Arm *arm, const Request *request, const vec *q, const double balance[2], Miss *at,
                     const bool with_jacobian) {
    vec tip[4][3], axes[MAX_JOINTS][2][3];
    forward(arm, q, tip, with_jacobian ? axes : NULL);
    const double linear = arm->task == ORIENTATION ? 0 : balance[0] / arm->size;
    const double angular = arm->task == POSITION ? 0 : balance[1];
    vec offset = all(0), chord = all(0), twist[3] = {all(0), all(0), all(0)};
    UNROLLED(k, 3) {
        at->residual[k] = (request->target[k][3] - tip[3][k]) * linear;
        offset += at->residual[k] * at->residual[k];
        if (arm->task == AXIS && k != arm->aim) continue;
        vec want[3], turn[3];
        UNROLLED(i, 3) want[i] = all(request->target[i][k]);
        cross(tip[k], want, turn);
        UNROLLED(i, 3) twist[i] += turn[i], chord += (want[i] - tip[k][i]) * (want[i] - tip[k][i]);
    }
    const double share = arm->task == AXIS ? angular : angular / 2;
    chord *= share * angular;
    at->position = offset, at->orientation = chord,
    at->cost = root(offset + chord); /* the first two squared */
    if (!with_jacobian) return;

    UNROLLED(i, 3) at->residual[3 + i] = twist[i] * share;
    const vec *aimed = tip[arm->aim];
    FOR(variable, arm->count)
        UNROLLED(i, 6) at->jacobian[variable][i] = all(0);
    FOR(joint, arm->joints) {
        const vec *axis = axes[joint][0];
        vec *column = at->jacobian[arm->variables[joint]], lever[3], velocity[3], spin = all(0);
        const double rate = arm->multipliers[joint] * arm->units[arm->variables[joint]];
        if (arm->prismatic[joint]) {
            UNROLLED(i, 3) column[i] += axis[i] * (rate * linear);
            continue;
        }
        UNROLLED(i, 3) lever[i] = tip[3][i] - axes[joint][1][i];
        cross(axis, lever, velocity);
        if (arm->task == AXIS)
            UNROLLED(i, 3) spin += axis[i] * aimed[i];
        UNROLLED(i, 3) column[i] += velocity[i] * (rate * linear);
        UNROLLED(i, 3) column[3 + i] += (axis[i] - spin * aimed[i]) * (rate * angular);
    }
}

static void check(const Arm *arm, const Request *request, const vec *q, Miss *at) {
    evaluate(arm, request, q, EVEN, at, false);
}

static void linearise(const Arm *arm, const Request *request, const vec *q, const double balance[2],
                      Miss *at) {
    evaluate(arm, request, q, balance, at, true);
}

INLINE mask within(const Objective *objective, const Miss *at) {
    return (mask)(at->position <= objective->position * objective->position) &
           (mask)(at->orientation <= objective->orientation * objective->orientation);
}

/* The links and slides laid end to end are too short. */
INLINE bool beyond_reach(const Plan *plan, const Request *request, bool limited) {
    double squares = 0;
    FOR(i, 3) squares += pow(request->target[i][3] - plan->arm.links[0][i][3], 2);
    return sqrt(squares) - plan->arm.reach[limited] > plan->objective.position * plan->arm.size;
}

/* With no weights, each joint counts alike. */
INLINE vec squared_travel(const Plan *plan, const Request *request, const vec *q, const double *weights) {
    vec sum = all(0);
    FOR(i, plan->arm.count)
        sum += (weights ? weights[i] : 1) * (q[i] - request->seed[i]) * (q[i] - request->seed[i]);
    return sum;
}

INLINE vec effort_from_seed(const Plan *plan, const Request *request, const vec *q) {
    return root(squared_travel(plan, request, q, plan->objective.efforts));
}

INLINE void clip_to_bounds(const Arm *arm, bool limited, vec *q) {
    FOR(i, arm->count) q[i] = clip(q[i], arm->lower[limited][i], arm->upper[limited][i]);
}

/* A joint within `reach` of the seed keeps its turn until it is `slack` past a bound. */
typedef struct {
    double slack, reach;
} Leeway;

INLINE Leeway strict(const Plan *plan) { return (Leeway){plan->objective.at_limit, INFINITY}; }
/* A joint may lie on its limit all along a family, a hair to either side. */
INLINE Leeway on_family(const Plan *plan) { return (Leeway){plan->objective.free, INFINITY}; }
INLINE Leeway with_grace(const Plan *plan) {
    return (Leeway){plan->objective.grace, plan->tolerances.NEAR_TRAVEL};
}

INLINE vec turned(const Plan *plan, bool limited, int i, vec seed, vec q, Leeway leeway, vec *excess) {
    const Arm *arm = &plan->arm;
    const double lower = arm->lower[limited][i], upper = arm->upper[limited][i], period = arm->periods[i];
    if (upper - lower < period - 0.1 && period > 0) { /* only the turn nearest the middle can fit */
        const double middle = (lower + upper) / 2;
        q += rounded((middle - q) * arm->per_period[i]) * period;
        *excess = greatest(*excess, greatest(lower - q, q - upper));
        return q;
    }
    vec centre = clip(seed, lower, upper);
    vec near = q + rounded((centre - q) * arm->per_period[i] + HALF_TURN_BIAS) * period;
    vec near_excess = greatest(lower - near, near - upper) * arm->per_unit[i];
    vec other = near + pick((mask)(near > centre), all(-period), all(period));
    vec other_excess = greatest(lower - other, other - upper) * arm->per_unit[i];
    vec slack = pick((mask)(magnitude(near - centre) < leeway.reach), all(leeway.slack),
                     all(plan->objective.at_limit));
    mask swap = (mask)(near_excess > slack) & (mask)(other_excess < near_excess);
    *excess = greatest(*excess, pick(swap, other_excess, near_excess));
    return pick(swap, other, near);
}

/* Returns how far the worst joint is still outside its bounds. */
INLINE vec nearest_turn(const Plan *plan, const Request *request, vec *q, Leeway leeway) {
    vec excess = all(0);
    FOR(i, plan->arm.count)
        q[i] = turned(plan, request->limited, i, all(request->seed[i]), q[i], leeway, &excess);
    return excess;
}

/* Solve normal y = b in place, by LDL^T of the lower triangle. No pivot can be below the damping. */
INLINE void solve_normal(vec normal[6][6], vec damping, vec b[6]) {
    vec inverse[6];
    UNROLLED(k, 6) {
        inverse[k] = 1 / greatest(normal[k][k] + damping, damping);
        UNROLLED(i, 6)
            if (i > k) {
                vec factor = normal[i][k] * inverse[k];
                UNROLLED(j, 6)
                    if (j > k && j <= i) normal[i][j] -= factor * normal[j][k];
                b[i] -= factor * b[k];
            }
    }
    UNROLLED(back, 6) {
        int k = 5 - back;
        UNROLLED(i, 6)
            if (i > k) b[k] -= normal[i][k] * b[i];
        b[k] *= inverse[k];
    }
}

/* With a `pull`, the step keeps the residual instead of cancelling it. */
static void newton_step(const Arm *arm, bool limited, const vec *q, const Miss *at, const vec *pull,
                        const vec *mobility, vec damping, mask going, vec *step) {
    const double *lower = arm->lower[limited], *upper = arm->upper[limited];
    vec mobile[MAX_JOINTS];
    FOR(v, arm->count) mobile[v] = lower[v] < upper[v] ? mobility[v] : all(0);
    FOR(pass, 4) {
        vec normal[6][6], y[6];
        UNROLLED(i, 6) y[i] = pull ? all(0) : at->residual[i];
        FOR(v, arm->count) step[v] = pull ? pick((mask)(mobile[v] > 0), pull[v], all(0)) : all(0);
        if (pull)
            FOR(v, arm->count)
                UNROLLED(i, 6) y[i] -= at->jacobian[v][i] * step[v];
        UNROLLED(i, 6) {
            vec sums[6] = {{0}};
            FOR(v, arm->count) {
                vec weighted = at->jacobian[v][i] * mobile[v];
                UNROLLED(j, 6)
                    if (j <= i) sums[j] += weighted * at->jacobian[v][j];
            }
            UNROLLED(j, 6)
                if (j <= i) normal[i][j] = sums[j];
        }
        solve_normal(normal, damping, y);
        mask any_blocked = {0};
        FOR(v, arm->count) {
            vec along = all(0);
            UNROLLED(i, 6) along += at->jacobian[v][5 - i] * y[5 - i];
            step[v] += mobile[v] * along;
            mask blocked = ((mask)(q[v] <= lower[v]) & (mask)(step[v] < 0)) |
                           ((mask)(q[v] >= upper[v]) & (mask)(step[v] > 0));
            mobile[v] = pick(blocked, all(0), mobile[v]);
            any_blocked |= blocked;
        }
        if (!any(any_blocked & going)) return;
    }
}

/* Polish the lanes that are `going`, and leave `at` linearised at the result. */
static void polish(const Plan *plan, const Request *request, bool limited, Effort effort,
                   const double balance[2], bool hold_at_bounds, mask going, vec *best, Miss *at) {
    const Arm *arm = &plan->arm;
    vec q[MAX_JOINTS], mobility[MAX_JOINTS], step[MAX_JOINTS], lowest = all(INFINITY), idle = all(0);
    FOR(v, arm->count) {
        const double lower = arm->lower[limited][v], upper = arm->upper[limited][v];
        best[v] = q[v] = clip(best[v], lower, upper);
        mobility[v] =
            hold_at_bounds ? pick((mask)(q[v] > lower) & (mask)(q[v] < upper), all(1), all(0)) : all(1);
    }
    mask strayed = {0};
    vec last = all(0);
    for (int iteration = 1;; iteration++) {
        linearise(arm, request, q, balance, at);
        const vec cost = at->cost;
        idle = pick((mask)(cost < 0.98 * lowest), all(0), idle + 1);
        mask better = going & (mask)(cost < lowest);
        FOR(v, arm->count) best[v] = pick(better, q[v], best[v]);
        lowest = pick(better, cost, lowest);
        strayed = (strayed | going) & ~better;
        going &=
            (mask)(cost > effort.enough) & (mask)(idle < (double)effort.patience) & (mask)(cost < INFINITY);
        if (!any(going) || iteration >= effort.iterations) break;
        vec damping = cost * (0.25 * least(cost, all(4)) + effort.caution) + plan->tolerances.LEAST_DAMPING;
        newton_step(arm, limited, q, at, NULL, mobility, damping, going, step);
        /* At a double root each step goes half way, and so leaves a quarter of the miss. */
        const mask halving = (mask)(magnitude(4 * cost - last) < effort.leap * last);
        const vec stride = pick(halving, all(2), all(1));
        last = pick(halving, all(0), cost);
        FOR(v, arm->count)
            q[v] = pick(
                going,
                clip(q[v] + stride * step[v] * arm->units[v], arm->lower[limited][v], arm->upper[limited][v]),
                q[v]);
    }
    if (any(strayed)) linearise(arm, request, best, balance, at);
}

static void downhill(const Plan *plan, const Request *request, const vec *q, const Miss *at, mask going,
                     vec *direction) {
    vec pull[MAX_JOINTS], mobility[MAX_JOINTS];
    FOR(v, plan->arm.count) {
        pull[v] = (request->seed[v] - q[v]) * plan->arm.per_unit[v];
        mobility[v] = all(plan->objective.mobility[v]);
    }
    newton_step(&plan->arm, request->limited, q, at, pull, mobility, all(plan->tolerances.DESCENT_DAMPING),
                going, direction);
}

/* `at` is linearised at q on entry, and is spent afterwards. */
static void descend(const Plan *plan, const Request *request, vec allowance, mask going, vec *q, Miss *at) {
    const Arm *arm = &plan->arm;
    const Tolerances *tolerances = &plan->tolerances;
    vec direction[MAX_JOINTS], next[MAX_JOINTS], trial[MAX_JOINTS], moved[MAX_JOINTS];
    vec stride = all(1), idle = all(0), distance = effort_from_seed(plan, request, q);
    allowance = greatest(allowance, greatest(1.5 * at->cost, all(tolerances->ON_FAMILY)));
    downhill(plan, request, q, at, going, direction);
    mask rough = {0};
    FOR(move, tolerances->DESCENT_MOVES) {
        vec size = all(0), bend = all(0), length = all(0);
        FOR(v, arm->count) size = greatest(size, magnitude(direction[v]));
        going &= (mask)(size * least(stride, all(1)) > tolerances->DESCENT_DONE) &
                 (mask)(idle < tolerances->DESCENT_PATIENCE);
        if (!any(going)) break;
        vec taken = least(stride, 0.5 / (size + 1e-300));
        FOR(v, arm->count) trial[v] = q[v] + taken * direction[v] * arm->units[v];
        polish(plan, request, request->limited, tolerances->QUICK, EVEN, true, going, trial, at);
        FOR(v, arm->count) moved[v] = (trial[v] - q[v]) * arm->per_unit[v];
        nearest_turn(plan, request, trial, strict(plan));
        clip_to_bounds(arm, request->limited, trial);
        vec trial_distance = effort_from_seed(plan, request, trial);
        mask good = going & (mask)(trial_distance < distance) & (mask)(at->cost <= allowance) &
                    within(&plan->objective, at);
        downhill(plan, request, trial, at, good, next);
        FOR(v, arm->count) {
            vec weighted = moved[v] * (1 / plan->objective.mobility[v]);
            bend += weighted * (direction[v] - next[v]), length += weighted * moved[v];
            q[v] = pick(good, trial[v], q[v]), direction[v] = pick(good, next[v], direction[v]);
        }
        stride = pick(good, clip(length / greatest(bend, all(1e-300)), 0.02, 50), taken / 4);
        const mask level = (mask)(magnitude(trial_distance - distance) < tolerances->DESCENT_GAIN);
        idle = pick(level, idle + 2, pick(good, all(0), idle + 1));
        distance = pick(good, trial_distance, distance);
        rough = (rough & ~good) | (good & (mask)(at->cost > tolerances->EXACT));
    }
    if (any(rough)) polish(plan, request, request->limited, tolerances->STEADY, EVEN, true, rough, q, at);
}

/* Gram-Schmidt on the Jacobian's columns, strongest first; they are spent afterwards. */
static vec weakest_direction(const Plan *plan, Miss *at) {
    vec weakest = all(1);
    FOR(k, plan->rank) {
        vec strongest[6] = {{0}}, largest = all(0);
        FOR(v, plan->arm.count) {
            vec squares = all(0);
            UNROLLED(i, 6) squares += at->jacobian[v][i] * at->jacobian[v][i];
            UNROLLED(i, 6) strongest[i] = pick((mask)(squares > largest), at->jacobian[v][i], strongest[i]);
            largest = greatest(largest, squares);
        }
        weakest = root(largest);
        FOR(v, plan->arm.count) {
            vec along = all(0);
            UNROLLED(i, 6) along += strongest[i] * at->jacobian[v][i];
            along /= largest + 1e-300;
            UNROLLED(i, 6) at->jacobian[v][i] -= along * strongest[i];
        }
    }
    return weakest;
}
