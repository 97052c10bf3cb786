/* The engine's entry points. The including file defines LANES, ENGINE and ENGINE_NAME. */
#include "../lanes.h"

#include "linear.h"
#include "program.h"

#include "eliminate.h"
#include "newton.h"
#include "request.h"

#include "found.h"

#include "family.h"
#include "settle.h"
#include "sweep.h"

static void write_row(const Batch *batch, ptrdiff_t index, const Found *found, int count) {
    const int n = found->plan->arm.count;
    double *positions = batch->positions + index * batch->most * n,
           *distances = batch->distances + index * batch->most;
    double farthest = 0; /* tied distances may be out of order in their last digits */
    if (count > batch->most) count = UNSURE;
    batch->counts[index] = count;
    FOR(i, count) {
        const int row = found->order[i];
        distances[i] = farthest = found->distances[row] > farthest ? found->distances[row] : farthest;
        FOR(v, n) positions[i * n + v] = found->q[row * n + v];
    }
    if (!batch->padded) return;
    for (int i = count > 0 ? count : 0; i < batch->most; i++) distances[i] = NAN;
    for (int i = count > 0 ? count * n : 0; i < batch->most * n; i++) positions[i] = NAN;
}

static void solve_row(const Plan *plan, const Batch *batch, ptrdiff_t index, Request *request) {
    Found found;
    start_finding(&found, plan, request);
    const int count = !read_request(plan, batch, index, request)          ? INVALID
                      : batch->limited && plan->arm.locked_outside_limits ? 0
                      : plan->redundant        ? settle_redundant(&found, batch->nearest_only)
                      : plan->closed_form.code ? settle_closed_form(&found)
                                               : settle_by_elimination(&found);
    write_row(batch, index, &found, count);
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

static int eliminate_branches(const Plan *plan, const Request *request, double *branches) {
    Roots roots;
    eliminate(plan, request, &roots);
    DECLARE_RUN(run, &plan->completion, WIDE);
    FOR(i, roots.count) {
        if (i % BLOCK == 0) complete_roots(plan, request, &roots, i, run);
        FOR(k, run.program->output_count) *branches++ = output_rows(run, k)[i % BLOCK];
    }
    return roots.count * branch_count(plan, run.program);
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

const Engine ENGINE = {ENGINE_NAME,        solve_one,   solve_batch,  run_rows,
                       eliminate_branches, polish_rows, descend_rows, measure_rows};
