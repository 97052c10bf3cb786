/* A block of poses side by side, one to a lane. It settles those that are plainly regular, which is
 * nearly all, and leaves the rest to isolated.h. The program is Compiler.for_regular_targets. */

/* A joint wound further than this loses digits that the program's check of FK would not see. */
static const double LARGEST_SWEPT_SEED = 1e3;
/* A target with more flaw than this would fail that check for want of being made orthonormal. */
static const double RIGID_AS_IT_STANDS = 2.5e-14;
/* Distances that differ by more are ranked alike with and without rounding them to TIE. */
static const double LEAST_SWEPT_LEAD = 0x1p-30;

INLINE vec gathered(View view, const ptrdiff_t index[LANES], int i, int j) {
    vec values = all(0);
    UNROLLED(lane, LANES) values[lane] = element(view, index[lane], i, j);
    return values;
}

/* Returns the lanes whose seed is ordinary, and whose target is a rigid transform as it stands. */
INLINE mask load_poses(const Plan *plan, const Batch *batch, ptrdiff_t first, int rows, Run run, int k) {
    ptrdiff_t index[LANES];
    UNROLLED(lane, LANES) index[lane] = first + (k * LANES + lane < rows ? k * LANES + lane : rows - 1);
    mask valid = first_lanes(rows - k * LANES);
    vec pose[4][4];
    UNROLLED(i, 4)
        UNROLLED(j, 4) {
            pose[i][j] = !batch->points    ? gathered(batch->targets, index, i, j)
                         : i < 3 && j == 3 ? gathered(batch->targets, index, i, 0)
                                           : all(i == j);
            if (i < 3) register_at(run, 4 * i + j)[k] = pose[i][j];
        }
    if (plan->has_tool) aim_flange(run, plan, k);
    vec normal[3], flaw = all(0);
    cross(pose[0], pose[1], normal);
    UNROLLED(j, 4) flaw += magnitude(pose[3][j] - (double)(j == 3));
    UNROLLED(i, 3) {
        const vec *a = pose[i / 2], *b = pose[(i + 1) / 2];
        flaw += magnitude(normal[i] - pose[2][i]) +
                magnitude(a[0] * b[0] + a[1] * b[1] + a[2] * b[2] - (double)(i != 1));
        valid &= (mask)(magnitude(pose[i][3]) <= plan->tolerances.LARGEST_INPUT);
    }
    FOR(v, plan->arm.count) {
        const vec seed = register_at(run, GIVEN_INPUT + v)[k] = gathered(batch->seeds, index, v, 0);
        valid &= (mask)(magnitude(seed) <= LARGEST_SWEPT_SEED);
    }
    return valid & (mask)(flaw < RIGID_AS_IT_STANDS);
}

/* Rank and write the solutions of one vector of poses. Returns the lanes for which that is the answer. */
INLINE mask finish_poses(const Plan *plan, const Batch *batch, ptrdiff_t first, Run run, int k, mask clear) {
    const int n = plan->arm.count, branches = batch->most;
    const Objective *objective = &plan->objective;
    const double exact = plan->tolerances.EXACT * plan->tolerances.EXACT;
    vec q[branches][n], distances[branches], keys[branches], places[branches], count = all(0);
    FOR(branch, branches) {
        vec excess = all(0), squares = all(0);
        FOR(v, n) {
            const vec seed = register_at(run, GIVEN_INPUT + v)[k];
            q[branch][v] = turned(plan, batch->limited, v, seed, output_vectors(run, branch * (n + 2) + v)[k],
                                  with_grace(plan), &excess);
            squares += objective->weights[v] * (q[branch][v] - seed) * (q[branch][v] - seed);
        }
        const vec certainty = output_vectors(run, branch * (n + 2) + n)[k],
                  miss = output_vectors(run, branch * (n + 2) + n + 1)[k];
        const mask regular = (mask)(certainty > 2), closed = regular & (mask)(miss <= exact);
        const mask good = closed & (mask)(excess <= 0);
        clear &=
            good | (mask)(certainty < -1) | (closed & (mask)(excess > objective->near_limit)) |
            (regular & (mask)(miss > (plan->spans_task ? INFINITY : objective->reach * objective->reach)));
        distances[branch] = (vec)((mask)root(squares) | ~good); /* all ones is a NaN, and so the padding */
        FOR(v, n) q[branch][v] = (vec)((mask)q[branch][v] | ~good);
        keys[branch] = pick(good, distances[branch], all(1e30 * (branch + 1)));
        count += (vec)(good & (mask)all(1));
        places[branch] = all(0);
        FOR(other, branch) { /* a tie, or one solution twice, takes more care than this */
            const vec lead = keys[branch] - keys[other], later = (vec)((mask)(lead > 0) & (mask)all(1));
            places[branch] += later, places[other] += 1 - later;
            clear &= (mask)(magnitude(lead) > LEAST_SWEPT_LEAD);
        }
    }
    FOR(lane, LANES)
        if (clear[lane]) {
            const ptrdiff_t index = first + k * LANES + lane;
            batch->counts[index] = (ptrdiff_t)count[lane], batch->outcomes[index] = COMPLETE;
            FOR(branch, branches) {
                const ptrdiff_t slot = index * branches + (int)places[branch][lane];
                batch->distances[slot] = distances[branch][lane];
                double *position = batch->positions + slot * n;
                _Pragma("GCC unroll 2") FOR(v, n) position[v] = q[branch][v][lane];
            }
        }
    return clear;
}

/* Returns a bit for each row that it has written. */
static unsigned sweep(const Plan *plan, const Program *program, const Batch *batch, ptrdiff_t first,
                      int rows) {
    DECLARE_RUN(run, program, WIDE);
    mask clear[WIDE];
    for (int input = SLACK_INPUT; input < program->inputs; input++)
        fill(run, input, input == SLACK_INPUT ? plan->objective.slack : 0);
    FOR(k, WIDE) clear[k] = load_poses(plan, batch, first, rows, run, k);
    execute(run);
    unsigned done = 0;
    FOR(k, WIDE) {
        const mask written = finish_poses(plan, batch, first, run, k, clear[k]);
        UNROLLED(lane, LANES) done |= (unsigned)(written[lane] & 1) << (k * LANES + lane);
    }
    return done;
}
