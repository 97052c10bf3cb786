/* Run a Program on several rows at once. A register is `width` vectors, one row to a lane. */

/* The two widths: the four rows that two forks make of one target, and a block. */
enum { NARROW = 4 / LANES, WIDE = BLOCK / LANES };

typedef struct {
    const Program *program;
    vec *registers;
    int width;
} Run;

#define DECLARE_RUN(name, program_, width_)                                                                  \
    vec name##_registers[(program_)->registers * (width_)];                                                  \
    const Run name = {program_, name##_registers, width_}

INLINE vec *register_at(Run run, int index) { return run.registers + index * run.width; }
INLINE double *input_rows(Run run, int input) { return (double *)register_at(run, input); }
INLINE vec *output_vectors(Run run, int output) { return register_at(run, run.program->outputs[output]); }
INLINE double *output_rows(Run run, int output) { return (double *)output_vectors(run, output); }
INLINE void fill(Run run, int index, double value) {
    FOR(v, run.width) register_at(run, index)[v] = all(value);
}

/* Plan.aimed, for the targets in one vector of rows. */
static void aim_flange(Run run, const Plan *plan, int vector) {
    FOR(i, 3) {
        vec row[4] = {{0}};
        FOR(j, 4)
            FOR(k, 4) row[j] += register_at(run, 4 * i + k)[vector] * plan->flange[k][j];
        FOR(j, 4) register_at(run, 4 * i + j)[vector] = row[j];
    }
}

/* Give every row this target, and the first `count` given values. The rows take the forks in turn. */
INLINE void fill_inputs(Run run, const Plan *plan, const Request *request, int count) {
    FOR(i, 12) fill(run, i, request->target[i / 4][i % 4]);
    FOR(v, plan->has_tool ? run.width : 0) aim_flange(run, plan, v);
    fill(run, SLACK_INPUT, plan->objective.slack);
    fill(run, FREE_INPUT, plan->objective.free);
    FOR(fork, 2)
        FOR(v, run.width)
            UNROLLED(lane, LANES)
                register_at(run, FORK_INPUT + fork)[v][lane] = (v * LANES + lane) >> fork & 1 ? -1 : 1;
    FOR(i, count) fill(run, GIVEN_INPUT + i, request->seed[i]);
    for (int i = GIVEN_INPUT + count; i < run.program->inputs; i++) fill(run, i, 0);
}

/* The four roots of one quartic are asked for one by one, and neighbouring rows often share it. */
typedef struct {
    double coefficients[4], roots[4];
} Quartic;

static void quartic_root(Run run, const Instruction *step, Quartic *known) {
    FOR(row, run.width * LANES) {
        double c[4] = {input_rows(run, step->a)[row], input_rows(run, step->b)[row],
                       input_rows(run, step->c)[row], input_rows(run, step->d)[row]};
        if (row && !memcmp(c, known[row - 1].coefficients, sizeof c)) known[row] = known[row - 1];
        if (memcmp(c, known[row].coefficients, sizeof c)) {
            memcpy(known[row].coefficients, c, sizeof c);
            quartic_roots(c, known[row].roots);
        }
        input_rows(run, step->destination)[row] = known[row].roots[(int)step->factor];
    }
}

INLINE void interpret(const Program *program, vec *registers, const int width) {
    const Run run = {program, registers, width};
    Quartic known[width * LANES];
    memset(known, 0, sizeof known); /* x^4 has these roots */
    FOR(i, program->constant_count) fill(run, program->inputs + i, program->constants[i]);
    for (const Instruction *step = program->code, *end = step + program->length; step < end; step++) {
        vec *out = register_at(run, step->destination), unused;
        const vec *a = register_at(run, step->a), *b = register_at(run, step->b),
                  *c = register_at(run, step->c);
        if (__builtin_expect(step->op == MULTIPLY_ADD, true)) {
            double factor = step->factor;
            UNROLLED(v, width) out[v] = factor * a[v] * b[v] + c[v];
            continue;
        }
        switch (step->op) {
        case DIVIDE:
            UNROLLED(v, width) out[v] = a[v] / b[v];
            break;
        case SQRT:
            UNROLLED(v, width) out[v] = root(greatest(a[v], all(0)));
            break;
        case ABS:
            UNROLLED(v, width) out[v] = magnitude(a[v]);
            break;
        case MIN:
            UNROLLED(v, width) out[v] = least(a[v], b[v]);
            break;
        case MAX:
            UNROLLED(v, width) out[v] = greatest(a[v], b[v]);
            break;
        case IF_NEGATIVE:
            UNROLLED(v, width) out[v] = pick((mask)(a[v] < 0), b[v], c[v]);
            break;
        case ATAN2:
            UNROLLED(v, width) out[v] = angle_of(a[v], b[v]);
            break;
        case COS:
            UNROLLED(v, width) cos_sin(a[v], &out[v], &unused);
            break;
        case SIN:
            UNROLLED(v, width) cos_sin(a[v], &unused, &out[v]);
            break;
        default: quartic_root(run, step, known);
        }
    }
}

static void execute(Run run) {
    if (run.width == NARROW)
        interpret(run.program, run.registers, NARROW);
    else
        interpret(run.program, run.registers, WIDE);
}

static void run_rows(const Program *program, ptrdiff_t rows, const double *inputs, double *outputs) {
    DECLARE_RUN(run, program, rows > 4 ? WIDE : NARROW);
    const int block = run.width * LANES;
    for (ptrdiff_t first = 0; first < rows; first += block) {
        int count = rows - first < block ? (int)(rows - first) : block;
        FOR(i, program->inputs)
            FOR(row, block)
                input_rows(run, i)[row] =
                    inputs[(first + (row < count ? row : count - 1)) * program->inputs + i];
        execute(run);
        FOR(row, count)
            FOR(i, program->output_count)
                outputs[(first + row) * program->output_count + i] = output_rows(run, i)[row];
    }
}

/* A closed form puts out, per branch, the variables, the certainty and the hold. */
INLINE int branch_count(const Plan *plan, const Program *program) {
    return program->output_count / (plan->arm.count + 2);
}
INLINE int certainty_output(const Plan *plan, int branch) { return (branch + 1) * (plan->arm.count + 2) - 2; }
INLINE int hold_output(const Plan *plan, int branch) { return certainty_output(plan, branch) + 1; }

INLINE void load_branch(const Plan *plan, Run run, int branch, int vector, vec *q) {
    FOR(v, plan->arm.count) q[v] = output_vectors(run, branch * (plan->arm.count + 2) + v)[vector];
}
