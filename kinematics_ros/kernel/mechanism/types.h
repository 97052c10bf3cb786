/* What the module takes from this folder. */
#ifndef KINEMATICS_MECHANISM_TYPES_H
#define KINEMATICS_MECHANISM_TYPES_H

#include "../binding.h"

extern PyTypeObject GapsType, LegType;
extern PyMethodDef mechanism_functions[];

/* One array attribute that a type keeps a checked copy of. A length that is ANY is stored as it is read. */
typedef struct {
    const char *name;
    int type, dimensions;
    npy_intp *shape[4];
    void *destination; /* of the pointer to the copy */
} Field;

/* Returns a list that owns the copies, or NULL with an error set. */
PyObject *read_fields(PyObject *source, const Field *fields, int count);

/* Whether each index is from 0 up to below `end`; if not, an error is set. */
bool indices_below(const npy_intp *indices, npy_intp count, npy_intp end, const char *what);

#endif
