/* Take arrays from Python, checking their shapes. */
#include "binding.h"

bool refuse(const char *what) {
    PyErr_Format(PyExc_ValueError, "%s has the wrong shape, or a value out of range", what);
    return false;
}

PyArrayObject *shaped(PyObject *object, const char *what, int type, int dimensions, const npy_intp *shape) {
    PyArrayObject *array = (PyArrayObject *)PyArray_FROM_OTF(object, type, NPY_ARRAY_IN_ARRAY);
    if (!array) return NULL;
    bool fits = PyArray_NDIM(array) == dimensions;
    for (int i = 0; fits && i < dimensions; i++) fits = shape[i] == ANY || shape[i] == PyArray_DIM(array, i);
    if (fits) return array;
    Py_DECREF(array);
    refuse(what);
    return NULL;
}

PyArrayObject *shaped_attribute(PyObject *owner, const char *name, int type, int dimensions,
                                const npy_intp *shape) {
    PyObject *value = PyObject_GetAttrString(owner, name);
    PyArrayObject *array = value ? shaped(value, name, type, dimensions, shape) : NULL;
    Py_XDECREF(value);
    return array;
}
