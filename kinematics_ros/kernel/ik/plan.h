/* The data that Python hands over. Each struct mirrors the Python class of the same name. */
#ifndef KINEMATICS_IK_PLAN_H
#define KINEMATICS_IK_PLAN_H

#include <stdbool.h>
#include <stddef.h>

enum {
    MAX_JOINTS = 64,
    MAX_GIVEN = MAX_JOINTS + 6, /* with the virtual joints */
    MAX_REGISTERS = 2048,
    MAX_BRANCHES = 16,
    MAX_FOUND = 64,
    BLOCK = 16, /* rows that a program runs at once: poses of a batch, or samples of a family */
    SLACK_INPUT = 12,
    FREE_INPUT = 13,
    FORK_INPUT = 14,
    GIVEN_INPUT = 16,
};

/* In place of a count of solutions. */
enum { UNSURE = -1, INVALID = -2 };

enum Op { MULTIPLY_ADD, DIVIDE, SQRT, ABS, MIN, MAX, IF_NEGATIVE, ATAN2, COS, SIN, QUARTIC_ROOT, OP_COUNT };
enum Task { POSE, POSITION, AXIS, ORIENTATION, TASK_COUNT };

typedef struct {
    double factor;
    unsigned short op, destination, a, b, c, d;
} Instruction;

typedef struct {
    int inputs, constant_count, registers, length, output_count;
    double *constants;
    Instruction *code; /* NULL where the plan has no such program */
    int *outputs;
} Program;

typedef struct {
    int joints, count, task, aim;
    bool locked_outside_limits;
    double size;
    double links[MAX_JOINTS + 1][4][4];
    int prismatic[MAX_JOINTS], variables[MAX_JOINTS];
    double multipliers[MAX_JOINTS], units[MAX_JOINTS], periods[MAX_JOINTS];
    double per_unit[MAX_JOINTS], per_period[MAX_JOINTS]; /* reciprocals; 0 for no period */
    double lower[2][MAX_JOINTS], upper[2][MAX_JOINTS], sample_span[2][MAX_JOINTS];
} Arm;

typedef struct {
    Program program;
    int variables[3];
    double samples[27][MAX_GIVEN], interpolation[27][27], scales[3], phase;
} Elimination;

typedef struct {
    double weights[MAX_JOINTS], mobility[MAX_JOINTS], efforts[MAX_JOINTS];
    double position, orientation, loosest, slack, free, at_limit, grace, near_limit;
} Objective;

typedef struct {
    double caution;
    int patience, iterations;
} Effort;

/* clang-format off */
#define FOR_EACH_TOLERANCE(X)                                                                                \
    X(EXACT) X(SAME) X(TIE) X(FLAT) X(ON_FAMILY) X(SAME_ON_FAMILY) X(CLOSE_ROOTS) X(ROOT_BLUR)               \
    X(LEAST_DAMPING) X(DESCENT_DAMPING) X(DESCENT_DONE) X(DESCENT_MOVES) X(NEAR_SEED) X(NEAR_TRAVEL)               \
    X(SAMPLE_MISS) X(SAMPLE_GAIN) X(TYPED_ROTATION) X(FARTHEST_SLIDE) X(LARGEST_INPUT)
/* clang-format on */

typedef struct {
#define DECLARE(name) double name;
    FOR_EACH_TOLERANCE(DECLARE)
#undef DECLARE
    Effort STEADY, GENTLE;
} Tolerances;

typedef struct {
    Arm arm;
    Objective objective;
    Tolerances tolerances;
    Program closed_form, completion;
    Elimination elimination;
    int rank, forks;
    bool redundant, has_joints_enough, spans_task, trusts_elimination, trusts_freedom, roots_are_exact;
    bool has_tool;
    double flange[4][4], leak, fractions[BLOCK][MAX_JOINTS];
} Plan;

typedef struct {
    double target[4][4], seed[MAX_JOINTS];
    bool limited;
} Request;

/* Rows of a caller's array; any strides, in bytes. */
typedef struct {
    const char *data;
    ptrdiff_t strides[3];
} View;

typedef struct {
    View targets, seeds;
    ptrdiff_t count;
    bool limited, points; /* points: each target is a 3-vector */
    bool nearest_only, padded;
    int most; /* a request with more solutions than this is UNSURE */
    double *positions, *distances;
    ptrdiff_t *counts;
} Batch;

/* The engine is compiled once per instruction set. Nothing in it touches Python or shared state. */
typedef struct {
    const char *name;
    void (*solve_one)(const Plan *, const Batch *, Request *as_read);
    void (*solve_batch)(const Plan *, const Program *batch_program, const Batch *);
    void (*run)(const Program *, ptrdiff_t rows, const double *inputs, double *outputs);
    int (*eliminate)(const Plan *, const Request *, double *branches);
    void (*polish)(const Plan *, const Request *, Effort, const double balance[2], ptrdiff_t rows, double *q);
    void (*descend)(const Plan *, const Request *, const double *allowances, ptrdiff_t rows, double *q);
    void (*measure)(const Plan *, const Request *, ptrdiff_t rows, const double *q, double *measures);
} Engine;

extern const Engine portable_engine;
#if defined(__x86_64__) && defined(__GNUC__)
#define HAS_AVX2_ENGINE
extern const Engine avx2_engine;
#endif

#endif
