/* Arithmetic on LANES doubles at once, in the compiler's vector extension. */
#include <math.h>
#include <stdint.h>
#include <string.h>

#define INLINE static inline __attribute__((always_inline))
#define FOR(i, count) for (int i = 0; i < (count); i++)
#define UNROLLED(i, count) _Pragma("GCC unroll 16") FOR(i, count)

typedef double vec __attribute__((vector_size(8 * LANES), may_alias));
typedef int64_t mask __attribute__((vector_size(8 * LANES)));

#if LANES == 4
INLINE vec all(double x) { return (vec){x, x, x, x}; }
INLINE bool any(mask m) { return _mm256_movemask_pd((vec)m); }
INLINE vec pick(mask m, vec yes, vec no) { return _mm256_blendv_pd(no, yes, (vec)m); }
INLINE vec least(vec a, vec b) { return _mm256_min_pd(a, b); }
INLINE vec greatest(vec a, vec b) { return _mm256_max_pd(a, b); }
INLINE vec root(vec x) { return _mm256_sqrt_pd(x); }
#else
INLINE vec all(double x) { return (vec){x, x}; }
INLINE bool any(mask m) { return m[0] | m[1]; }
INLINE vec pick(mask m, vec yes, vec no) { return (vec)((m & (mask)yes) | (~m & (mask)no)); }
INLINE vec least(vec a, vec b) { return pick((mask)(a < b), a, b); }
INLINE vec greatest(vec a, vec b) { return pick((mask)(a > b), a, b); }
INLINE vec root(vec x) { return (vec){sqrt(x[0]), sqrt(x[1])}; }
#endif

INLINE mask sign_of(vec x) { return (mask)x & INT64_MIN; }
INLINE vec magnitude(vec x) { return (vec)((mask)x & INT64_MAX); }
INLINE vec clip(vec x, double lower, double upper) { return least(greatest(x, all(lower)), all(upper)); }

/* Adding this pushes the fraction out of a double, and leaves the integer in its lowest bits. */
static const double ROUNDER = 0x1.8p52;
INLINE vec rounded(vec x) { return (x + ROUNDER) - ROUNDER; }

/* Even and odd terms apart, which halves the chain of dependent operations. */
INLINE vec polynomial(vec x, const double *coefficients, int count) {
    vec sums[2] = {all(0), all(0)}, square = x * x;
    UNROLLED(i, 2) sums[(count - 1 - i) & 1] = all(coefficients[count - 1 - i]);
    UNROLLED(i, count - 2) {
        int k = count - 3 - i;
        sums[k & 1] = sums[k & 1] * square + coefficients[k];
    }
    return sums[0] + x * sums[1];
}

INLINE void cos_sin(vec angle, vec *cosine, vec *sine) {
    static const double SINE[] = {-1 / 6.0,        1 / 120.0,        -1 / 5040.0,         1 / 362880.0,
                                  -1 / 39916800.0, 1 / 6227020800.0, -1 / 1307674368000.0};
    static const double COSINE[] = {
        -1 / 2.0,       1 / 24.0,        -1 / 720.0,         1 / 40320.0,
        -1 / 3628800.0, 1 / 479001600.0, -1 / 87178291200.0, 1 / 20922789888000.0};
    vec shifted = angle * M_2_PI + ROUNDER, quarters = shifted - ROUNDER;
    /* pi / 2 in two parts, the first short enough for its multiples to be exact */
    vec x = (angle - quarters * 1.5707963267341256) - quarters * 6.077100506506192e-11, z = x * x;
    vec s = x + x * z * polynomial(z, SINE, 7), c = 1 + z * polynomial(z, COSINE, 8);
    typedef uint64_t bits __attribute__((vector_size(8 * LANES)));
    bits quadrant = (bits)shifted;
    mask odd = (mask)(-(quadrant & 1));
    *sine = (vec)((bits)pick(odd, c, s) ^ ((quadrant & 2) << 62));
    *cosine = (vec)((bits)pick(odd, s, c) ^ (((quadrant + 1) & 2) << 62));
}

INLINE vec angle_of(vec y, vec x) {
    /* A Chebyshev fit of (atan(t) / t - 1) / t^2 in t^2, up to t = tan(pi / 8); it is off by 3e-17. */
    static const double ATAN[] = {-0.3333333333333333,  0.19999999999995516,  -0.14285714284665682,
                                  0.11111111015187018,  -0.0909090457530649,  0.07692183125376892,
                                  -0.06664510525508936, 0.05858140904866328,  -0.050854078345894844,
                                  0.03923044778479309,  -0.019175404711104935};
    vec across = magnitude(x), up = magnitude(y), small = least(across, up), large = greatest(across, up);
    mask diagonal = (mask)(small > (M_SQRT2 - 1) * large);
    vec t = pick(diagonal, small - large, small) / pick(diagonal, small + large, large + 1e-300), z = t * t;
    vec angle = t + t * z * polynomial(z, ATAN, 11) + (vec)(diagonal & (mask)all(M_PI_4));
    angle = pick((mask)(up > across), M_PI_2 - angle, angle);
    angle = pick((mask)(x < 0), M_PI - angle, angle);
    return (vec)((mask)angle | sign_of(y));
}

INLINE mask first_lanes(int count) {
    mask lanes = {0};
    UNROLLED(lane, LANES) lanes[lane] = -(lane < count);
    return lanes;
}
