/* The choice of engine for this processor. */
#include "types.h"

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
