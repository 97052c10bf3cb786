/* The Shape type: a collision.geometry.Geometry, made ready for the collision checks. */
#include "shape.h"

enum { MOST_VERTICES = 1 << 26 };
#define LARGEST 1e12 /* metres: products of two lengths must fit single precision */

static bool moderate(const double *values, npy_intp count, double least) {
    for (npy_intp i = 0; i < count; i++)
        if (!(values[i] >= least && values[i] <= LARGEST)) return refuse("a length");
    return true;
}

static void *copy_of(PyArrayObject *array) {
    void *copy = malloc(PyArray_NBYTES(array) + 1);
    return copy ? memcpy(copy, PyArray_DATA(array), PyArray_NBYTES(array)) : PyErr_NoMemory();
}

static bool read_mesh(Shape *self, PyArrayObject *vertices, PyArrayObject *triangles) {
    const npy_intp vertex_count = PyArray_DIM(vertices, 0), count = PyArray_DIM(triangles, 0);
    if (!count || count > MOST_VERTICES || vertex_count > MOST_VERTICES) return refuse("triangles");
    if (!(self->vertices = copy_of(vertices)) || !(self->triangles = copy_of(triangles))) return false;
    for (npy_intp i = 0; i < 3 * count; i++) {
        const int32_t corner = self->triangles[i / 3][i % 3];
        if (corner < 0 || corner >= vertex_count) return refuse("triangles");
    }
    if (!moderate(PyArray_DATA(vertices), 3 * vertex_count, -LARGEST)) return false;
    bool built;
    Py_BEGIN_ALLOW_THREADS
    built = build_tree(self, vertex_count, count);
    Py_END_ALLOW_THREADS
    return built || PyErr_NoMemory();
}

static bool read_primitive(Shape *self, PyArrayObject *half) {
    memcpy(&self->half, PyArray_DATA(half), sizeof self->half);
    const Vector reach = self->kind == FLOOR ? (Vector){1e30, 1e30, 1e30} : self->half;
    self->box = (Box){times(-1, reach), reach};
    return moderate(PyArray_DATA(half), 3, 0);
}

static PyObject *shape_new(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    static char *names[] = {"kind", "half", "radius", "vertices", "triangles", "probes", NULL};
    int kind;
    double radius;
    PyObject *given[4];
    if (!PyArg_ParseTupleAndKeywords(args, keywords, "iOdOOO", names, &kind, &given[0], &radius, &given[1],
                                     &given[2], &given[3]))
        return NULL;
    PyArrayObject *half = NULL, *vertices = NULL, *triangles = NULL, *probes = NULL;
    Shape *self = NULL;
    if (((kind >= 0 && kind < KINDS) || refuse("kind")) && moderate(&radius, 1, 0) &&
        (half = DOUBLES(given[0], "half", 3)) && (vertices = DOUBLES(given[1], "vertices", ANY, 3)) &&
        (triangles = shaped(given[2], "triangles", NPY_INT32, 2, (npy_intp[]){ANY, 3})) &&
        (probes = DOUBLES(given[3], "probes", ANY, PROBES, 3)) && (self = (Shape *)type->tp_alloc(type, 0))) {
        self->kind = kind, self->radius = kind == MESH ? 0 : radius, self->pieces = PyArray_DIM(probes, 0);
        if (!(self->probes = copy_of(probes)) ||
            !(kind == MESH ? read_mesh(self, vertices, triangles) : read_primitive(self, half)))
            Py_CLEAR(self);
    }
    Py_XDECREF(half), Py_XDECREF(vertices), Py_XDECREF(triangles), Py_XDECREF(probes);
    return (PyObject *)self;
}

static void shape_free(Shape *self) {
    for (int32_t i = 0; i < self->node_count; i++) free(self->nodes[i].corners);
    free(self->nodes), free(self->triangles), free(self->vertices), free(self->probes);
    Py_TYPE(self)->tp_free(self);
}

PyTypeObject ShapeType = {
    PyVarObject_HEAD_INIT(NULL, 0) /* ends with its own comma */
        .tp_name = "kinematics_ros.kernel._native.Shape",
    .tp_doc = "Shape(kind, half, radius, vertices, triangles, probes): see collision.geometry.Geometry.",
    .tp_basicsize = sizeof(Shape),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = shape_new,
    .tp_dealloc = (destructor)shape_free,
};
