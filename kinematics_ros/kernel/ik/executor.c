/* The Executor type: ik/solving/reference.py's PythonExecutor, on the engine. It never changes once made. */
#include "types.h"

typedef struct {
    PyObject_HEAD
    const Engine *engine;
    Plan plan;
} Executor;

static PyObject *executor_new(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    static char *names[] = {"plan", "objective", "tolerances", "engine", NULL};
    PyObject *plan, *objective, *tolerances;
    const char *engine = NULL;
    if (!PyArg_ParseTupleAndKeywords(args, keywords, "OOO|z", names, &plan, &objective, &tolerances, &engine))
        return NULL;
    Executor *self = (Executor *)type->tp_alloc(type, 0);
    if (!self) return NULL;
    self->engine = engine ? engine_named(engine) : fastest_engine();
    if (!self->engine || !read_plan(plan, objective, tolerances, &self->plan)) Py_CLEAR(self);
    return (PyObject *)self;
}

static void executor_free(Executor *self) {
    free_program(&self->plan.closed_form);
    free_program(&self->plan.completion);
    free_program(&self->plan.elimination.program);
    Py_TYPE(self)->tp_free(self);
}

/* Look at an array of native doubles without copying it. `stacked` means that it has a row per request. */
static bool view_of(PyObject *object, bool stacked, int dimensions, npy_intp length, View *view) {
    PyArrayObject *array = (PyArrayObject *)object;
    if (!PyArray_Check(object) || PyArray_TYPE(array) != NPY_DOUBLE || !PyArray_ISNOTSWAPPED(array) ||
        PyArray_NDIM(array) != stacked + dimensions)
        return false;
    *view = (View){PyArray_DATA(array), {stacked ? PyArray_STRIDE(array, 0) : 0}};
    for (int i = 0; i < dimensions; i++) {
        if (PyArray_DIM(array, stacked + i) != length) return false;
        view->strides[1 + i] = PyArray_STRIDE(array, stacked + i);
    }
    return true;
}

static bool view_requests(const Plan *plan, PyObject *targets, PyObject *seeds, bool stacked, Batch *batch) {
    batch->points = plan->arm.task == POSITION && view_of(targets, stacked, 1, 3, &batch->targets);
    return (batch->points || view_of(targets, stacked, 2, 4, &batch->targets)) &&
           view_of(seeds, stacked, 1, plan->arm.count, &batch->seeds);
}

static PyObject *new_doubles(int dimensions, npy_intp *shape, const double *values) {
    PyObject *array = PyArray_SimpleNew(dimensions, shape, NPY_DOUBLE);
    if (array && values)
        memcpy(PyArray_DATA((PyArrayObject *)array), values, PyArray_NBYTES((PyArrayObject *)array));
    return array;
}

static double *data_of(void *array) { return PyArray_DATA((PyArrayObject *)array); }

static PyObject *solve(Executor *self, PyObject *const *args, Py_ssize_t count) {
    if (count != 4) return PyErr_Format(PyExc_TypeError, "solve takes 4 arguments");
    const int n = self->plan.arm.count, limited = PyObject_IsTrue(args[2]);
    const int nearest_only = limited < 0 ? -1 : PyObject_IsTrue(args[3]);
    if (nearest_only < 0) return NULL;
    double positions[MAX_SOLUTIONS * n], distances[MAX_SOLUTIONS];
    ptrdiff_t found = INVALID;
    unsigned char outcome;
    Request request;
    Batch batch = {.count = 1,
                   .limited = limited,
                   .nearest_only = nearest_only,
                   .most = MAX_SOLUTIONS,
                   .positions = positions,
                   .distances = distances,
                   .counts = &found,
                   .outcomes = &outcome};
    if (view_requests(&self->plan, args[0], args[1], false, &batch))
        self->engine->solve_one(&self->plan, &batch, &request);
    if (found < 0) Py_RETURN_NONE;
    const size_t size = offsetof(Request, seed) + n * sizeof(double);
    ((unsigned char *)&request)[size] = outcome; /* the request is spent, and goes on past the seed */
    PyObject *packed = PyBytes_FromStringAndSize((char *)&request, size + 1);
    if (!packed) return NULL;

    npy_intp shape[] = {found, n};
    PyObject *parts[] = {new_doubles(2, shape, positions), new_doubles(1, shape, distances), packed};
    PyObject *answer = parts[0] && parts[1] ? PyTuple_Pack(3, parts[0], parts[1], parts[2]) : NULL;
    for (int i = 0; i < 3; i++) Py_XDECREF(parts[i]);
    return answer;
}

static bool is_output(PyArrayObject *array, int type, int dimensions, const npy_intp *shape) {
    return PyArray_EquivTypenums(PyArray_TYPE(array), type) && PyArray_ISCARRAY(array) &&
           PyArray_NDIM(array) == dimensions && PyArray_CompareLists(PyArray_DIMS(array), shape, dimensions);
}

static PyObject *solve_batch(Executor *self, PyObject *args) {
    PyArrayObject *targets, *seeds, *positions, *distances, *counts, *outcomes;
    PyObject *routine;
    int limited;
    if (!PyArg_ParseTuple(args, "OO!O!pO!O!O!O!", &routine, &PyArray_Type, &targets, &PyArray_Type, &seeds,
                          &limited, &PyArray_Type, &positions, &PyArray_Type, &distances, &PyArray_Type,
                          &counts, &PyArray_Type, &outcomes))
        return NULL;
    const Program *program = Py_IS_TYPE(routine, &RoutineType) ? &((Routine *)routine)->program : NULL;
    if (program ? !solves_arm(program, self->plan.arm.count, 0) : routine != Py_None)
        return PyErr_Format(PyExc_ValueError, "the routine is not one for this arm");
    Batch batch = {.limited = limited, .padded = true};
    if (view_requests(&self->plan, (PyObject *)targets, (PyObject *)seeds, true, &batch) &&
        PyArray_NDIM(distances) == 2) {
        const npy_intp shape[] = {PyArray_DIM(targets, 0), PyArray_DIM(distances, 1), self->plan.arm.count};
        if (PyArray_DIM(seeds, 0) == shape[0] && shape[1] < 1 << 16 &&
            is_output(positions, NPY_DOUBLE, 3, shape) && is_output(distances, NPY_DOUBLE, 2, shape) &&
            is_output(counts, NPY_INTP, 1, shape) && is_output(outcomes, NPY_UINT8, 1, shape)) {
            batch.count = shape[0], batch.most = (int)shape[1];
            batch.positions = data_of(positions), batch.distances = data_of(distances),
            batch.counts = PyArray_DATA(counts), batch.outcomes = PyArray_DATA(outcomes);
            Py_BEGIN_ALLOW_THREADS
            self->engine->solve_batch(&self->plan, program, &batch);
            Py_END_ALLOW_THREADS
            Py_RETURN_NONE;
        }
    }
    return PyErr_Format(PyExc_ValueError, "the arrays of a batch have the wrong shape, type or layout");
}

static bool copy_in(PyArrayObject *array, void *out, size_t size) {
    if (!array) return false;
    memcpy(out, PyArray_DATA(array), size);
    Py_DECREF(array);
    return true;
}

static bool read_target(PyObject *target, Request *request) {
    return copy_in(DOUBLES(target, "target", 4, 4), request->target, sizeof request->target);
}

/* A copy of the configurations, for the engine to work on. */
static PyArrayObject *copy_rows(const Executor *self, PyObject *object) {
    PyArrayObject *q = DOUBLES(object, "q", ANY, self->plan.arm.count);
    PyObject *copy = q ? new_doubles(2, PyArray_DIMS(q), data_of(q)) : NULL;
    Py_XDECREF(q);
    return (PyArrayObject *)copy;
}

static PyObject *run(Executor *self, PyObject *object) {
    const Program *program = &self->plan.closed_form;
    if (!program->code) return PyErr_Format(PyExc_ValueError, "the plan has no closed form");
    return run_program(self->engine, program, object);
}

static PyObject *eliminate(Executor *self, PyObject *target) {
    Request request = {0};
    if (!self->plan.elimination.program.code)
        return PyErr_Format(PyExc_ValueError, "the plan has no elimination");
    if (!read_target(target, &request)) return NULL;
    double q[MAX_ROWS * self->plan.arm.count];
    npy_intp shape[] = {self->engine->eliminate(&self->plan, &request, q), self->plan.arm.count};
    return new_doubles(2, shape, q);
}

static PyObject *follow(Executor *self, PyObject *args) {
    PyObject *rows, *target, *listed = NULL;
    Request request = {0};
    if (!PyArg_ParseTuple(args, "OO", &rows, &target) || !read_target(target, &request)) return NULL;
    PyArrayObject *q = DOUBLES(rows, "q", ANY, self->plan.arm.count);
    if (!q) return NULL;
    npy_intp shape[] = {MAX_LISTED, self->plan.arm.count + 1};
    double *points = PyMem_Malloc(shape[0] * shape[1] * sizeof(double));
    if (points) {
        const int count = PyArray_DIM(q, 0) < MAX_ROWS ? (int)PyArray_DIM(q, 0) : MAX_ROWS;
        shape[0] = self->engine->follow(&self->plan, &request, count, data_of(q), points);
        listed = new_doubles(2, shape, points);
    }
    PyMem_Free(points);
    Py_DECREF(q);
    return points ? listed : PyErr_NoMemory();
}

static PyObject *polish(Executor *self, PyObject *args) {
    PyObject *start, *target, *how;
    int limited;
    double balance[2];
    Effort effort;
    Request request = {0};
    if (!PyArg_ParseTuple(args, "OOpO(dd)", &start, &target, &limited, &how, &balance[0], &balance[1]) ||
        !read_target(target, &request) || !read_effort(how, &effort))
        return NULL;
    request.limited = limited;
    PyArrayObject *q = copy_rows(self, start);
    if (!q) return NULL;
    Py_BEGIN_ALLOW_THREADS
    self->engine->polish(&self->plan, &request, effort, balance, PyArray_DIM(q, 0), data_of(q));
    Py_END_ALLOW_THREADS
    return (PyObject *)q;
}

static PyObject *descend(Executor *self, PyObject *args) {
    PyObject *start, *target, *seed, *allowance;
    const int n = self->plan.arm.count;
    int limited;
    Request request = {0};
    if (!PyArg_ParseTuple(args, "OOOpO", &start, &target, &seed, &limited, &allowance) ||
        !read_target(target, &request) ||
        !copy_in(DOUBLES(seed, "seed", n), request.seed, n * sizeof(double)))
        return NULL;
    request.limited = limited;
    PyArrayObject *q = copy_rows(self, start),
                  *allowances = q ? DOUBLES(allowance, "allowance", PyArray_DIM(q, 0)) : NULL;
    if (allowances)
        self->engine->descend(&self->plan, &request, data_of(allowances), PyArray_DIM(q, 0), data_of(q));
    else
        Py_CLEAR(q);
    Py_XDECREF(allowances);
    return (PyObject *)q;
}

static PyObject *measure(Executor *self, PyObject *args) {
    PyObject *rows, *target;
    Request request = {0};
    if (!PyArg_ParseTuple(args, "OO", &rows, &target) || !read_target(target, &request)) return NULL;
    PyArrayObject *q = DOUBLES(rows, "q", ANY, self->plan.arm.count);
    PyObject *measures = q ? new_doubles(2, (npy_intp[]){PyArray_DIM(q, 0), 3}, NULL) : NULL;
    if (measures)
        self->engine->measure(&self->plan, &request, PyArray_DIM(q, 0), data_of(q), data_of(measures));
    Py_XDECREF(q);
    return measures;
}

#define METHOD(name, flags)                                                                                  \
    { #name, (PyCFunction)(void (*)(void))name, flags, NULL }
static PyMethodDef methods[] = {
    METHOD(solve, METH_FASTCALL),  METHOD(solve_batch, METH_VARARGS), METHOD(run, METH_O),
    METHOD(eliminate, METH_O),     METHOD(polish, METH_VARARGS),      METHOD(descend, METH_VARARGS),
    METHOD(measure, METH_VARARGS), METHOD(follow, METH_VARARGS),      {0},
};

PyTypeObject ExecutorType = {
    PyVarObject_HEAD_INIT(NULL, 0) /* ends with its own comma */
        .tp_name = "kinematics_ros.kernel._native.Executor",
    .tp_doc = "Executor(plan, objective, tolerances, engine=None): see ik.solving.reference.PythonExecutor.",
    .tp_basicsize = sizeof(Executor),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = executor_new,
    .tp_dealloc = (destructor)executor_free,
    .tp_methods = methods,
};
