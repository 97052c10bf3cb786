/* The extension module. Each folder here serves the Python package of its name. */
#define IMPORTS_NUMPY
#include "ik/types.h"
#include "mechanism/types.h"

extern PyTypeObject CheckerType, ShapeType, ForwardType;

static PyTypeObject *const types[] = {
    &ForwardType, &ShapeType, &CheckerType, &ExecutorType, &RoutineType, &GapsType, &LegType,
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "kinematics_ros.kernel._native",
                                 .m_size = -1, .m_methods = mechanism_functions};

PyMODINIT_FUNC PyInit__native(void) {
    import_array();
    PyObject *module = PyModule_Create(&definition);
    for (size_t i = 0; module && i < sizeof types / sizeof *types; i++)
        if (PyModule_AddType(module, types[i]) < 0) Py_CLEAR(module);
    if (module && PyModule_AddStringConstant(module, "ENGINE", fastest_engine()->name) < 0) Py_CLEAR(module);
    return module;
}
