/* The Routine type: one Program on its own, called like Program.run. */
#include "types.h"

PyObject *run_program(const Engine *engine, const Program *program, PyObject *rows) {
    PyArrayObject *inputs = DOUBLES(rows, "inputs", ANY, program->inputs);
    if (!inputs) return NULL;
    npy_intp shape[] = {PyArray_DIM(inputs, 0), program->output_count};
    PyObject *outputs = PyArray_SimpleNew(2, shape, NPY_DOUBLE);
    if (outputs) engine->run(program, shape[0], PyArray_DATA(inputs), PyArray_DATA((PyArrayObject *)outputs));
    Py_DECREF(inputs);
    return outputs;
}

static PyObject *routine_new(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    static char *names[] = {"program", NULL};
    PyObject *program;
    if (!PyArg_ParseTupleAndKeywords(args, keywords, "O", names, &program)) return NULL;
    Routine *self = (Routine *)type->tp_alloc(type, 0);
    if (self && !read_program(program, &self->program)) Py_CLEAR(self);
    return (PyObject *)self;
}

static void routine_free(Routine *self) {
    free_program(&self->program);
    Py_TYPE(self)->tp_free(self);
}

static PyObject *run(PyObject *self, PyObject *rows) {
    return run_program(fastest_engine(), &((Routine *)self)->program, rows);
}

static PyMethodDef methods[] = {{"run", run, METH_O, NULL}, {0}};

PyTypeObject RoutineType = {
    PyVarObject_HEAD_INIT(NULL, 0) /* ends with its own comma */
        .tp_name = "kinematics_ros.kernel._native.Routine",
    .tp_doc = "Routine(program): see ik.program.Program.",
    .tp_basicsize = sizeof(Routine),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = routine_new,
    .tp_dealloc = (destructor)routine_free,
    .tp_methods = methods,
};
