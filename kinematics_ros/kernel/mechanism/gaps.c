/* The Gaps type: mechanism/structure/gaps.py's close_in_numpy. */
#include "types.h"

#define LANES 2
#include "../lanes.h"

typedef double Pose[4][4]; /* the last row is not used */

typedef struct {
    PyObject_HEAD
    PyObject *owner;
    npy_intp count, joints, closures, couplings;
    const npy_intp *parents, *variables, (*bodies)[2];
    const npy_bool *prismatic, (*held)[3][4];
    const double *units, *multipliers, *offsets, *signs, *gears;
    Pose *origins, (*frames)[2];
    double caution, stalled;
} Gaps;

/* The workspace of one call. Only the free variables have a column. */
typedef struct {
    int free, *column, *touched;
    Pose *poses, (*ends)[2]; /* of each body; and of each closure, its first frame and the second in it */
    double (*slopes)[12], *normal, *step;
} Work;

INLINE void multiply(Pose a, Pose b, Pose product) {
    FOR(i, 3) {
        FOR(j, 4) product[i][j] = a[i][0] * b[0][j] + a[i][1] * b[1][j] + a[i][2] * b[2][j];
        product[i][3] += a[i][3];
    }
}

/* One column of `pose`, as `frame` sees it. */
INLINE void column_in(Pose frame, Pose pose, int column, double seen[3]) {
    double v[3];
    FOR(i, 3) v[i] = pose[i][column] - (column == 3 ? frame[i][3] : 0);
    FOR(i, 3) seen[i] = frame[0][i] * v[0] + frame[1][i] * v[1] + frame[2][i] * v[2];
}

static void place_bodies(const Gaps *self, const double *q, Pose *poses) {
    FOR(i, 3)
        FOR(j, 4) poses[0][i][j] = i == j;
    vec values = all(0), c = values, s = values;
    FOR(j, self->joints) {
        const int lane = j % 2;
        if (!lane) { /* sines come in pairs */
            FOR(k, 2) {
                const int joint = j + k < self->joints ? j + k : j;
                values[k] = q[self->variables[joint]] * self->multipliers[joint] + self->offsets[joint];
            }
            cos_sin(values, &c, &s);
            if (any((mask)(magnitude(values) > 1e5))) /* the quick reduction is exact only so far */
                c = (vec){cos(values[0]), cos(values[1])}, s = (vec){sin(values[0]), sin(values[1])};
        }
        double(*pose)[4] = poses[j + 1];
        multiply(poses[self->parents[j]], self->origins[j], pose);
        FOR(i, 3) {
            const double x = pose[i][0], y = pose[i][1];
            if (self->prismatic[j])
                pose[i][3] += values[lane] * pose[i][2];
            else
                pose[i][0] = c[lane] * x + s[lane] * y, pose[i][1] = c[lane] * y - s[lane] * x;
        }
    }
}

static double gear_gap(const Gaps *self, int coupling, const double *q) {
    const double *gear = self->gears + coupling * (self->count + 1);
    double gap = gear[self->count];
    FOR(i, self->count) gap += gear[i] * q[i];
    return gap;
}

/* Returns the widest gap, and gives the sum of their squares. */
static double measure(const Gaps *self, const double *q, Work *work, double *squares) {
    double widest = 0;
    *squares = 0;
    place_bodies(self, q, work->poses);
    FOR(c, self->closures) {
        Pose second;
        multiply(work->poses[self->bodies[c][0]], self->frames[c][0], work->ends[c][0]);
        multiply(work->poses[self->bodies[c][1]], self->frames[c][1], second);
        FOR(j, 4) {
            double seen[3];
            column_in(work->ends[c][0], second, j, seen);
            FOR(i, 3) {
                const double gap = self->held[c][i][j] ? fabs(seen[i] - (i == j)) : 0;
                work->ends[c][1][i][j] = seen[i];
                widest = gap > widest ? gap : widest, *squares += gap * gap;
            }
        }
    }
    FOR(c, self->couplings) {
        const double gap = fabs(gear_gap(self, c, q));
        widest = gap > widest ? gap : widest, *squares += gap * gap;
    }
    return isfinite(*squares) ? widest : INFINITY;
}

/* Add to the normal equations these rows of gaps, with `count` columns of slopes. */
static void accumulate(Work *work, int count, int rows, const double *gaps) {
    FOR(a, count) {
        double *normal = work->normal + (size_t)work->touched[a] * work->free;
        FOR(r, rows) work->step[work->touched[a]] += work->slopes[a][r] * gaps[r];
        FOR(b, count) {
            if (work->touched[b] > work->touched[a]) continue;
            double sum = 0;
            FOR(r, rows) sum += work->slopes[a][r] * work->slopes[b][r];
            normal[work->touched[b]] += sum;
        }
    }
}

static void add_closure(const Gaps *self, int c, Work *work) {
    double(*relative)[4] = work->ends[c][1], gaps[12];
    int rows = 0, count = 0, row_of[12], column_of[12];
    FOR(i, 3)
        FOR(j, 4)
            if (self->held[c][i][j])
                row_of[rows] = i, column_of[rows] = j, gaps[rows++] = relative[i][j] - (i == j);
    FOR(joint, self->joints) {
        const npy_intp variable = self->variables[joint];
        const double sign = self->signs[c * self->joints + joint];
        if (!sign || work->column[variable] < 0) continue;
        const double factor = sign * self->multipliers[joint] * self->units[variable];
        double axis[3], point[3];
        column_in(work->ends[c][0], work->poses[joint + 1], 2, axis);
        column_in(work->ends[c][0], work->poses[joint + 1], 3, point);
        FOR(r, rows) {
            const int i = row_of[r], j = column_of[r], u = i == 2 ? 0 : i + 1, v = i ? i - 1 : 2;
            const double moves = j == 3;
            const double turned =
                axis[u] * (relative[v][j] - moves * point[v]) - axis[v] * (relative[u][j] - moves * point[u]);
            work->slopes[count][r] = factor * (self->prismatic[joint] ? moves * axis[i] : turned);
        }
        work->touched[count++] = work->column[variable];
    }
    accumulate(work, count, rows, gaps);
}

static void add_coupling(const Gaps *self, int c, const double *q, Work *work) {
    const double gap = gear_gap(self, c, q);
    int count = 0;
    FOR(i, self->count) {
        work->slopes[count][0] = self->gears[c * (self->count + 1) + i] * self->units[i];
        if (work->column[i] >= 0 && work->slopes[count][0]) work->touched[count++] = work->column[i];
    }
    accumulate(work, count, 1, &gap);
}

/* Solve by Cholesky's method, in place. The diagonal comes to hold its own reciprocals. */
static void solve_normal(Work *work, double ridge) {
    const size_t n = work->free;
    double *x = work->step;
    FOR(i, work->free) {
        double *row = work->normal + i * n, diagonal = row[i] + ridge;
        int first = 0; /* each loop has few of the variables, so most rows begin with zeros */
        while (first < i && !row[first]) first++;
        for (int j = first; j < i; j++) {
            const double *above = work->normal + j * n;
            double sum = row[j];
            for (int k = first; k < j; k++) sum -= row[k] * above[k];
            row[j] = sum * above[j];
            diagonal -= row[j] * row[j], x[i] -= row[j] * x[j];
        }
        row[i] = 1 / sqrt(diagonal > ridge ? diagonal : ridge);
        x[i] *= row[i];
    }
    for (int i = work->free - 1; i >= 0; i--) {
        x[i] *= work->normal[i * n + i];
        FOR(j, i) x[j] -= work->normal[i * n + j] * x[i];
    }
}

static double close_row(const Gaps *self, double *q, Work *work, double enough, double damping,
                        int iterations) {
    for (;;) {
        double squares, longest = 0;
        const double widest = measure(self, q, work, &squares);
        if (widest <= enough || !isfinite(widest) || iterations-- <= 0) return widest;
        memset(work->normal, 0, (size_t)work->free * work->free * sizeof(double));
        memset(work->step, 0, work->free * sizeof(double));
        FOR(c, self->closures) add_closure(self, c, work);
        FOR(c, self->couplings) add_coupling(self, c, q, work);
        solve_normal(work, damping + self->caution * squares);
        FOR(i, work->free) longest = fabs(work->step[i]) > longest ? fabs(work->step[i]) : longest;
        if (longest <= self->stalled) return widest;
        FOR(i, self->count)
            if (work->column[i] >= 0) q[i] -= work->step[work->column[i]] * self->units[i];
    }
}

/* Returns the one block that holds it all. */
static void *make_work(const Gaps *self, const npy_bool *free, Work *work) {
    const size_t n = self->count, columns = n + self->joints + 1,
                 poses = self->joints + 1 + 2 * self->closures;
    work->poses = PyMem_Malloc(poses * sizeof(Pose) + (12 * columns + n * n + n) * sizeof(double) +
                               (n + columns) * sizeof(int));
    if (!work->poses) return PyErr_NoMemory();
    work->ends = (Pose(*)[2])(work->poses + self->joints + 1);
    work->slopes = (double(*)[12])(work->poses + poses);
    work->normal = (double *)(work->slopes + columns);
    work->step = work->normal + n * n;
    work->column = (int *)(work->step + n);
    work->touched = work->column + n;
    work->free = 0;
    FOR(i, self->count) work->column[i] = free[i] ? work->free++ : -1;
    return work->poses;
}

static PyObject *close_rows(PyObject *object, PyObject *args) {
    const Gaps *self = (Gaps *)object;
    PyObject *rows, *flags, *result = NULL;
    double enough, damping;
    int iterations;
    if (!PyArg_ParseTuple(args, "OOddi", &rows, &flags, &enough, &damping, &iterations)) return NULL;
    PyArrayObject *start = DOUBLES(rows, "start", ANY, self->count);
    PyArrayObject *free = start ? shaped(flags, "free", NPY_BOOL, 1, &self->count) : NULL;
    PyObject *closed = free ? PyArray_SimpleNew(2, PyArray_DIMS(start), NPY_DOUBLE) : NULL;
    PyObject *outcome =
        closed ? PyArray_SimpleNew(2, ((npy_intp[]){PyArray_DIM(start, 0), 2}), NPY_DOUBLE) : NULL;
    Work work = {0};
    void *memory = outcome ? make_work(self, PyArray_DATA(free), &work) : NULL;
    for (npy_intp row = 0; memory && row < PyArray_DIM(start, 0); row++) {
        const double *from = (double *)PyArray_DATA(start) + row * self->count;
        double *q = (double *)PyArray_DATA((PyArrayObject *)closed) + row * self->count;
        double *out = (double *)PyArray_DATA((PyArrayObject *)outcome) + row * 2;
        memcpy(q, from, self->count * sizeof *q);
        out[0] = close_row(self, q, &work, enough, damping, iterations), out[1] = 0;
        FOR(i, self->count)
            if (q[i] != from[i]) out[1] = fmax(out[1], fabs(q[i] - from[i]) / self->units[i]);
    }
    if (memory) result = PyTuple_Pack(2, closed, outcome);
    PyMem_Free(memory);
    Py_XDECREF(start);
    Py_XDECREF(free);
    Py_XDECREF(closed);
    Py_XDECREF(outcome);
    return result;
}

static bool read_gaps(PyObject *source, Gaps *self) {
    npy_intp two = 2, three = 3, four = 4, width = ANY, *m = &self->joints, *c = &self->closures;
    self->count = self->joints = self->closures = self->couplings = ANY;
    const Field fields[] = {
        {"units", NPY_DOUBLE, 1, {&self->count}, &self->units},
        {"parents", NPY_INTP, 1, {m}, &self->parents},
        {"variables", NPY_INTP, 1, {m}, &self->variables},
        {"prismatic", NPY_BOOL, 1, {m}, &self->prismatic},
        {"multipliers", NPY_DOUBLE, 1, {m}, &self->multipliers},
        {"offsets", NPY_DOUBLE, 1, {m}, &self->offsets},
        {"origins", NPY_DOUBLE, 3, {m, &four, &four}, &self->origins},
        {"bodies", NPY_INTP, 2, {c, &two}, &self->bodies},
        {"frames", NPY_DOUBLE, 4, {c, &two, &four, &four}, &self->frames},
        {"held", NPY_BOOL, 3, {c, &three, &four}, &self->held},
        {"signs", NPY_DOUBLE, 2, {c, m}, &self->signs},
        {"gears", NPY_DOUBLE, 2, {&self->couplings, &width}, &self->gears},
    };
    if (!(self->owner = read_fields(source, fields, sizeof fields / sizeof *fields))) return false;
    FOR(j, self->joints)
        if (!indices_below(self->parents + j, 1, j + 1, "parents")) return false;
    return (width == self->count + 1 || refuse("gears")) &&
           indices_below(self->variables, self->joints, self->count, "variables") &&
           indices_below((const npy_intp *)self->bodies, 2 * self->closures, self->joints + 1, "bodies");
}

static PyObject *gaps_new(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    static char *names[] = {"gaps", "caution", "stalled", NULL};
    PyObject *source;
    Gaps *self = (Gaps *)type->tp_alloc(type, 0);
    if (self && !(PyArg_ParseTupleAndKeywords(args, keywords, "Odd", names, &source, &self->caution,
                                              &self->stalled) &&
                  read_gaps(source, self)))
        Py_CLEAR(self);
    return (PyObject *)self;
}

static void gaps_free(Gaps *self) {
    Py_XDECREF(self->owner);
    Py_TYPE(self)->tp_free(self);
}

static PyMethodDef methods[] = {{"close", close_rows, METH_VARARGS, NULL}, {0}};

PyTypeObject GapsType = {
    PyVarObject_HEAD_INIT(NULL, 0) /* ends with its own comma */
        .tp_name = "kinematics_ros.kernel._native.Gaps",
    .tp_doc = "Gaps(gaps, caution, stalled): see mechanism.structure.gaps.",
    .tp_basicsize = sizeof(Gaps),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = gaps_new,
    .tp_dealloc = (destructor)gaps_free,
    .tp_methods = methods,
};
