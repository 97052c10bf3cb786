/* The Forward type: model/forward.py's tip_pose, for chains of any length. */
#include "../binding.h"

#define LANES 2
#include "../lanes.h"

typedef struct {
    double direction[3], point[3], multiplier;
    npy_intp variable;
    bool prismatic;
} Screw;

typedef struct {
    PyObject_HEAD
    npy_intp joints, count;
    Screw *screws;
    double home[4][4];
} Forward;

static bool read_screws(PyObject *source, Forward *self) {
    static const char *names[] = {"variables", "prismatic", "multipliers", "directions", "points", "home"};
    static const int types[] = {NPY_INTP, NPY_BOOL, NPY_DOUBLE, NPY_DOUBLE, NPY_DOUBLE, NPY_DOUBLE};
    PyArrayObject *parts[6] = {NULL};
    npy_intp shape[] = {ANY, 3};
    bool valid = true;
    for (int i = 0; valid && i < 6; i++) {
        valid = (parts[i] = shaped_attribute(source, names[i], types[i], i < 3 ? 1 : 2,
                                             i < 5 ? shape : (npy_intp[]){4, 4}));
        if (valid) shape[0] = self->joints = PyArray_DIM(parts[0], 0);
    }
    if (valid) valid = (self->screws = PyMem_Calloc(self->joints + 1, sizeof(Screw))) || PyErr_NoMemory();
    if (valid) memcpy(self->home, PyArray_DATA(parts[5]), sizeof self->home);
    for (npy_intp j = 0; valid && j < self->joints; j++) {
        Screw *screw = &self->screws[j];
        screw->variable = *(npy_intp *)PyArray_GETPTR1(parts[0], j);
        screw->prismatic = *(npy_bool *)PyArray_GETPTR1(parts[1], j);
        screw->multiplier = *(double *)PyArray_GETPTR1(parts[2], j);
        memcpy(screw->direction, PyArray_GETPTR2(parts[3], j, 0), sizeof screw->direction);
        memcpy(screw->point, PyArray_GETPTR2(parts[4], j, 0), sizeof screw->point);
        valid = (screw->variable >= 0 && screw->variable < self->count) ||
                PyErr_Format(PyExc_ValueError, "a joint's variable is out of range");
    }
    for (int i = 0; i < 6; i++) Py_XDECREF(parts[i]);
    return valid;
}

static PyObject *forward_new(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    static char *names[] = {"screws", "count", NULL};
    PyObject *screws;
    Py_ssize_t count;
    if (!PyArg_ParseTupleAndKeywords(args, keywords, "On", names, &screws, &count)) return NULL;
    Forward *self = (Forward *)type->tp_alloc(type, 0);
    if (self) self->count = count;
    if (self && !read_screws(screws, self)) Py_CLEAR(self);
    return (PyObject *)self;
}

static void forward_free(Forward *self) {
    PyMem_Free(self->screws);
    Py_TYPE(self)->tp_free(self);
}

/* Move a pose by one joint, two columns at a time, by Rodrigues' formula. */
INLINE void apply(const Screw *screw, double value, double c, double s, vec rows[3][2]) {
    const double *w = screw->direction;
    if (screw->prismatic) {
        UNROLLED(i, 3) rows[i][1] += (vec){0, value * w[i]};
        return;
    }
    UNROLLED(half, 2) {
        vec pivot[3], x[3];
        UNROLLED(i, 3) pivot[i] = (vec){0, half ? screw->point[i] : 0}, x[i] = rows[i][half] - pivot[i];
        const vec along = (1 - c) * (w[0] * x[0] + w[1] * x[1] + w[2] * x[2]);
        UNROLLED(i, 3)
            rows[i][half] = pivot[i] + c * x[i] +
                            s * (w[(i + 1) % 3] * x[(i + 2) % 3] - w[(i + 2) % 3] * x[(i + 1) % 3]) +
                            along * w[i];
    }
}

/* Apply the joints to the home pose from the tip inwards, taking their sines in pairs. */
static void tip_pose(const Forward *self, const double *q, double pose[4][4]) {
    vec rows[4][2];
    memcpy(rows, self->home, sizeof rows);
    for (npy_intp j = self->joints - 1; j >= 0; j -= 2) {
        const Screw *outer = &self->screws[j], *inner = j ? outer - 1 : outer;
        vec values = {q[outer->variable] * outer->multiplier, q[inner->variable] * inner->multiplier}, c, s;
        cos_sin(values, &c, &s);
        if (any((mask)(magnitude(values) > 1e5))) /* the quick reduction is exact only so far */
            c = (vec){cos(values[0]), cos(values[1])}, s = (vec){sin(values[0]), sin(values[1])};
        apply(outer, values[0], c[0], s[0], rows);
        if (j) apply(inner, values[1], c[1], s[1], rows);
    }
    memcpy(pose, rows, sizeof rows);
}

/* None for anything but a contiguous array of finite doubles: Python converts it, or says what is wrong. */
static PyObject *poses(PyObject *object, PyObject *argument) {
    const Forward *self = (Forward *)object;
    PyArrayObject *q = (PyArrayObject *)argument;
    if (!PyArray_Check(argument) || PyArray_TYPE(q) != NPY_DOUBLE || !PyArray_ISCARRAY_RO(q)) Py_RETURN_NONE;
    const int stacked = PyArray_NDIM(q) - 1;
    if (stacked < 0 || stacked > 1 || PyArray_DIM(q, stacked) != self->count) Py_RETURN_NONE;
    npy_intp shape[] = {stacked ? PyArray_DIM(q, 0) : 1, 4, 4};
    const double *values = PyArray_DATA(q);
    for (npy_intp i = 0; i < shape[0] * self->count; i++)
        if (!isfinite(values[i])) Py_RETURN_NONE;
    PyObject *result = PyArray_SimpleNew(2 + stacked, shape + !stacked, NPY_DOUBLE);
    if (!result) return NULL;
    double (*out)[4][4] = PyArray_DATA((PyArrayObject *)result);
    for (npy_intp row = 0; row < shape[0]; row++) tip_pose(self, values + row * self->count, out[row]);
    return result;
}

static PyMethodDef methods[] = {{"poses", poses, METH_O, NULL}, {0}};

PyTypeObject ForwardType = {
    PyVarObject_HEAD_INIT(NULL, 0) /* ends with its own comma */
        .tp_name = "kinematics_ros.kernel._native.Forward",
    .tp_doc = "Forward(screws, count): see model.forward.tip_pose.",
    .tp_basicsize = sizeof(Forward),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = forward_new,
    .tp_dealloc = (destructor)forward_free,
    .tp_methods = methods,
};
