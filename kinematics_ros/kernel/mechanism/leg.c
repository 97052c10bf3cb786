/* The Leg type: mechanism/solving/legs.py's extend_in_numpy. It calls the same chain and solver. */
#include "types.h"

#include <math.h>
#include <string.h>

typedef struct {
    PyObject_HEAD
    PyObject *owner, *place, *solve, *positions_name, *complete_name;
    npy_intp input_count, count, key_count, given_count, least_width;
    const npy_intp *inputs, *columns;
    const npy_bool *given;
    const double *keys, *periods;
    double agreement, same;
} Leg;

static PyObject *gathered(const double *state, const npy_intp *columns, npy_intp count) {
    PyObject *array = PyArray_SimpleNew(1, &count, NPY_DOUBLE);
    for (npy_intp i = 0; array && i < count; i++)
        ((double *)PyArray_DATA((PyArrayObject *)array))[i] = state[columns[i]];
    return array;
}

/* Whether the first `count` keys of two solutions are within `near` of each other. */
static bool alike(const Leg *self, const double *a, const double *b, npy_intp count, double near) {
    for (npy_intp key = 0; key < count; key++) {
        double apart = 0;
        for (npy_intp i = 0; i < self->count; i++) apart += self->keys[key * self->count + i] * (a[i] - b[i]);
        if (fabs(apart) > near && !(self->periods[key] && fabs(remainder(apart, self->periods[key])) <= near))
            return false;
    }
    return true;
}

/* The solver's solutions for one state that agree with its given joints, each mode once, as bytes. */
static PyObject *modes_for(const Leg *self, const double *state, PyObject *limited, bool *complete) {
    PyObject *inputs = gathered(state, self->inputs, self->input_count);
    PyObject *seed = inputs ? gathered(state, self->columns, self->count) : NULL;
    PyObject *target = seed ? PyObject_CallOneArg(self->place, inputs) : NULL;
    PyObject *result =
        target ? PyObject_Vectorcall(self->solve, (PyObject *[]){target, seed, limited}, 3, NULL) : NULL;
    PyObject *claim = result ? PyObject_GetAttr(result, self->complete_name) : NULL;
    *complete &= claim == Py_True;
    PyObject *positions = claim ? PyObject_GetAttr(result, self->positions_name) : NULL;
    PyArrayObject *found = positions ? DOUBLES(positions, "positions", ANY, self->count) : NULL;
    PyObject *modes = found ? PyByteArray_FromStringAndSize(NULL, PyArray_NBYTES(found)) : NULL;
    if (modes) {
        double *kept = (double *)(void *)PyByteArray_AS_STRING(modes);
        npy_intp count = 0;
        for (npy_intp row = 0; row < PyArray_DIM(found, 0); row++) {
            const double *solution = (double *)PyArray_DATA(found) + row * self->count;
            bool fresh = alike(self, solution, PyArray_DATA((PyArrayObject *)seed), self->given_count,
                               self->agreement);
            for (npy_intp other = 0; fresh && other < count; other++)
                fresh = !alike(self, solution, kept + other * self->count, self->key_count, self->same);
            if (fresh) memcpy(kept + count++ * self->count, solution, self->count * sizeof *kept);
        }
        if (PyByteArray_Resize(modes, count * self->count * sizeof *kept) < 0) Py_CLEAR(modes);
    }
    PyObject *used[] = {inputs, seed, target, result, claim, positions, (PyObject *)found};
    for (size_t i = 0; i < sizeof used / sizeof *used; i++) Py_XDECREF(used[i]);
    return modes;
}

static bool same_request(const Leg *self, const double *a, const double *b) {
    for (npy_intp i = 0; i < self->input_count; i++)
        if (a[self->inputs[i]] != b[self->inputs[i]]) return false;
    for (npy_intp i = 0; i < self->count; i++)
        if (a[self->columns[i]] != b[self->columns[i]]) return false;
    return true;
}

/* A list of each state's modes. States that differ only in other legs share one call of the solver. */
static PyObject *modes_for_all(const Leg *self, const double *states, npy_intp rows, npy_intp width,
                               PyObject *limited, bool *complete) {
    PyObject *all = PyList_New(rows);
    for (npy_intp row = 0; all && row < rows; row++) {
        npy_intp twin = row - 1;
        while (twin >= 0 && !same_request(self, states + twin * width, states + row * width)) twin--;
        PyObject *modes = twin < 0 ? modes_for(self, states + row * width, limited, complete)
                                   : Py_NewRef(PyList_GET_ITEM(all, twin));
        if (modes)
            PyList_SET_ITEM(all, row, modes);
        else
            Py_CLEAR(all);
    }
    return all;
}

static npy_intp mode_count(const Leg *self, PyObject *all, npy_intp row) {
    return PyByteArray_GET_SIZE(PyList_GET_ITEM(all, row)) / (self->count * (npy_intp)sizeof(double));
}

static PyObject *extend(PyObject *object, PyObject *args) {
    const Leg *self = (Leg *)object;
    PyObject *argument, *limited;
    if (!PyArg_UnpackTuple(args, "extend", 2, 2, &argument, &limited)) return NULL;
    PyArrayObject *array = DOUBLES(argument, "states", ANY, ANY);
    if (!array) return NULL;
    const npy_intp rows = PyArray_DIM(array, 0), width = PyArray_DIM(array, 1);
    const double *states = PyArray_DATA(array);
    bool complete = true;
    PyObject *all = width >= self->least_width || refuse("states")
                        ? modes_for_all(self, states, rows, width, limited, &complete)
                        : NULL;
    npy_intp shape[] = {0, width};
    for (npy_intp row = 0; all && row < rows; row++) shape[0] += mode_count(self, all, row);
    PyObject *extended = all ? PyArray_SimpleNew(2, shape, NPY_DOUBLE) : NULL;
    double *out = extended ? PyArray_DATA((PyArrayObject *)extended) : NULL;
    for (npy_intp row = 0; extended && row < rows; row++) {
        const double *modes = (double *)(void *)PyByteArray_AS_STRING(PyList_GET_ITEM(all, row));
        for (npy_intp mode = 0; mode < mode_count(self, all, row); mode++, out += width) {
            memcpy(out, states + row * width, width * sizeof *out);
            for (npy_intp i = 0; i < self->count; i++)
                if (!self->given[i]) out[self->columns[i]] = modes[mode * self->count + i];
        }
    }
    Py_XDECREF(all);
    Py_DECREF(array);
    return extended ? Py_BuildValue("NO", extended, complete ? Py_True : Py_False) : NULL;
}

static bool read_leg(PyObject *source, Leg *self) {
    self->input_count = self->count = self->key_count = ANY;
    const Field fields[] = {
        {"inputs", NPY_INTP, 1, {&self->input_count}, &self->inputs},
        {"columns", NPY_INTP, 1, {&self->count}, &self->columns},
        {"given", NPY_BOOL, 1, {&self->count}, &self->given},
        {"keys", NPY_DOUBLE, 2, {&self->key_count, &self->count}, &self->keys},
        {"periods", NPY_DOUBLE, 1, {&self->key_count}, &self->periods},
    };
    if (!(self->owner = read_fields(source, fields, sizeof fields / sizeof *fields))) return false;
    for (npy_intp i = 0; i < self->count; i++) self->given_count += self->given[i] != 0;
    return ((self->count > 0 && self->given_count <= self->key_count) || refuse("keys")) &&
           indices_below(self->inputs, self->input_count, self->least_width, "inputs") &&
           indices_below(self->columns, self->count, self->least_width, "columns") &&
           (self->place = PyObject_GetAttrString(source, "place")) &&
           (self->solve = PyObject_GetAttrString(source, "solve")) &&
           (self->positions_name = PyUnicode_InternFromString("positions")) &&
           (self->complete_name = PyUnicode_InternFromString("complete"));
}

static PyObject *leg_new(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    static char *names[] = {"leg", "width", "agreement", "same", NULL};
    PyObject *source;
    Leg *self = (Leg *)type->tp_alloc(type, 0);
    if (self && !(PyArg_ParseTupleAndKeywords(args, keywords, "Ondd", names, &source, &self->least_width,
                                              &self->agreement, &self->same) &&
                  read_leg(source, self)))
        Py_CLEAR(self);
    return (PyObject *)self;
}

static void leg_free(Leg *self) {
    Py_XDECREF(self->owner);
    Py_XDECREF(self->place);
    Py_XDECREF(self->solve);
    Py_XDECREF(self->positions_name);
    Py_XDECREF(self->complete_name);
    Py_TYPE(self)->tp_free(self);
}

static PyMethodDef methods[] = {{"extend", extend, METH_VARARGS, NULL}, {0}};

PyTypeObject LegType = {
    PyVarObject_HEAD_INIT(NULL, 0) /* ends with its own comma */
        .tp_name = "kinematics_ros.kernel._native.Leg",
    .tp_doc = "Leg(leg, width, agreement, same): see mechanism.solving.legs.",
    .tp_basicsize = sizeof(Leg),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = leg_new,
    .tp_dealloc = (destructor)leg_free,
    .tp_methods = methods,
};
