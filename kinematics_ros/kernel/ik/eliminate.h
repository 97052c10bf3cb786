/* ik/solving/eliminate.py: from a target to the three kept joints at each root. */

typedef struct {
    int count;
    bool clear, real[ORDER];
    double kept[ORDER][3];
} Roots;

static void make_pencil(const Plan *plan, const Request *request, double pencil[3][12][12]) {
    const Elimination *elimination = &plan->elimination;
    Matrix products[2]; /* per block of samples: a row per product, a column per sample */
    Matrix cancelled;
    DECLARE_RUN(run, &elimination->program, WIDE);
    FOR(block, 2) {
        fill_inputs(run, plan, request, 0);
        FOR(i, run.program->inputs - GIVEN_INPUT)
            FOR(row, BLOCK)
                input_rows(run, GIVEN_INPUT + i)[row] = elimination->samples[(block * BLOCK + row) % 27][i];
        execute(run);
        FOR(i, 15) memcpy(products[block][i], output_rows(run, i), BLOCK * sizeof(double));
        if (!block)
            FOR(i, 15) memcpy(cancelled[i], output_rows(run, 15 + i), 9 * sizeof(double));
    }
    FOR(k, 9) { /* after these reflections, the last six rows are free of the cancelled joints */
        double v[15];
        FOR(i, 15 - k) v[i] = cancelled[k + i][k];
        make_reflection(v, 15 - k);
        reflect_rows(cancelled, v, k, 15 - k, k + 1, 9);
        FOR(block, 2) reflect_rows(products[block], v, k, 15 - k, 0, BLOCK);
    }
    memset(pencil, 0, sizeof(double[3][12][12]));
    FOR(equation, 6) {
        double sums[27] = {0};
        FOR(sample, 27)
            FOR(i, 27)
                sums[i] += elimination->interpolation[i][sample] *
                           products[sample / BLOCK][9 + equation][sample % BLOCK];
        FOR(i, 27) pencil[i / 9][equation][i % 9] = pencil[i / 9][6 + equation][3 + i % 9] = sums[i];
    }
}

/* A null vector holds y^i z^j at 3 i + j, for the other two tangents. These entries can be raised in both. */
static const int RAISABLE[] = {0, 1, 3, 4, 6, 7};
enum { MOST_SHARING = 6 };

static void null_space(double pencil[3][12][12], double angle, int dimension, double basis[][12]) {
    double c = cos(angle / 2), s = sin(angle / 2), matrix[12][12];
    FOR(i, 12)
        FOR(j, 12) matrix[i][j] = c * c * pencil[0][i][j] + c * s * pencil[1][i][j] + s * s * pencil[2][i][j];
    triangulate(12, matrix);
    FOR(k, dimension) {
        FOR(i, 12) basis[k][i] = k ? cos(k * i * i) : 1;
        substitute(12, matrix, basis[k]); /* inverse iteration: the vanishing pivots outweigh the rest */
    }
}

static void add_root(const Elimination *elimination, double angle, const double powers[12], bool real,
                     Roots *roots) {
    double *kept = roots->kept[roots->count];
    roots->real[roots->count++] = real, kept[0] = angle;
    FOR(k, 2) {
        double along = 0, across = 0;
        FOR(i, 12)
            if (k ? i % 3 < 2 : i < 9) {
                double lower = powers[i], higher = powers[i + (k ? 1 : 3)];
                along += lower * lower - higher * higher, across += 2 * lower * higher;
            }
        kept[1 + k] = atan2(across, along);
    }
    FOR(k, 3) {
        kept[k] += elimination->phase;
        if (elimination->scales[k] > 0) kept[k] = elimination->scales[k] * tan(kept[k] / 2);
    }
}

INLINE double off_axis_of(double real, double imaginary) {
    return 2 * imaginary / (1 + real * real + imaginary * imaginary);
}

/* Roots that share an eigenvalue are the eigenvectors of multiplying its null space by y + phase z. */
static void add_sharing_roots(const Plan *plan, double pencil[3][12][12], double angle, int count,
                              Roots *roots) {
    double basis[MOST_SHARING][12], product[12][12] = {{0}}, real[ORDER], imaginary[ORDER];
    Matrix spent;
    null_space(pencil, angle, count, basis);
    FOR(k, count)
        FOR(j, k + 1) { /* Gram-Schmidt on the raisable entries */
            double along = 0;
            FOR(r, MOST_SHARING) along += basis[k][RAISABLE[r]] * basis[j][RAISABLE[r]];
            FOR(i, 12) basis[k][i] = j < k ? basis[k][i] - along * basis[j][i] : basis[k][i] / sqrt(along);
        }
    FOR(j, count)
        FOR(k, count) {
            FOR(r, MOST_SHARING) {
                const int i = RAISABLE[r];
                product[j][k] += basis[j][i] * (basis[k][i + 3] + plan->elimination.phase * basis[k][i + 1]);
            }
            spent[j][k] = product[j][k];
        }
    double left = 0, size = 1; /* the product must stay in the null space, or that was not found */
    FOR(k, count)
        FOR(r, MOST_SHARING) {
            const int i = RAISABLE[r];
            double raised = basis[k][i + 3] + plan->elimination.phase * basis[k][i + 1];
            size += raised * raised;
            FOR(j, count) raised -= product[j][k] * basis[j][i];
            left += raised * raised;
        }
    roots->clear &= sqrt(left / size) < plan->tolerances.SHARED_MISFIT;
    make_hessenberg(spent, count);
    const bool converged = eigenvalues(spent, count, real, imaginary);
    roots->clear &= converged;
    FOR(k, converged ? count : 0) {
        const double off_axis = off_axis_of(real[k], imaginary[k]);
        if (!(off_axis >= 0 && off_axis < plan->tolerances.SHARED_OFF_AXIS)) continue;
        double shifted[12][12], mix[12], powers[12] = {0};
        FOR(i, 12)
            FOR(j, 12) shifted[i][j] = product[i][j] - (i != j ? 0 : i < count ? real[k] : 1);
        FOR(i, 12) mix[i] = 1;
        triangulate(12, shifted), substitute(12, shifted, mix);
        FOR(j, count)
            FOR(i, 12) powers[i] += mix[j] * basis[j][i];
        add_root(&plan->elimination, angle, powers, off_axis == 0, roots);
        roots->clear &= off_axis == 0;
    }
}

/* Returns how far a double root may be off. A simple one is off by less than the square. */
static double pencil_eigenvalues(const Plan *plan, double pencil[3][12][12], double *real,
                                 double *imaginary) {
    double system[12][36];
    FOR(i, 12)
        FOR(j, 12)
            FOR(k, 3) system[i][12 * k + j] = pencil[(k + 2) % 3][i][j];
    triangulate(36, system);
    const double blur = plan->tolerances.ROOT_BLUR * condition(36, system);
    Matrix companion = {{0}};
    for (int i = 11; i >= 0; i--) {
        double *row = companion[12 + i];
        companion[i][12 + i] = 1;
        FOR(j, ORDER) row[j] = -system[i][12 + j];
        for (int k = i + 1; k < 12; k++)
            FOR(j, ORDER) row[j] -= system[i][k] * companion[12 + k][j];
        FOR(j, ORDER) row[j] /= system[i][i];
    }
    make_hessenberg(companion, ORDER);
    return eigenvalues(companion, ORDER, real, imaginary) ? blur : INFINITY;
}

static void eliminate(const Plan *plan, const Request *request, bool nudged, Roots *roots) {
    const Elimination *elimination = &plan->elimination;
    const Tolerances *tolerances = &plan->tolerances;
    double pencil[3][12][12], real[ORDER], imaginary[ORDER], angles[ORDER], powers[1][12];
    make_pencil(plan, request, pencil);
    const double blur = pencil_eigenvalues(plan, pencil, real, imaginary);
    roots->count = 0, roots->clear = blur < tolerances->MOST_BLUR;
    const double radius = tolerances->SHARED + (roots->clear ? tolerances->SIMPLE_BLUR * blur * blur : 0);
    const double most_off_axis = nudged ? tolerances->NUDGED_OFF_AXIS : plan->objective.off_axis;
    int count = 0, real_count = 0;
    FOR(i, blur < INFINITY ? ORDER : 0) {
        const double off_axis = off_axis_of(real[i], imaginary[i]), angle = 2 * atan(real[i]);
        if (elimination->scales[0] > 0 &&
            fabs(tan((angle + elimination->phase) / 2)) >= tolerances->FARTHEST_SLIDE)
            continue;
        if (fabs(off_axis) <= radius) angles[count++] = angle;
        real_count += off_axis == 0;
        if (!(off_axis > radius)) continue;
        roots->clear &= nudged || off_axis > fmax(blur, tolerances->CLOSE_ROOTS);
        if (off_axis < most_off_axis)
            null_space(pencil, angle, 1, powers), add_root(elimination, angle, *powers, false, roots);
    }
    sort_ascending(angles, count);
    for (int first = 0, size; first < count; first += size) {
        for (size = 1; first + size < count && angles[first + size] - angles[first + size - 1] <= radius;)
            size++;
        if (size > MOST_SHARING) roots->clear = false, size = 1;
        const double angle = (angles[first] + angles[first + size - 1]) / 2;
        if (size > 1)
            add_sharing_roots(plan, pencil, angle, size, roots);
        else
            null_space(pencil, angle, 1, powers), add_root(elimination, angle, *powers, true, roots);
    }
    FOR(i, roots->count) real_count -= roots->real[i];
    roots->clear &= real_count <= 0; /* sharing made no real eigenvalue complex */
}

/* Solve the other joints for up to BLOCK roots from `first`, a row each. */
static void complete_roots(const Plan *plan, const Request *request, const Roots *roots, int first, Run run) {
    fill_inputs(run, plan, request, 0);
    FOR(k, 3)
        FOR(row, BLOCK) {
            int index = first + row < roots->count ? first + row : roots->count - 1;
            input_rows(run, GIVEN_INPUT + plan->elimination.variables[k])[row] = roots->kept[index][k];
        }
    execute(run);
}
