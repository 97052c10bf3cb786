/* The engine's entry points. The including file defines LANES, ENGINE and ENGINE_NAME. */
#include "../lanes.h"

#include "linear.h"
#include "program.h"

#include "eliminate.h"
#include "newton.h"
#include "request.h"

#include "rows.h"

#include "curve.h"

#include "propose.h"
#include "rank.h"
#include "refine.h"

#include "account.h"
#include "along.h"
#include "place.h"

#include "families.h"

#include "isolated.h"
#include "redundant.h"
#include "sweep.h"

static void write_row(const Batch *batch, ptrdiff_t index, const Solutions *solutions, int count) {
    const int n = solutions->plan->arm.count;
    double *positions = batch->positions + index * batch->most * n,
           *distances = batch->distances + index * batch->most;
    double farthest = 0; /* tied distances may be out of order in their last digits */
    if (count > batch->most) count = TOO_MANY;
    batch->counts[index] = count;
    FOR(i, count) {
        const int row = solutions->order[i];
        distances[i] = farthest = solutions->distances[row] > farthest ? solutions->distances[row] : farthest;
        FOR(v, n) positions[i * n + v] = solutions->q[row * n + v];
    }
    if (!batch->padded) return;
    for (int i = count > 0 ? count : 0; i < batch->most; i++) distances[i] = NAN;
    for (int i = count > 0 ? count * n : 0; i < batch->most * n; i++) positions[i] = NAN;
}

static void solve_row(const Plan *plan, const Batch *batch, ptrdiff_t index, Request *request) {
    double q[MAX_SOLUTIONS * plan->arm.count];
    Solutions solutions;
    solutions.plan = plan, solutions.request = request, solutions.q = q;
    solutions.count = 0, solutions.outside = solutions.overflow = false;
    bool accounted = false;
    int count = INVALID;
    if (read_request(plan, batch, index, request)) {
        const bool barred = request->limited && plan->arm.locked_outside_limits;
        request->limited &= !barred; /* all that is left to tell is whether the limits are to blame */
        count = plan->redundant ? solve_redundant(&solutions, batch->nearest_only)
                                : solve_isolated(&solutions, &accounted);
        solutions.outside |= count > 0;
        accounted = (accounted && plan->exhaustive && !solutions.overflow) ||
                    (!count && beyond_reach(plan, request, request->limited));
        if (barred && count > 0) count = 0;
    }
    batch->outcomes[index] = accounted * COMPLETE | solutions.outside * SOLVABLE;
    write_row(batch, index, &solutions, count);
}

static void solve_one(const Plan *plan, const Batch *batch, Request *request) {
    solve_row(plan, batch, 0, request);
}

static void solve_batch(const Plan *plan, const Program *program, const Batch *batch) {
    Request request;
    const bool sweeps = program && batch->most && branch_count(plan, program) == batch->most &&
                        !plan->arm.locked_outside_limits;
    for (ptrdiff_t first = 0; first < batch->count; first += BLOCK) {
        const int rows = batch->count - first < BLOCK ? (int)(batch->count - first) : BLOCK;
        const unsigned done = sweeps ? sweep(plan, program, batch, first, rows) : 0;
        FOR(row, rows)
            if (!(done >> row & 1)) solve_row(plan, batch, first + row, &request);
    }
}

static int eliminate_rows(const Plan *plan, const Request *request, double *q) {
    DECLARE_ROWS(rows, plan->arm.count);
    propose_by_elimination(plan, request, false, &rows);
    FOR(row, rows.count) read_row(&rows, row, q + row * rows.n);
    return rows.count;
}

typedef struct {
    int count, width;
    double *points;
} Listing;

/* A closed curve ends with its first point again, and a row of NaN ends each curve. */
static void list_curve(void *context, Curve *curve) {
    Listing *listing = context;
    const int width = listing->width, count = curve->count + curve->closed;
    if (listing->count + count + 1 > MAX_LISTED) return;
    FOR(k, count + 1)
        FOR(v, width)
            listing->points[(listing->count + k) * width + v] =
                k < count ? curve->points[k % curve->count * width + v] : NAN;
    listing->count += count + 1;
}

static int follow_rows(const Plan *plan, const Request *request, int count, const double *q, double *points) {
    DECLARE_ROWS(rows, plan->arm.count);
    mask wanted[MAX_ROWS / LANES];
    Listing listing = {0, rows.n + 1, points};
    FOR(row, count) append_one(&rows, q + row * rows.n, 0);
    FOR_PACKS(&rows, 0, pack, lanes) wanted[row_ / LANES] = lanes;
    follow_curves(plan, request, &rows, wanted, list_curve, &listing);
    return listing.count;
}

/* Load up to LANES rows of n values; the last row fills the lanes left over. Returns how many. */
static int load_rows(const double *rows, ptrdiff_t left, int n, vec *q) {
    const int count = left < LANES ? (int)left : LANES;
    FOR(v, n)
        FOR(lane, LANES) q[v][lane] = rows[(lane < count ? lane : count - 1) * n + v];
    return count;
}

static void store_rows(double *rows, int count, int n, const vec *q) {
    FOR(lane, count)
        FOR(v, n) rows[lane * n + v] = q[v][lane];
}

static void polish_rows(const Plan *plan, const Request *request, Effort effort, const double balance[2],
                        ptrdiff_t rows, double *values) {
    const int n = plan->arm.count;
    vec q[MAX_JOINTS];
    Miss at;
    for (ptrdiff_t first = 0; first < rows; first += LANES) {
        const int count = load_rows(values + first * n, rows - first, n, q);
        polish(plan, request, request->limited, effort, balance, false, first_lanes(count), q, &at);
        store_rows(values + first * n, count, n, q);
    }
}

static void descend_rows(const Plan *plan, const Request *request, const double *allowances, ptrdiff_t rows,
                         double *values) {
    const int n = plan->arm.count;
    vec q[MAX_JOINTS], allowance;
    Miss at;
    for (ptrdiff_t first = 0; first < rows; first += LANES) {
        const int count = load_rows(values + first * n, rows - first, n, q);
        load_rows(allowances + first, rows - first, 1, &allowance);
        linearise(&plan->arm, request, q, EVEN, &at);
        descend(plan, request, allowance, first_lanes(count), q, &at);
        store_rows(values + first * n, count, n, q);
    }
}

static void measure_rows(const Plan *plan, const Request *request, ptrdiff_t rows, const double *values,
                         double *measures) {
    vec q[MAX_JOINTS];
    Miss at;
    for (ptrdiff_t first = 0; first < rows; first += LANES) {
        const int count = load_rows(values + first * plan->arm.count, rows - first, plan->arm.count, q);
        linearise(&plan->arm, request, q, EVEN, &at);
        const vec found[3] = {root(at.position), root(at.orientation), weakest_direction(plan, &at)};
        store_rows(measures + first * 3, count, 3, found);
    }
}

const Engine ENGINE = {ENGINE_NAME, solve_one,   solve_batch,  run_rows,    eliminate_rows,
                       follow_rows, polish_rows, descend_rows, measure_rows};
