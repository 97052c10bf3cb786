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
    /* These mirror ik/problem/tolerances.py, and size the arrays. */
    MAX_SOLUTIONS = 64,
    MAX_ROWS = 256,
    MAX_DISTINCT = 96,
    MAX_POINTS = 768,
    MIN_FAMILY = 4,
    RESTART_ROUND = 32,
    BEST_SAMPLES = 3,
    NUDGES = 14,
    TWINS = 4,
    MAX_LISTED = 4096, /* points that `follow` hands back */
    BLOCK = 16,        /* rows that a program runs at once: poses of a batch, or samples of a family */
    SLACK_INPUT = 12,
    FREE_INPUT = 13,
    FORK_INPUT = 14,
    GIVEN_INPUT = 16,
};

/* In place of a count of solutions. */
enum { NEEDS_ELIMINATION = -1, INVALID = -2, TOO_MANY = -3 };
/* Bits that say what else is known of a target: see ik/problem/inputs.py. */
enum { COMPLETE = 1, SOLVABLE = 2 };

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
    int unlocked_count, unlocked[MAX_JOINTS];
    double size, reach[2];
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

/* clang-format off */
#define FOR_EACH_THRESHOLD(X)                                                                                \
    X(position) X(orientation) X(loosest) X(slack) X(free) X(nearly_free) X(at_limit) X(grace) X(near_limit)  \
    X(reach) X(near_miss) X(closing) X(valley) X(off_axis)
/* clang-format on */

#define DECLARE(name) double name;

typedef struct {
    double weights[MAX_JOINTS], mobility[MAX_JOINTS], efforts[MAX_JOINTS];
    FOR_EACH_THRESHOLD(DECLARE)
} Objective;

typedef struct {
    double caution, enough, leap;
    int patience, iterations;
} Effort;

/* clang-format off */
#define FOR_EACH_TOLERANCE(X) \
    X(ALIGNED) X(BULGE) X(CLOSED) X(CLOSE_ROOTS) X(CORRECTIONS) X(CROSSING_SHARE) X(CROSSING_STEP) \
    X(CURVE_STARTS) X(DESCENT_DAMPING) X(DESCENT_DONE) X(DESCENT_GAIN) X(DESCENT_MOVES) \
    X(DESCENT_PATIENCE) X(EXACT) X(EXTRA_STARTS) X(FARTHEST_SLIDE) X(FIRST_STEP) X(FLAT) X(FLAW_WEIGHT) \
    X(GOOD_TURN) X(HOLD_TO_MISS) X(HOPELESS_ROUNDS) X(LAP_POINTS) X(LARGEST_INPUT) X(LEAST_DAMPING) \
    X(LEAST_PIVOT) X(LONGEST_STEP) X(MOST_BLUR) X(MOST_STRAY) X(MOST_TRADE) X(MOST_TURN) X(NEAR_SEED) \
    X(NEAR_TRAVEL) X(NO_LEAK) X(NUDGED_OFF_AXIS) X(ON_FAMILY) X(ON_SELF_MOTION) X(OVERRUN) X(OVERSHOOT) \
    X(PATIENT_ROUNDS) X(RESTARTS) X(ROOT_BLUR) X(SAME) X(SAME_IN_VALLEY) X(SAME_MULTIPLE) \
    X(SAME_ON_FAMILY) X(SAME_START) X(SAMPLE_GAIN) X(SAMPLE_MISS) X(SHARED) X(SHARED_MISFIT) \
    X(SHARED_OFF_AXIS) X(SHARPEST_FOLD) X(SHORTEST_STEP) X(SIMPLE_BLUR) X(SINGULAR) X(STRAY_PER_STRENGTH) \
    X(TIE) X(TRACE_STEPS) X(TRADE_STEPS) X(TYPED_ROTATION)
/* clang-format on */

typedef struct {
    FOR_EACH_TOLERANCE(DECLARE)
    Effort STEADY, BOLD, GENTLE, QUICK;
} Tolerances;

typedef struct {
    Arm arm;
    Objective objective;
    Tolerances tolerances;
    Program closed_form, completion;
    Elimination elimination;
    int rank, forks;
    bool redundant, exhaustive, has_joints_enough, spans_task, roots_are_exact;
    bool trusts_closed_form, trusts_elimination, trusts_freedom, defers_elimination, has_tool;
    double flange[4][4], leak, strides[MAX_JOINTS], twin_offsets[TWINS][MAX_JOINTS], nudges[NUDGES][4][4],
        nudge_sizes[NUDGES / 2];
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
    int most; /* a request with more solutions than this is TOO_MANY */
    double *positions, *distances;
    ptrdiff_t *counts;
    unsigned char *outcomes;
} Batch;

/* The engine is compiled once per instruction set. Nothing in it touches Python or shared state. */
typedef struct {
    const char *name;
    void (*solve_one)(const Plan *, const Batch *, Request *as_read);
    void (*solve_batch)(const Plan *, const Program *batch_program, const Batch *);
    void (*run)(const Program *, ptrdiff_t rows, const double *inputs, double *outputs);
    int (*eliminate)(const Plan *, const Request *, double *q);
    int (*follow)(const Plan *, const Request *, int rows, const double *q, double *points);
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
