/* What a Checker is asked. collision/reference.py does the same without the shortcuts. */
#include "checker.h"

enum { MOST_HALVINGS = 40, MOST_STRETCHES = 1 << 17 }; /* a motion still in doubt after these collides */

typedef struct {
    const double *start, *end;
    int stretches;
} Motion;

Place place_shape(const Shape *shape, Pose pose) {
    const Pose spread = {
        absolute(pose.x), absolute(pose.y), absolute(pose.z), {shape->radius, shape->radius, shape->radius}};
    const Vector centre = placed(&pose, centre_of(shape->box)), half = placed(&spread, half_of(shape->box));
    return (Place){pose, {minus(centre, half), plus(centre, half)}};
}

/* By Rodrigues' formula. */
static Pose joint_motion(const Joint *joint, double value) {
    const Vector w = joint->direction;
    Pose motion = IDENTITY;
    if (joint->prismatic) return motion.origin = times(value, w), motion;
    const double c = cos(value);
    const Vector s = times(sin(value), w), v = times(1 - c, w);
    motion.x = plus(times(w.x, v), (Vector){c, s.z, -s.y});
    motion.y = plus(times(w.y, v), (Vector){-s.z, c, s.x});
    motion.z = plus(times(w.z, v), (Vector){s.y, -s.x, c});
    motion.origin = minus(joint->point, rotated(&motion, joint->point));
    return motion;
}

static void move_bodies(const Query *query, const double *q) {
    const Checker *checker = query->checker;
    for (npy_intp j = 1; j < checker->joint_count; j++) {
        const Joint *joint = &checker->joints[j];
        const Pose motion = joint_motion(joint, joint->multiplier * q[joint->variable]);
        query->motions[j] = composed(&query->motions[joint->parent], &motion);
    }
    for (npy_intp b = 0; b < checker->body_count; b++) {
        const Body *body = &checker->bodies[b];
        if (body->joint)
            query->places[b] =
                place_shape(body->shape, composed(&query->motions[body->joint], &body->home.pose));
    }
}

static inline const Box *box_of(const Query *query, const BodyPair *pair, int side) {
    return &query->places[pair->bodies[side]].box;
}

static inline const Shape *shape_of(const Query *query, const BodyPair *pair, int side) {
    return query->checker->bodies[pair->bodies[side]].shape;
}

static inline Pose first_from_second(const Query *query, const BodyPair *pair) {
    return between(&query->places[pair->bodies[0]].pose, &query->places[pair->bodies[1]].pose);
}

static double pair_distance(const Query *query, const BodyPair *pair, double limit, double enough) {
    const Pose pose = first_from_second(query, pair);
    return distance_between(shape_of(query, pair, 0), shape_of(query, pair, 1), &pose, limit, enough);
}

static inline bool nearer_than(const Query *query, const BodyPair *pair, double distance) {
    return widest_gap(box_of(query, pair, 0), box_of(query, pair, 1)) < distance &&
           pair_distance(query, pair, distance, nextafter(distance, 0)) < distance;
}

npy_intp first_contact(const Query *query, const double *q) {
    const Checker *checker = query->checker;
    move_bodies(query, q);
    for (npy_intp g = 0; g < checker->group_count;) {
        const Group *group = &checker->groups[g++];
        if (widest_gap(&query->places[group->body].box, &group->box) > 0)
            g = group->next;
        else
            for (npy_intp p = group->first_pair; p < group->end_pair; p++)
                if (nearer_than(query, &checker->pairs[p], checker->pairs[p].margin + checker->contact))
                    return p;
    }
    return NO_PAIR;
}

/* Restore a heap that has the least bound on top. */
static void sift_down(Candidate *heap, npy_intp count, npy_intp at) {
    const Candidate sinking = heap[at];
    for (npy_intp child; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && heap[child + 1].bound < heap[child].bound;
        if (!(heap[child].bound < sinking.bound)) break;
        heap[at] = heap[child];
    }
    heap[at] = sinking;
}

/* The pair with the least bound goes from its boxes to its convex bounds, and then to its exact distance. */
npy_intp nearest_pair(const Query *query, const double *q, double *distance) {
    const Checker *checker = query->checker;
    Candidate *heap = query->candidates;
    npy_intp count = checker->pair_count, nearest = NO_PAIR;
    double least = INFINITY;
    move_bodies(query, q);
    for (npy_intp p = 0; p < count; p++) {
        const BodyPair *pair = &checker->pairs[p];
        heap[p] = (Candidate){box_distance(box_of(query, pair, 0), box_of(query, pair, 1)), p, false};
    }
    for (npy_intp at = count / 2; at-- > 0;) sift_down(heap, count, at);
    while (count && heap->bound < least && least >= checker->contact) {
        const BodyPair *pair = &checker->pairs[heap->pair];
        if (heap->refined) {
            const double found = pair_distance(query, pair, least, nextafter(checker->contact, 0));
            if (found < least) least = found, nearest = heap->pair;
            *heap = heap[--count];
        } else {
            const Pose pose = first_from_second(query, pair);
            heap->bound = distance_at_least(shape_of(query, pair, 0), shape_of(query, pair, 1), &pose, least);
            heap->refined = true;
        }
        sift_down(heap, count, 0);
    }
    *distance = least < checker->contact ? 0 : least;
    return nearest;
}

/* How far one of the pair can move against the other, over the whole of `end - start` to either side. Turn
 * the joints between them one by one, from the base outwards: each finds the body as far from its axis as
 * now. */
static double sweep_of(const Query *query, const BodyPair *pair, const double *start, const double *end) {
    const Checker *checker = query->checker;
    npy_intp joints[] = {checker->bodies[pair->bodies[0]].joint, checker->bodies[pair->bodies[1]].joint};
    double sweep = 0;
    while (joints[0] != joints[1]) {
        const int side = joints[1] > joints[0];
        const Joint *joint = &checker->joints[joints[side]];
        double lever = 1;
        if (!joint->prismatic) {
            const Pose *motion = &query->motions[joints[side]];
            const Box box = *box_of(query, pair, side);
            const Vector offset = minus(centre_of(box), placed(motion, joint->point));
            lever = length(cross(rotated(motion, joint->direction), offset)) + length(half_of(box));
        }
        sweep += lever * fabs(joint->multiplier * (end[joint->variable] - start[joint->variable]));
        joints[side] = joint->parent;
    }
    return sweep;
}

/* A pair that is farther apart in the middle of a stretch than it can move within it is clear all along. The
 * first `count` candidates are still in doubt; those that stay so move to the front, for the two halves. */
static npy_intp search_stretch(const Query *query, Motion *way, double middle, int halvings, npy_intp count) {
    const Checker *checker = query->checker;
    const double reach = ldexp(1, -halvings), *start = way->start, *end = way->end;
    const bool last = halvings == MOST_HALVINGS || ++way->stretches >= MOST_STRETCHES;
    for (npy_intp i = 0; i < checker->variables; i++) query->q[i] = start[i] + middle * (end[i] - start[i]);
    move_bodies(query, query->q);
    npy_intp doubtful = 0, swept_body = -1; /* against all that stands still, a body has one sweep */
    double sweep = 0;
    for (npy_intp i = 0; i < count; i++) {
        const Candidate candidate = query->candidates[i];
        const BodyPair *pair = &checker->pairs[candidate.pair];
        const double touching = pair->margin + checker->contact;
        const npy_intp body = checker->bodies[pair->bodies[1]].joint ? -1 : pair->bodies[0];
        if (body < 0 || body != swept_body) sweep = reach * sweep_of(query, pair, start, end);
        swept_body = body;
        if (!nearer_than(query, pair, touching + sweep)) continue;
        if (last || sweep < checker->finest_sweep || nearer_than(query, pair, touching))
            return candidate.pair;
        query->candidates[i] = query->candidates[doubtful], query->candidates[doubtful++] = candidate;
    }
    if (!doubtful) return NO_PAIR;
    const npy_intp found = search_stretch(query, way, middle - reach / 2, halvings + 1, doubtful);
    return found != NO_PAIR ? found : search_stretch(query, way, middle + reach / 2, halvings + 1, doubtful);
}

npy_intp contact_on_the_way(const Query *query, const double *start, const double *end) {
    for (npy_intp p = 0; p < query->checker->pair_count; p++) query->candidates[p].pair = p;
    return search_stretch(query, &(Motion){start, end, 0}, 0.5, 1, query->checker->pair_count);
}
