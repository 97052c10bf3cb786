/* mechanism/solving/homotopy.py's track_in_numpy, with a path in each lane. */
#include "../lanes.h"

typedef struct {
    vec re, im;
} Complex;

INLINE Complex times(Complex a, Complex b) {
    return (Complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
INLINE Complex plus_scaled(Complex a, vec k, Complex b) {
    return (Complex){a.re + k * b.re, a.im + k * b.im};
}
INLINE Complex minus_product(Complex c, Complex a, Complex b) {
    return (Complex){c.re - a.re * b.re + a.im * b.im, c.im - a.re * b.im - a.im * b.re};
}
INLINE Complex either(mask m, Complex yes, Complex no) {
    return (Complex){pick(m, yes.re, no.re), pick(m, yes.im, no.im)};
}
INLINE vec squared(Complex a) { return a.re * a.re + a.im * a.im; }

INLINE vec length(const Complex *z, int n) {
    vec sum = all(0);
    FOR(i, n) sum += squared(z[i]);
    return root(sum);
}

/* Gaussian elimination on n rows, whose last column is the right-hand side. */
INLINE void solve(Complex rows[][MOST_UNKNOWNS + 1], Complex *x, const int n) {
    UNROLLED(k, n) {
        vec best = squared(rows[k][k]);
        for (int i = k + 1; i < n; i++) {
            /* A pivot within a factor of four of the best is good enough, and saves most of the swaps. */
            const vec size = squared(rows[i][k]);
            const mask better = (mask)(size > 16 * best);
            if (!any(better)) continue;
            best = pick(better, size, best);
            for (int j = k; j <= n; j++) {
                const Complex top = rows[k][j];
                rows[k][j] = either(better, rows[i][j], top), rows[i][j] = either(better, top, rows[i][j]);
            }
        }
        const vec scale = 1 / (best + 1e-300);
        const Complex inverse = {rows[k][k].re * scale, -rows[k][k].im * scale};
        for (int j = k + 1; j <= n; j++) rows[k][j] = times(rows[k][j], inverse);
        for (int i = k + 1; i < n; i++) {
            const Complex factor = rows[i][k];
            for (int j = k + 1; j <= n; j++) rows[i][j] = minus_product(rows[i][j], factor, rows[k][j]);
        }
    }
    UNROLLED(up, n) {
        const int i = n - 1 - up;
        Complex sum = rows[i][n];
        for (int j = n - 1; j > i; j--) sum = minus_product(sum, rows[i][j], x[j]);
        x[i] = sum;
    }
}

/* Newton's correction, or else the tangent as s falls. */
INLINE void move_in(const Paths *paths, const Complex *z, vec s, bool correcting, Complex *out, const int n) {
    Complex rows[MOST_UNKNOWNS][MOST_UNKNOWNS + 1];
    const Complex gamma = {all(paths->gamma[0]), all(paths->gamma[1])}, zero = {all(0), all(0)};
    FOR(e, n - 1) {
        Complex side = zero;
        UNROLLED(i, n) {
            Complex first = zero, second = zero;
            UNROLLED(j, n) {
                first = plus_scaled(first, all(paths->start[(e * n + i) * n + j]), z[j]);
                second = plus_scaled(second, all(paths->target[(e * n + i) * n + j]), z[j]);
            }
            const Complex fall = minus_product(second, gamma, first);
            rows[e][i] = plus_scaled(second, -s, fall);
            side = minus_product(side, correcting ? rows[e][i] : fall, z[i]);
        }
        rows[e][n] = plus_scaled(zero, all(0.5), side);
    }
    FOR(i, n) rows[n - 1][i] = (Complex){z[i].re, -z[i].im};
    rows[n - 1][n] = zero;
    solve(rows, out, n);
}

/* A platform in space has the most unknowns, and gets loops of a fixed length. */
static void move(const Paths *paths, const Complex *z, vec s, bool correcting, Complex *out) {
    if (paths->size == MOST_UNKNOWNS)
        move_in(paths, z, s, correcting, out, MOST_UNKNOWNS);
    else if (paths->size > 1 && paths->size < MOST_UNKNOWNS)
        move_in(paths, z, s, correcting, out, paths->size);
}

/* Try one step in every lane, and keep it where it is good. */
static void advance(const Paths *paths, Complex *z, vec *s, vec *stride) {
    static const double PARTS[] = {0, 0.5, 0.5, 1}, WEIGHTS[] = {1 / 6.0, 1 / 3.0, 1 / 3.0, 1 / 6.0};
    const int n = paths->size;
    const vec h = least(*stride, *s);
    Complex slope[MOST_UNKNOWNS] = {0}, trial[MOST_UNKNOWNS], next[MOST_UNKNOWNS];
    memcpy(next, z, sizeof next);
    FOR(k, 4) {
        FOR(i, n) trial[i] = plus_scaled(z[i], PARTS[k] * h, slope[i]);
        move(paths, trial, *s - PARTS[k] * h, false, slope);
        FOR(i, n) next[i] = plus_scaled(next[i], WEIGHTS[k] * h, slope[i]);
    }
    vec sizes[2];
    FOR(k, 2) {
        move(paths, next, *s - h, true, slope);
        FOR(i, n) next[i] = plus_scaled(next[i], all(1), slope[i]);
        sizes[k] = length(slope, n);
    }
    const mask settled = (mask)(sizes[1] < paths->converged) |
                         ((mask)(h < *s) & (mask)(sizes[1] < paths->contraction * sizes[0]));
    const mask good = (mask)(sizes[0] < paths->leeway * paths->error) & settled;
    const vec growth = clip(0.9 * root(root(paths->error / (sizes[0] + 1e-300))), 0.5, 2.5),
              scale = 1 / length(next, n);
    *stride = h * pick(good, growth, all(0.5));
    *s = pick(good, *s - h, *s);
    FOR(i, n) z[i] = either(good, (Complex){next[i].re * scale, next[i].im * scale}, z[i]);
}

/* A lane whose path has ended takes the next that is waiting. */
void TRACKER(const Paths *paths) {
    const int n = paths->size;
    Complex z[MOST_UNKNOWNS] = {0};
    vec s = all(0), stride = all(0);
    ptrdiff_t path[LANES], waiting = 0;
    int steps[LANES] = {0};
    FOR(lane, LANES) path[lane] = -1;
    for (;;) {
        bool busy = false;
        FOR(lane, LANES) {
            const bool ended =
                s[lane] <= 0 || stride[lane] < paths->shortest || ++steps[lane] >= paths->steps;
            if (ended && path[lane] >= 0) {
                FOR(i, n) {
                    double *end = paths->roots[path[lane] * n + i];
                    end[0] = z[i].re[lane], end[1] = z[i].im[lane];
                }
                paths->stops[path[lane]] = s[lane], path[lane] = -1;
            }
            if (path[lane] < 0 && waiting < paths->count) {
                FOR(i, n) {
                    const double *start = paths->roots[waiting * n + i];
                    z[i].re[lane] = start[0], z[i].im[lane] = start[1];
                }
                path[lane] = waiting++, s[lane] = 1, stride[lane] = 0.05, steps[lane] = 0;
            }
            if (path[lane] < 0) stride[lane] = 0;
            busy |= path[lane] >= 0;
        }
        if (!busy) return;
        advance(paths, z, &s, &stride);
    }
}
