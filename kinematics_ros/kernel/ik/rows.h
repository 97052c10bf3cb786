/* ik/solving/rows.py: configurations on their way to being solutions, a lane each. */

typedef struct {
    vec cost;    /* how far it misses the target */
    vec weakest; /* the strength of the Jacobian's weakest direction; 1 where that was not in question */
    vec excess;  /* how far the worst joint is outside its limits */
    vec tag;     /* 1 where it is claimed as a root; or the number of its family; or 0 */
    mask within; /* it meets the tolerances */
    vec q[];
} Pack;

typedef struct {
    int count, n;
    vec *memory;
} Rows;

#define PACK_SIZE(n) (sizeof(Pack) / sizeof(vec) + (n))
#define DECLARE_ROWS(name, n_)                                                                               \
    vec name##_memory[MAX_ROWS / LANES * PACK_SIZE(n_)];                                                     \
    Rows name = {0, n_, name##_memory}

INLINE Pack *pack_of(const Rows *rows, int row) {
    return (Pack *)(rows->memory + (unsigned)row / LANES * PACK_SIZE(rows->n));
}
#define AT(rows, row, field) (pack_of(rows, row)->field[(unsigned)(row) % LANES])

/* Visit the packs that hold the rows from `first` on. `lanes` marks those rows. */
#define FOR_PACKS(rows, first, pack, lanes)                                                                  \
    mask lanes __attribute__((unused));                                                                      \
    Pack *pack __attribute__((unused));                                                                      \
    for (int row_ = (first) / LANES * LANES; pack = pack_of(rows, row_),                                     \
             lanes = first_lanes((rows)->count - row_) & ~first_lanes((first)-row_), row_ < (rows)->count;   \
         row_ += LANES)

INLINE int count_lanes(mask lanes) {
    int count = 0;
    UNROLLED(lane, LANES) count -= lanes[lane];
    return count;
}

/* Rows past MAX_ROWS are dropped. */
INLINE void append(Rows *rows, const vec *q, mask wanted, vec tag, vec weakest) {
    FOR(lane, LANES) {
        if (!wanted[lane] || rows->count == MAX_ROWS) continue;
        const int row = rows->count++;
        if (row % LANES == 0) { /* whole vectors, so that no lane holds garbage */
            Pack *pack = pack_of(rows, row);
            pack->cost = all(INFINITY), pack->excess = all(0), pack->within = (mask){0};
            pack->tag = tag, pack->weakest = weakest;
            FOR(v, rows->n) pack->q[v] = q[v];
            if (!lane && !any(~wanted)) {
                rows->count += LANES - 1;
                return;
            }
        }
        AT(rows, row, tag) = tag[lane], AT(rows, row, weakest) = weakest[lane];
        FOR(v, rows->n) AT(rows, row, q[v]) = q[v][lane];
    }
}

static void append_one(Rows *rows, const double *values, double tag) {
    vec q[MAX_JOINTS];
    FOR(v, rows->n) q[v] = all(values[v]);
    append(rows, q, first_lanes(1), all(tag), all(1));
}

static void read_row(const Rows *rows, int row, double *values) {
    FOR(v, rows->n) values[v] = AT(rows, row, q[v]);
}

static void move_row(Rows *rows, int from, int to) {
    FOR(k, (int)PACK_SIZE(rows->n))
        memmove((double *)((vec *)pack_of(rows, to) + k) + to % LANES,
                (double *)((vec *)pack_of(rows, from) + k) + from % LANES, sizeof(double));
}

static void keep_rows(Rows *rows, const bool *keep) {
    int kept = 0;
    FOR(row, rows->count)
        if (keep[row]) move_row(rows, row, kept++);
    rows->count = kept;
}

/* Arm.difference, for one variable. */
INLINE double short_way(const Arm *arm, int v, double change) {
    return change - ((change * arm->per_period[v] + HALF_TURN_BIAS + ROUNDER) - ROUNDER) * arm->periods[v];
}

INLINE bool are_close(const Arm *arm, const Rows *rows, int a, int b, double radius) {
    for (int v = arm->count - 1; v >= 0; v--)
        if (!(fabs(short_way(arm, v, AT(rows, a, q[v]) - AT(rows, b, q[v]))) <= radius * arm->units[v]))
            return false;
    return true;
}
