/* ik/problem/inputs.py: read one row of a batch, refusing what Python would refuse. Python then says why. */

INLINE double element(View view, ptrdiff_t i, int j, int k) {
    double value; /* the caller's array need not be aligned */
    memcpy(&value, view.data + i * view.strides[0] + j * view.strides[1] + k * view.strides[2], sizeof value);
    return value;
}

/* Move a nearly orthonormal matrix to the nearest rotation: R <- R (3 I - R^T R) / 2. */
INLINE bool make_rotation(double r[4][4], double tolerance) {
    FOR(pass, 4) {
        double excess[3][3], worst = 0;
        UNROLLED(i, 3)
            UNROLLED(j, 3)
                if (j <= i) {
                    excess[j][i] = excess[i][j] =
                        r[0][i] * r[0][j] + r[1][i] * r[1][j] + r[2][i] * r[2][j] - (i == j);
                    worst = fabs(excess[i][j]) > worst ? fabs(excess[i][j]) : worst;
                }
        if (worst > tolerance) return false;
        if (worst < 4e-15) break;
        FOR(i, 3) {
            const double x = r[i][0], y = r[i][1], z = r[i][2];
            FOR(j, 3) r[i][j] -= (x * excess[0][j] + y * excess[1][j] + z * excess[2][j]) / 2;
        }
    }
    return r[0][0] * (r[1][1] * r[2][2] - r[1][2] * r[2][1]) +
               r[0][1] * (r[1][2] * r[2][0] - r[1][0] * r[2][2]) +
               r[0][2] * (r[1][0] * r[2][1] - r[1][1] * r[2][0]) >
           0;
}

INLINE bool read_request(const Plan *plan, const Batch *batch, ptrdiff_t index, Request *request) {
    const double largest = plan->tolerances.LARGEST_INPUT;
    bool valid = true;
    request->limited = batch->limited;
    FOR(v, plan->arm.count) {
        request->seed[v] = element(batch->seeds, index, v, 0);
        valid &= fabs(request->seed[v]) <= largest;
    }
    UNROLLED(i, 3)
        UNROLLED(j, 4) {
            request->target[i][j] = !batch->points ? element(batch->targets, index, i, j)
                                    : j == 3       ? element(batch->targets, index, i, 0)
                                                   : i == j;
            valid &= fabs(request->target[i][j]) <= largest;
        }
    UNROLLED(j, 4) request->target[3][j] = j == 3;
    if (!batch->points)
        UNROLLED(j, 4) valid &= fabs(element(batch->targets, index, 3, j) - (j == 3)) <= 1e-9;
    return valid && make_rotation(request->target, plan->tolerances.TYPED_ROTATION);
}
