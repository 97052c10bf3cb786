/* Dense linear algebra for matrices of up to 24 rows. LAPACK is not there to link against. */

enum { ORDER = 24 };
typedef double Matrix[ORDER][ORDER];

/* Overwrite x with the v of the reflection I - v v^T that takes x onto the first axis. */
INLINE double make_reflection(double *x, int length) {
    double squares = 0;
    FOR(i, length) squares += x[i] * x[i];
    if (!(squares > 1e-290)) {
        FOR(i, length) x[i] = 0;
        return 0;
    }
    double norm = copysign(sqrt(squares), x[0]), scale = 1 / sqrt(squares + norm * x[0]);
    x[0] += norm;
    FOR(i, length) x[i] *= scale;
    return -norm;
}

/* Reflect `length` rows from `first`, in the columns from `left` up to `right`. */
INLINE void reflect_rows(Matrix a, const double *v, int first, int length, int left, int right) {
    double sums[ORDER] = {0};
    FOR(i, length)
        for (int j = left; j < right; j++) sums[j] += v[i] * a[first + i][j];
    FOR(i, length)
        for (int j = left; j < right; j++) a[first + i][j] -= v[i] * sums[j];
}

static void make_hessenberg(Matrix a, int n) {
    FOR(k, n - 2) {
        double v[ORDER];
        int length = n - k - 1;
        FOR(i, length) v[i] = a[k + 1 + i][k];
        a[k + 1][k] = make_reflection(v, length);
        FOR(i, length - 1) a[k + 2 + i][k] = 0;
        reflect_rows(a, v, k + 1, length, k + 1, n);
        double sums[ORDER] = {0};
        FOR(j, length)
            FOR(i, n) sums[i] += a[i][k + 1 + j] * v[j];
        FOR(i, n)
            FOR(j, length) a[i][k + 1 + j] -= sums[i] * v[j];
    }
}

/* One Francis sweep over rows low to high, with the shifts that have this sum and product. */
static void chase_bulge(Matrix a, int low, int high, double sum, double product) {
    double x = a[low][low] * (a[low][low] - sum) + a[low][low + 1] * a[low + 1][low] + product;
    double y = a[low + 1][low] * (a[low][low] + a[low + 1][low + 1] - sum);
    double z = a[low + 1][low] * a[low + 2][low + 1];
    for (int k = low; k < high; k++) {
        int third = k + 2 <= high ? k + 2 : k + 1; /* in the last step z is zero, and so is its part */
        if (k > low) x = a[k][k - 1], y = a[k + 1][k - 1], z = third > k + 1 ? a[third][k - 1] : 0;
        double squares = x * x + y * y + z * z;
        if (!(squares > 1e-290)) continue;
        double norm = copysign(sqrt(squares), x), head = x + norm, scale = 1 / (norm * head);
        if (k > low) a[k][k - 1] = -norm, a[k + 1][k - 1] = a[third][k - 1] = 0;
        for (int j = k; j <= high; j++) {
            double p = a[k][j], q = a[k + 1][j], r = a[third][j], along = (head * p + y * q + z * r) * scale;
            a[third][j] = r - along * z, a[k + 1][j] = q - along * y, a[k][j] = p - along * head;
        }
        for (int i = low; i <= high && i <= k + 3; i++) {
            double p = a[i][k], q = a[i][k + 1], r = a[i][third], along = (head * p + y * q + z * r) * scale;
            a[i][third] = r - along * z, a[i][k + 1] = q - along * y, a[i][k] = p - along * head;
        }
    }
}

/* The eigenvalues of an upper Hessenberg matrix, which is destroyed. False if they do not converge. */
static bool eigenvalues(Matrix a, int n, double *real, double *imaginary) {
    for (int high = n - 1, sweeps = 0; high >= 0;) {
        int low = high;
        double negligible = sweeps < 20 ? 2e-16 : 1e-12; /* a defective root converges no further */
        while (low > 0 &&
               fabs(a[low][low - 1]) > negligible * (1 + fabs(a[low][low]) + fabs(a[low - 1][low - 1])))
            low--;
        if (low == high) {
            real[high] = a[high][high], imaginary[high] = 0;
            high -= 1, sweeps = 0;
            continue;
        }
        double p = a[high - 1][high - 1], s = a[high][high], cross = a[high - 1][high] * a[high][high - 1];
        if (low == high - 1) {
            double discriminant = (p - s) * (p - s) / 4 + cross, spread = sqrt(fabs(discriminant));
            double along = discriminant < 0 ? 0 : spread;
            real[low] = (p + s) / 2 - along, real[high] = (p + s) / 2 + along;
            imaginary[low] = along - spread, imaginary[high] = spread - along;
            high -= 2, sweeps = 0;
        } else if (++sweeps > 80) {
            return false;
        } else if (sweeps % 10) {
            chase_bulge(a, low, high, p + s, p * s - cross);
        } else { /* an odd shift breaks a cycle */
            double shift = s + fabs(a[high][high - 1]) + 0.6 * fabs(a[high - 1][high - 2]);
            chase_bulge(a, low, high, 2 * shift, shift * shift);
        }
    }
    return true;
}

static void sort_ascending(double *values, int count) {
    FOR(i, count)
        for (int j = i; j > 0 && values[j] < values[j - 1]; j--) {
            double swap = values[j];
            values[j] = values[j - 1], values[j - 1] = swap;
        }
}

/* The real parts, ascending, of the roots of x^4 + c[0] x^3 + c[1] x^2 + c[2] x + c[3]. */
static void quartic_roots(const double c[4], double roots[4]) {
    Matrix companion;
    double imaginary[4];
    FOR(i, 4)
        FOR(j, 4) companion[i][j] = i ? i == j + 1 : isfinite(c[j]) ? -c[j] : 0;
    if (!eigenvalues(companion, 4, roots, imaginary))
        FOR(i, 4) roots[i] = 0;
    sort_ascending(roots, 4);
}

/* Gaussian elimination of a 12-row system in place, with `columns` in all. */
INLINE void triangulate(int columns, double a[12][columns]) {
    double largest = 0;
    FOR(k, 12) {
        int best = k;
        for (int i = k + 1; i < 12; i++) best = fabs(a[i][k]) > fabs(a[best][k]) ? i : best;
        double pivot_row[columns], size = fabs(a[best][k]);
        FOR(j, columns) pivot_row[j] = a[best][j];
        FOR(j, columns) a[best][j] = a[k][j];
        largest = size > largest ? size : largest;
        if (!(size > 1e-18 * largest)) pivot_row[k] = 1e-18 * largest + 1e-100;
        FOR(j, columns) a[k][j] = pivot_row[j];
        for (int i = k + 1; i < 12; i++) {
            double factor = a[i][k] / pivot_row[k];
            FOR(j, columns) a[i][j] -= factor * pivot_row[j];
        }
    }
}

/* Replace x by the solution of the triangular system that `triangulate` left. */
INLINE void substitute(int columns, double a[12][columns], double x[12]) {
    for (int i = 11; i >= 0; i--) {
        x[i] /= a[i][i];
        FOR(j, i) x[j] -= a[j][i] * x[i];
    }
}

/* An estimate of that system's condition number. Its pivots' ratio can be a hundred times too low. */
INLINE double condition(int columns, double a[12][columns]) {
    double x[12], size = 0, growth = 0;
    FOR(i, 12) x[i] = 1;
    substitute(columns, a, x);
    FOR(i, 12) {
        growth += x[i] * x[i];
        FOR(j, i + 1) size += a[j][i] * a[j][i];
    }
    return sqrt(size * growth);
}
