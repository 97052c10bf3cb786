/* What the solver's Python types share. */
#ifndef KINEMATICS_IK_TYPES_H
#define KINEMATICS_IK_TYPES_H

#include "../binding.h"
#include "plan.h"

/* Each copies and checks a Python object, and returns false with an error set. */
bool read_program(PyObject *source, Program *program);
bool read_plan(PyObject *source, PyObject *objective, PyObject *tolerances, Plan *plan);
bool read_effort(PyObject *source, Effort *effort);
bool solves_arm(const Program *program, int n, int forks);
void free_program(Program *program);

const Engine *fastest_engine(void);
const Engine *engine_named(const char *name);

PyObject *run_program(const Engine *engine, const Program *program, PyObject *rows);

typedef struct {
    PyObject_HEAD
    Program program;
} Routine;

extern PyTypeObject ExecutorType, RoutineType;

#endif
