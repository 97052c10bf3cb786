/* What the files that speak to Python share. */
#ifndef KINEMATICS_BINDING_H
#define KINEMATICS_BINDING_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#define NPY_NO_DEPRECATED_API NPY_1_7_API_VERSION
#define PY_ARRAY_UNIQUE_SYMBOL kinematics_numpy_api
#ifndef IMPORTS_NUMPY
#define NO_IMPORT_ARRAY
#endif
#include <numpy/arrayobject.h>

#include <stdbool.h>

enum { ANY = -1 };

/* Sets a ValueError, and returns false. */
bool refuse(const char *what);

/* A contiguous array of this type and shape, where ANY fits every length; or NULL with an error set. */
PyArrayObject *shaped(PyObject *object, const char *what, int type, int dimensions, const npy_intp *shape);
#define DOUBLES(object, what, ...)                                                                           \
    shaped(object, what, NPY_DOUBLE, sizeof((npy_intp[]){__VA_ARGS__}) / sizeof(npy_intp),                   \
           (npy_intp[]){__VA_ARGS__})

/* Like `shaped`, for an attribute. */
PyArrayObject *shaped_attribute(PyObject *owner, const char *name, int type, int dimensions,
                                const npy_intp *shape);

#endif
