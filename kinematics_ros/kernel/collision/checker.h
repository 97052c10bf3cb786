/* Bodies on moving joints, and the pairs of them to check. See collision/layout.py. */
#ifndef KINEMATICS_CHECKER_H
#define KINEMATICS_CHECKER_H

#include "shape.h"

enum { NO_PAIR = -1 };

/* Joint 0 stands for the base, and every other one comes after its parent. */
typedef struct {
    Vector direction, point;
    double multiplier;
    npy_intp parent, variable;
    bool prismatic;
} Joint;

typedef struct {
    Pose pose;
    Box box;
} Place;

typedef struct {
    const Shape *shape;
    npy_intp joint;
    Place home;
} Body;

typedef struct {
    int32_t bodies[2];
    double margin; /* they touch at this distance */
} BodyPair;

/* Consecutive pairs, none of which touches unless `body` reaches into `box`. A large group holds no pairs of
 * its own, and its two halves follow it. */
typedef struct {
    Box box;
    int32_t body, first_pair, end_pair;
    int32_t next; /* the group after its halves */
} Group;

typedef struct {
    PyObject_HEAD
    npy_intp variables, joint_count, body_count, pair_count, group_count;
    Joint *joints;
    Body *bodies;
    BodyPair *pairs;
    Group *groups;    /* room for one to each pair */
    PyObject *shapes; /* a tuple, which keeps them alive */
    double contact, finest_sweep;
} Checker;

typedef struct {
    double bound;
    int32_t pair;
    bool refined;
} Candidate;

/* What one call writes to, so that threads can share a Checker. */
typedef struct {
    const Checker *checker;
    Pose *motions;         /* of each joint's child, from where it stands at q = 0 */
    Place *places;         /* of each body */
    Candidate *candidates; /* room for each pair */
    double *q;
} Query;

Place place_shape(const Shape *shape, Pose pose);

/* Fills in the groups. */
void group_pairs(Checker *checker);

/* Each returns the index of a pair, or NO_PAIR, and needs no GIL. */
npy_intp first_contact(const Query *query, const double *q);
npy_intp nearest_pair(const Query *query, const double *q, double *distance);
npy_intp contact_on_the_way(const Query *query, const double *start, const double *end);

#endif
