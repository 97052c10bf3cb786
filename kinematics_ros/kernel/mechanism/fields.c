/* Copy a Python object's arrays, checking that their shapes agree. */
#include "types.h"

#include <string.h>

PyObject *read_fields(PyObject *source, const Field *fields, int count) {
    PyObject *owner = PyList_New(0);
    for (const Field *field = fields; owner && field < fields + count; field++) {
        npy_intp shape[4];
        for (int i = 0; i < field->dimensions; i++) shape[i] = *field->shape[i];
        PyArrayObject *array = shaped_attribute(source, field->name, field->type, field->dimensions, shape);
        PyObject *copy = array ? PyArray_NewCopy(array, NPY_CORDER) : NULL;
        if (copy && PyList_Append(owner, copy) == 0) {
            void *data = PyArray_DATA((PyArrayObject *)copy);
            memcpy(field->destination, &data, sizeof data);
            for (int i = 0; i < field->dimensions; i++) *field->shape[i] = PyArray_DIM(array, i);
        } else {
            Py_CLEAR(owner);
        }
        Py_XDECREF(array);
        Py_XDECREF(copy);
    }
    return owner;
}

bool indices_below(const npy_intp *indices, npy_intp count, npy_intp end, const char *what) {
    for (npy_intp i = 0; i < count; i++)
        if (indices[i] < 0 || indices[i] >= end) return refuse(what);
    return true;
}
