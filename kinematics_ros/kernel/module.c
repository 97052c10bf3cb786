/* The extension module, and the choice of engine for this processor. */
#define IMPORTS_NUMPY
#include "binding.h"

const Engine *fastest_engine(void) {
#ifdef HAS_AVX2_ENGINE
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return &avx2_engine;
#endif
    return &portable_engine;
}

const Engine *engine_named(const char *name) {
    const Engine *engines[] = {fastest_engine(), &portable_engine};
    for (int i = 0; i < 2; i++)
        if (!strcmp(name, engines[i]->name)) return engines[i];
    PyErr_Format(PyExc_ValueError, "this processor has no engine named '%s'", name);
    return NULL;
}

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "kinematics_ros.kernel._native",
                                 .m_size = -1};

PyMODINIT_FUNC PyInit__native(void) {
    import_array();
    PyObject *module = PyModule_Create(&definition);
    if (module && (PyModule_AddType(module, &ExecutorType) < 0 ||
                   PyModule_AddType(module, &RoutineType) < 0 || PyModule_AddType(module, &ForwardType) < 0 ||
                   PyModule_AddStringConstant(module, "ENGINE", fastest_engine()->name) < 0))
        Py_CLEAR(module);
    return module;
}
