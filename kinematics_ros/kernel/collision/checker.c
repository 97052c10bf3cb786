/* The Checker type: reads a Skeleton and a Layout of collision/, and answers for rows of joint values. */
#include "checker.h"

enum { ROWS_AT_ONCE = 64 }; /* between looks at Ctrl-C. Fewer are too quick to be worth releasing the GIL */

enum {
    PARENTS,
    VARIABLES,
    PRISMATIC,
    MULTIPLIERS,
    DIRECTIONS,
    POINTS,
    CARRIERS,
    HOMES,
    PAIRS,
    MARGINS,
    FIELDS
};

static const struct {
    const char *name;
    int type, dimensions, as_long_as;
    npy_intp columns;
} fields[FIELDS] = {
    {"parents", NPY_INTP, 1, PARENTS, 0},      {"variables", NPY_INTP, 1, PARENTS, 0},
    {"prismatic", NPY_BOOL, 1, PARENTS, 0},    {"multipliers", NPY_DOUBLE, 1, PARENTS, 0},
    {"directions", NPY_DOUBLE, 2, PARENTS, 3}, {"points", NPY_DOUBLE, 2, PARENTS, 3},
    {"carriers", NPY_INTP, 1, CARRIERS, 0},    {"homes", NPY_DOUBLE, 3, CARRIERS, 4},
    {"pairs", NPY_INTP, 2, PAIRS, 2},          {"margins", NPY_DOUBLE, 1, PAIRS, 0},
};

#define ROW(type, field, row) ((const type *)PyArray_GETPTR1(arrays[field], row))

static bool read_joints(Checker *self, PyArrayObject *arrays[]) {
    for (npy_intp j = 1; j < self->joint_count; j++) {
        const Joint joint = {*ROW(Vector, DIRECTIONS, j - 1),  *ROW(Vector, POINTS, j - 1),
                             *ROW(double, MULTIPLIERS, j - 1), *ROW(npy_intp, PARENTS, j - 1),
                             *ROW(npy_intp, VARIABLES, j - 1), *ROW(npy_bool, PRISMATIC, j - 1)};
        if (joint.parent < 0 || joint.parent >= j || joint.variable < 0 || joint.variable >= self->variables)
            return refuse("a joint");
        self->joints[j] = joint;
    }
    return true;
}

static bool read_bodies(Checker *self, PyArrayObject *arrays[]) {
    if (PyTuple_GET_SIZE(self->shapes) != self->body_count) return refuse("shapes");
    for (npy_intp b = 0; b < self->body_count; b++) {
        const Shape *shape = (Shape *)PyTuple_GET_ITEM(self->shapes, b);
        const npy_intp joint = *ROW(npy_intp, CARRIERS, b);
        if (!Py_IS_TYPE((PyObject *)shape, &ShapeType) || joint < 0 || joint >= self->joint_count)
            return refuse("a body");
        const double *m = ROW(double, HOMES, b);
        const Pose home = {{m[0], m[4], m[8]}, {m[1], m[5], m[9]}, {m[2], m[6], m[10]}, {m[3], m[7], m[11]}};
        self->bodies[b] = (Body){shape, joint, place_shape(shape, home)};
    }
    return true;
}

static bool read_pairs(Checker *self, PyArrayObject *arrays[]) {
    for (npy_intp p = 0; p < self->pair_count; p++) {
        const npy_intp a = ROW(npy_intp, PAIRS, p)[0], b = ROW(npy_intp, PAIRS, p)[1];
        if (a < 0 || b < 0 || a >= self->body_count || b >= self->body_count ||
            self->bodies[a].shape->kind == FLOOR)
            return refuse("a pair");
        self->pairs[p] = (BodyPair){{a, b}, *ROW(double, MARGINS, p)};
    }
    return true;
}

static bool read_layout(Checker *self, PyObject *skeleton, PyObject *layout) {
    PyArrayObject *arrays[FIELDS] = {NULL};
    bool valid = true;
    for (int i = 0; valid && i < FIELDS; i++) {
        const npy_intp rows = fields[i].as_long_as == i ? ANY : PyArray_DIM(arrays[fields[i].as_long_as], 0);
        valid = (arrays[i] = shaped_attribute(i < CARRIERS ? skeleton : layout, fields[i].name,
                                              fields[i].type, fields[i].dimensions,
                                              (npy_intp[]){rows, fields[i].columns, fields[i].columns})) &&
                (PyArray_DIM(arrays[i], 0) < INT32_MAX || refuse(fields[i].name));
    }
    if (valid) {
        self->joint_count = PyArray_DIM(arrays[PARENTS], 0) + 1;
        self->body_count = PyArray_DIM(arrays[CARRIERS], 0), self->pair_count = PyArray_DIM(arrays[PAIRS], 0);
        self->joints = PyMem_Calloc(self->joint_count, sizeof(Joint));
        self->bodies = PyMem_Calloc(self->body_count, sizeof(Body));
        self->pairs = PyMem_Calloc(self->pair_count, sizeof(BodyPair));
        self->groups = PyMem_Calloc(self->pair_count, sizeof(Group));
        valid = ((self->joints && self->bodies && self->pairs && self->groups) || PyErr_NoMemory()) &&
                read_joints(self, arrays) && read_bodies(self, arrays) && read_pairs(self, arrays);
    }
    if (valid) group_pairs(self);
    for (int i = 0; i < FIELDS; i++) Py_XDECREF(arrays[i]);
    return valid;
}

static PyObject *checker_new(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    static char *names[] = {"skeleton", "layout", "count", "shapes", "contact", "finest_sweep", NULL};
    PyObject *skeleton, *layout, *shapes;
    Checker *self = (Checker *)type->tp_alloc(type, 0);
    if (self &&
        !(PyArg_ParseTupleAndKeywords(args, keywords, "OOnOdd", names, &skeleton, &layout, &self->variables,
                                      &shapes, &self->contact, &self->finest_sweep) &&
          ((self->variables >= 0 && self->variables < INT32_MAX) || refuse("count")) &&
          (self->shapes = PySequence_Tuple(shapes)) && read_layout(self, skeleton, layout)))
        Py_CLEAR(self);
    return (PyObject *)self;
}

static void checker_free(Checker *self) {
    PyMem_Free(self->joints), PyMem_Free(self->bodies), PyMem_Free(self->pairs), PyMem_Free(self->groups);
    Py_XDECREF(self->shapes);
    Py_TYPE(self)->tp_free(self);
}

/* One block, which starts at `motions`. */
static bool open_query(const Checker *self, Query *query) {
    Pose *motions = PyMem_Malloc(self->joint_count * sizeof(Pose) + self->body_count * sizeof(Place) +
                                 self->pair_count * sizeof(Candidate) + self->variables * sizeof(double));
    if (!motions) return PyErr_NoMemory(), false;
    Place *places = (Place *)(motions + self->joint_count);
    Candidate *candidates = (Candidate *)(places + self->body_count);
    *query = (Query){self, motions, places, candidates, (double *)(candidates + self->pair_count)};
    motions[0] = IDENTITY;
    for (npy_intp b = 0; b < self->body_count; b++) places[b] = self->bodies[b].home;
    return true;
}

/* Fills in `found` for each row: the nearest pair if `distances` are wanted, and otherwise a pair that
 * touches, there or on the way to `ends`. False with an error set. */
static bool answer(const Checker *self, npy_intp rows, const double *q, const double *ends, npy_intp *found,
                   double *distances) {
    Query query;
    if (!open_query(self, &query)) return false;
    bool interrupted = false;
    for (npy_intp row = 0; row < rows && !interrupted;) {
        PyThreadState *state = ends || rows >= ROWS_AT_ONCE ? PyEval_SaveThread() : NULL;
        for (const npy_intp stop = Py_MIN(rows, row + ROWS_AT_ONCE); row < stop; row++) {
            const npy_intp at = row * self->variables;
            found[row] = distances ? nearest_pair(&query, q + at, &distances[row])
                         : ends    ? contact_on_the_way(&query, q + at, ends + at)
                                   : first_contact(&query, q + at);
        }
        if (state) PyEval_RestoreThread(state), interrupted = PyErr_CheckSignals() < 0;
    }
    PyMem_Free(query.motions);
    return !interrupted;
}

/* Whether it is a contiguous (n,) or (N, n) array of finite doubles. */
static bool is_plain(const Checker *self, PyObject *object) {
    PyArrayObject *q = (PyArrayObject *)object;
    if (!PyArray_Check(object) || PyArray_TYPE(q) != NPY_DOUBLE || !PyArray_ISCARRAY_RO(q)) return false;
    const int last = PyArray_NDIM(q) - 1;
    if (last < 0 || last > 1 || PyArray_DIM(q, last) != self->variables) return false;
    const double *values = PyArray_DATA(q);
    for (npy_intp i = PyArray_SIZE(q); i-- > 0;)
        if (!(fabs(values[i]) <= 1e12)) return false;
    return true;
}

static PyObject *ask(const Checker *self, PyObject *starts, PyObject *ends, bool measure) {
    PyArrayObject *q = (PyArrayObject *)starts;
    if (!is_plain(self, starts) ||
        (ends && !(is_plain(self, ends) && PyArray_SAMESHAPE(q, (PyArrayObject *)ends))))
        Py_RETURN_NONE;
    const double *values = PyArray_DATA(q), *others = ends ? PyArray_DATA((PyArrayObject *)ends) : NULL;
    if (PyArray_NDIM(q) == 1) {
        npy_intp pair;
        double distance;
        if (!answer(self, 1, values, others, &pair, measure ? &distance : NULL)) return NULL;
        return measure ? Py_BuildValue("nd", pair, distance) : PyLong_FromSsize_t(pair);
    }
    PyObject *pairs = PyArray_SimpleNew(1, PyArray_DIMS(q), NPY_INTP), *result = NULL;
    PyObject *distances = pairs && measure ? PyArray_SimpleNew(1, PyArray_DIMS(q), NPY_DOUBLE) : NULL;
    if (pairs && (distances || !measure) &&
        answer(self, PyArray_DIM(q, 0), values, others, PyArray_DATA((PyArrayObject *)pairs),
               measure ? PyArray_DATA((PyArrayObject *)distances) : NULL))
        result = measure ? PyTuple_Pack(2, pairs, distances) : Py_NewRef(pairs);
    Py_XDECREF(pairs), Py_XDECREF(distances);
    return result;
}

static PyObject *touching(PyObject *self, PyObject *q) { return ask((Checker *)self, q, NULL, false); }
static PyObject *nearest(PyObject *self, PyObject *q) { return ask((Checker *)self, q, NULL, true); }

static PyObject *touching_between(PyObject *self, PyObject *args) {
    PyObject *starts, *ends;
    return PyArg_ParseTuple(args, "OO", &starts, &ends) ? ask((Checker *)self, starts, ends, false) : NULL;
}

static PyMethodDef methods[] = {
    {"touching", touching, METH_O, NULL},
    {"nearest", nearest, METH_O, NULL},
    {"touching_between", touching_between, METH_VARARGS, NULL},
    {0},
};

PyTypeObject CheckerType = {
    PyVarObject_HEAD_INIT(NULL, 0) /* ends with its own comma */
        .tp_name = "kinematics_ros.kernel._native.Checker",
    .tp_doc = "Checker(skeleton, layout, count, shapes, contact, finest_sweep): see "
              "collision.reference.PythonChecker. "
              "The methods return None for anything but plain arrays of joint values.",
    .tp_basicsize = sizeof(Checker),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = checker_new,
    .tp_dealloc = (destructor)checker_free,
    .tp_methods = methods,
};
