/* Copy a plan out of its Python objects. Every size and index is checked here, so the engine need not. */
#include "types.h"

#include <math.h>

/* Rows of `columns` doubles go `pitch` apart. No rows means a vector, and no columns either a number. */
static bool read_doubles(PyObject *owner, const char *name, int rows, int columns, void *out, int pitch) {
    npy_intp shape[] = {rows, columns};
    PyArrayObject *array = shaped_attribute(owner, name, NPY_DOUBLE, !!rows + !!pitch, shape + !rows);
    if (!array) return false;
    for (int row = 0; row < (rows ? rows : 1); row++)
        memcpy((double *)out + row * pitch, (double *)PyArray_DATA(array) + row * columns,
               columns * sizeof(double));
    Py_DECREF(array);
    return true;
}

#define READ_NUMBER(owner, from, field) read_doubles(owner, #field, 0, 1, &(from)->field, 0)
#define READ_VECTOR(owner, from, field, length) read_doubles(owner, #field, 0, length, (from)->field, 1)
#define READ_ROWS(owner, from, field, rows, columns)                                                         \
    read_doubles(owner, #field, rows, columns, (from)->field, sizeof(from)->field[0] / sizeof(double))

/* Integers from 0 up to, not including, `limit`. A length of ANY means a single one. */
static bool read_indices(PyObject *owner, const char *name, npy_intp length, int limit, int *out) {
    PyArrayObject *array = shaped_attribute(owner, name, NPY_INTP, length != ANY, &length);
    if (!array) return false;
    bool valid = true;
    for (npy_intp i = 0; i < PyArray_SIZE(array); i++) {
        npy_intp value = ((npy_intp *)PyArray_DATA(array))[i];
        valid &= value >= 0 && value < limit;
        out[i] = (int)value;
    }
    Py_DECREF(array);
    return valid || refuse(name);
}

static bool read_flag(PyObject *owner, const char *name, bool *out) {
    int value = 0;
    bool valid = read_indices(owner, name, ANY, 2, &value);
    *out = value;
    return valid;
}

/* The length of an attribute that may have up to `most` items, or -1 with an error set. */
static int read_length(PyObject *owner, const char *name, int most) {
    PyObject *value = PyObject_GetAttrString(owner, name);
    Py_ssize_t length = value ? PyObject_Length(value) : -1;
    Py_XDECREF(value);
    if (length > most) refuse(name);
    return length > most ? -1 : (int)length;
}

static bool read_code(PyObject *source, Program *program) {
    PyArrayObject *code = shaped_attribute(source, "code", NPY_INTP, 2, (npy_intp[]){program->length, 6});
    PyArrayObject *factors =
        code ? shaped_attribute(source, "factors", NPY_DOUBLE, 1, PyArray_DIMS(code)) : NULL;
    const int preset = program->inputs + program->constant_count;
    bool written[MAX_REGISTERS] = {false}, valid = factors && preset <= program->registers;
    for (int i = 0; valid && i < preset; i++) written[i] = true;
    for (int i = 0; valid && i < program->length; i++) {
        const npy_intp *row = (npy_intp *)PyArray_DATA(code) + 6 * i;
        const double factor = ((double *)PyArray_DATA(factors))[i];
        valid = row[0] >= 0 && row[0] < OP_COUNT && (row[0] != QUARTIC_ROOT || (factor >= 0 && factor <= 3));
        for (int k = 1; valid && k < 6; k++)
            valid = row[k] >= 0 && row[k] < program->registers && (k == 1 || written[row[k]]);
        if (valid) written[row[1]] = true;
        program->code[i] = (Instruction){factor, row[0], row[1], row[2], row[3], row[4], row[5]};
    }
    for (int i = 0; valid && i < program->output_count; i++) valid = written[program->outputs[i]];
    Py_XDECREF(code);
    Py_XDECREF(factors);
    return valid || (!PyErr_Occurred() && refuse("code"));
}

bool read_program(PyObject *source, Program *program) {
    if (!read_indices(source, "inputs", ANY, GIVEN_INPUT + MAX_GIVEN + 1, &program->inputs) ||
        !read_indices(source, "registers", ANY, MAX_REGISTERS + 1, &program->registers) ||
        (program->constant_count = read_length(source, "constants", MAX_REGISTERS)) < 0 ||
        (program->output_count = read_length(source, "outputs", MAX_REGISTERS)) < 0 ||
        (program->length = read_length(source, "code", 1 << 20)) < 0)
        return false;
    if (program->inputs < GIVEN_INPUT) return refuse("inputs");
    program->constants = PyMem_Calloc(program->constant_count + 1, sizeof(double));
    program->outputs = PyMem_Calloc(program->output_count + 1, sizeof(int));
    program->code = PyMem_Calloc(program->length + 1, sizeof(Instruction));
    if (!program->constants || !program->outputs || !program->code) return PyErr_NoMemory();
    return READ_VECTOR(source, program, constants, program->constant_count) &&
           read_indices(source, "outputs", program->output_count, program->registers, program->outputs) &&
           read_code(source, program);
}

void free_program(Program *program) {
    PyMem_Free(program->constants);
    PyMem_Free(program->outputs);
    PyMem_Free(program->code);
}

/* Read the attribute `name` with `reader`, unless it is None. */
static bool read_part(PyObject *owner, const char *name, bool (*reader)(PyObject *, void *), void *out) {
    PyObject *part = PyObject_GetAttrString(owner, name);
    bool valid = part && (part == Py_None || reader(part, out));
    Py_XDECREF(part);
    return valid;
}

static bool program_part(PyObject *source, void *out) { return read_program(source, out); }
static bool derivation_part(PyObject *source, void *out) {
    return read_part(source, "program", program_part, out);
}
static bool effort_part(PyObject *source, void *out) { return read_effort(source, out); }

bool read_effort(PyObject *source, Effort *effort) {
    return READ_NUMBER(source, effort, caution) && READ_NUMBER(source, effort, enough) &&
           READ_NUMBER(source, effort, leap) &&
           read_indices(source, "patience", ANY, 10000, &effort->patience) &&
           read_indices(source, "iterations", ANY, 10000, &effort->iterations);
}

static bool arm_part(PyObject *source, void *out) {
    Arm *arm = out;
    const int n = arm->count = read_length(source, "names", MAX_JOINTS);
    const int m = arm->joints = n < 0 ? -1 : read_length(source, "variables", MAX_JOINTS);
    PyArrayObject *links =
        m < 0 ? NULL : shaped_attribute(source, "links", NPY_DOUBLE, 3, (npy_intp[]){m + 1, 4, 4});
    if (!links) return false;
    memcpy(arm->links, PyArray_DATA(links), PyArray_NBYTES(links));
    Py_DECREF(links);
    if ((arm->unlocked_count = read_length(source, "unlocked", n)) < 0) return false;
    if (!((!arm->unlocked_count || read_indices(source, "unlocked", arm->unlocked_count, n, arm->unlocked)) &&

          read_indices(source, "task_index", ANY, TASK_COUNT, &arm->task) && READ_NUMBER(source, arm, size) &&
          read_indices(source, "aim", ANY, 3, &arm->aim) &&
          read_flag(source, "locked_outside_limits", &arm->locked_outside_limits) &&
          read_indices(source, "prismatic", m, 2, arm->prismatic) &&
          read_indices(source, "variables", m, n, arm->variables) &&
          READ_VECTOR(source, arm, multipliers, m) && READ_VECTOR(source, arm, units, n) &&
          READ_VECTOR(source, arm, periods, n) && READ_ROWS(source, arm, lower, 2, n) &&
          READ_ROWS(source, arm, upper, 2, n) && READ_ROWS(source, arm, sample_span, 2, n) &&
          READ_VECTOR(source, arm, reach, 2)))
        return false;
    for (int v = 0; v < n; v++) {
        arm->per_unit[v] = 1 / arm->units[v];
        arm->per_period[v] = arm->periods[v] > 0 ? 1 / arm->periods[v] : 0;
    }
    return true;
}

static bool elimination_part(PyObject *source, void *out) {
    Elimination *elimination = out;
    if (!derivation_part(source, &elimination->program)) return false;
    if (elimination->program.output_count != 30) return refuse("elimination");
    const int given = elimination->program.inputs - GIVEN_INPUT;
    return READ_ROWS(source, elimination, samples, 27, given) &&
           READ_ROWS(source, elimination, interpolation, 27, 27) &&
           read_indices(source, "variables", 3, given, elimination->variables) &&
           READ_VECTOR(source, elimination, scales, 3) && READ_NUMBER(source, elimination, phase);
}

static bool flange_part(PyObject *source, void *out) {
    Plan *plan = out;
    PyArrayObject *flange = DOUBLES(source, "flange", 4, 4);
    if (flange) memcpy(plan->flange, PyArray_DATA(flange), sizeof plan->flange);
    Py_XDECREF(flange);
    return plan->has_tool = flange;
}

bool solves_arm(const Program *program, int n, int forks) {
    return !program->code || (program->inputs >= GIVEN_INPUT + n && program->output_count % (n + 2) == 0 &&
                              program->output_count << forks <= MAX_BRANCHES * (n + 2));
}

static bool read_objective(PyObject *source, int n, Objective *objective) {
#define READ_THRESHOLD(name) READ_NUMBER(source, objective, name) &&
    return FOR_EACH_THRESHOLD(READ_THRESHOLD) READ_VECTOR(source, objective, weights, n) &&
           READ_VECTOR(source, objective, mobility, n) && READ_VECTOR(source, objective, efforts, n);
}

static bool read_tolerances(PyObject *source, Tolerances *tolerances) {
#define READ_TOLERANCE(name) READ_NUMBER(source, tolerances, name) &&
    return FOR_EACH_TOLERANCE(READ_TOLERANCE) read_part(source, "STEADY", effort_part, &tolerances->STEADY) &&
           read_part(source, "QUICK", effort_part, &tolerances->QUICK) &&
           read_part(source, "BOLD", effort_part, &tolerances->BOLD) &&
           read_part(source, "GENTLE", effort_part, &tolerances->GENTLE);
}

static bool read_nudges(PyObject *source, Plan *plan) {
    PyArrayObject *nudges = shaped_attribute(source, "nudges", NPY_DOUBLE, 3, (npy_intp[]){NUDGES, 4, 4});
    if (nudges) memcpy(plan->nudges, PyArray_DATA(nudges), sizeof plan->nudges);
    Py_XDECREF(nudges);
    return nudges && READ_VECTOR(source, plan, nudge_sizes, NUDGES / 2);
}

bool read_plan(PyObject *source, PyObject *objective, PyObject *tolerances, Plan *plan) {
#define READ_FLAG(name) read_flag(source, #name, &plan->name)
    if (!(read_tolerances(tolerances, &plan->tolerances) && read_part(source, "arm", arm_part, &plan->arm) &&
          read_objective(objective, plan->arm.count, &plan->objective) &&
          read_part(source, "closed_form", derivation_part, &plan->closed_form) &&
          read_part(source, "completion", derivation_part, &plan->completion) &&
          read_part(source, "elimination", elimination_part, &plan->elimination) &&
          read_part(source, "flange", flange_part, plan) &&
          read_indices(source, "rank", ANY, 7, &plan->rank) &&
          read_indices(source, "forks", ANY, 3, &plan->forks) && READ_FLAG(redundant) &&
          READ_FLAG(exhaustive) && READ_FLAG(has_joints_enough) && READ_FLAG(spans_task) &&
          READ_FLAG(roots_are_exact) && READ_FLAG(trusts_closed_form) && READ_FLAG(trusts_elimination) &&
          READ_FLAG(trusts_freedom) && READ_FLAG(defers_elimination) && READ_NUMBER(source, plan, leak) &&
          READ_VECTOR(source, plan, strides, plan->arm.count) &&
          READ_ROWS(source, plan, twin_offsets, TWINS, plan->arm.count) && read_nudges(source, plan)))
        return false;
    const int n = plan->arm.count;
    const bool eliminates = plan->elimination.program.code;
    return (n > 0 && solves_arm(&plan->closed_form, n, plan->forks) && solves_arm(&plan->completion, n, 0) &&
            plan->completion.inputs == plan->elimination.program.inputs &&
            (eliminates || !plan->trusts_elimination) &&
            (plan->closed_form.code || !plan->trusts_closed_form)) ||
           refuse("plan");
}
