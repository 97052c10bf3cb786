/* The function `track`, and the tracker for any processor. */
#include "paths.h"
#include "types.h"

#define LANES 2
#define TRACKER track_portable
#include "track.h"

static void run(const Paths *paths, bool portable) {
#ifdef HAS_AVX2_TRACKER
    if (!portable && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        track_avx2(paths);
        return;
    }
#endif
    (void)portable;
    track_portable(paths);
}

static PyObject *track(PyObject *module, PyObject *args) {
    (void)module;
    PyObject *first, *second, *points, *result = NULL;
    Py_complex gamma;
    Paths paths;
    int portable = false;
    if (!PyArg_ParseTuple(args, "OOODdddddi|p", &first, &second, &points, &gamma, &paths.error, &paths.leeway,
                          &paths.converged, &paths.contraction, &paths.shortest, &paths.steps, &portable))
        return NULL;
    PyArrayObject *roots = shaped(points, "roots", NPY_CDOUBLE, 2, (npy_intp[]){ANY, ANY});
    const npy_intp n = roots ? PyArray_DIM(roots, 1) : 0;
    const bool fits = roots && ((n > 1 && n <= MOST_UNKNOWNS) || refuse("roots"));
    PyArrayObject *start = fits ? DOUBLES(first, "start", n - 1, n, n) : NULL;
    PyArrayObject *target = start ? DOUBLES(second, "target", n - 1, n, n) : NULL;
    PyObject *ends = target ? PyArray_NewCopy(roots, NPY_CORDER) : NULL;
    PyObject *stops = ends ? PyArray_SimpleNew(1, PyArray_DIMS(roots), NPY_DOUBLE) : NULL;
    if (stops) {
        paths.size = (int)n, paths.count = PyArray_DIM(roots, 0);
        paths.start = PyArray_DATA(start), paths.target = PyArray_DATA(target);
        paths.roots = PyArray_DATA((PyArrayObject *)ends), paths.stops = PyArray_DATA((PyArrayObject *)stops);
        paths.gamma[0] = gamma.real, paths.gamma[1] = gamma.imag;
        Py_BEGIN_ALLOW_THREADS
        run(&paths, portable);
        Py_END_ALLOW_THREADS
        result = PyTuple_Pack(2, ends, stops);
    }
    PyObject *used[] = {(PyObject *)roots, (PyObject *)start, (PyObject *)target, ends, stops};
    for (size_t i = 0; i < sizeof used / sizeof *used; i++) Py_XDECREF(used[i]);
    return result;
}

PyMethodDef mechanism_functions[] = {
    {"track", track, METH_VARARGS,
     "track(start, target, roots, *care, portable=False): see mechanism.solving.homotopy."},
    {0},
};
