/* ik/derivation/elimination.py: from a target to the three kept joints at each root. */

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

/* The angles of the other two kept joints, from the null vector at one root. */
static void other_angles(double pencil[3][12][12], double angle, double others[2]) {
    double c = cos(angle / 2), s = sin(angle / 2), matrix[12][12], powers[12];
    FOR(i, 12)
        FOR(j, 12) matrix[i][j] = c * c * pencil[0][i][j] + c * s * pencil[1][i][j] + s * s * pencil[2][i][j];
    triangulate(12, matrix);
    FOR(i, 12) powers[i] = 1;
    substitute(12, matrix, powers); /* inverse iteration: the vanishing pivot outweighs the rest */
    FOR(k, 2) {
        double along = 0, across = 0;
        FOR(i, 12)
            if (k ? i % 3 < 2 : i < 9) {
                double lower = powers[i], higher = powers[i + (k ? 1 : 3)];
                along += lower * lower - higher * higher, across += 2 * lower * higher;
            }
        others[k] = atan2(across, along);
    }
}

static void eliminate(const Plan *plan, const Request *request, Roots *roots) {
    const Elimination *elimination = &plan->elimination;
    const Tolerances *tolerances = &plan->tolerances;
    double pencil[3][12][12], system[12][36], real[ORDER], imaginary[ORDER];
    make_pencil(plan, request, pencil);
    FOR(i, 12)
        FOR(j, 12)
            FOR(k, 3) system[i][12 * k + j] = pencil[(k + 2) % 3][i][j];
    roots->count = 0;
    triangulate(36, system);
    const double blur = tolerances->ROOT_BLUR * condition(36, system);
    roots->clear = blur < 1;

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
    if (!eigenvalues(companion, ORDER, real, imaginary)) {
        roots->clear = false;
        return;
    }
    FOR(i, ORDER) {
        double off_axis = 2 * imaginary[i] / (1 + real[i] * real[i] + imaginary[i] * imaginary[i]);
        if (!(off_axis >= 0)) continue;
        double angle = 2 * atan(real[i]);
        if (elimination->scales[0] > 0 &&
            fabs(tan((angle + elimination->phase) / 2)) >= tolerances->FARTHEST_SLIDE)
            continue;
        roots->clear &= off_axis == 0 || off_axis > fmax(blur, tolerances->CLOSE_ROOTS);
        if (off_axis * off_axis >= 4 * plan->objective.slack) continue;
        FOR(j, roots->count)
            roots->clear &=
                off_axis > 0 || !roots->real[j] || fabs(angle - roots->kept[j][0]) > tolerances->CLOSE_ROOTS;
        roots->real[roots->count] = off_axis == 0;
        roots->kept[roots->count++][0] = angle;
    }
    FOR(i, roots->count) {
        double *kept = roots->kept[i];
        other_angles(pencil, kept[0], kept + 1);
        FOR(k, 3) {
            kept[k] += elimination->phase;
            if (elimination->scales[k] > 0) kept[k] = elimination->scales[k] * tan(kept[k] / 2);
        }
    }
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
