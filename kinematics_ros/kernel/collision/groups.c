/* Group the pairs of one body with those that stand still, so that one test of boxes rules out many. */
#include "checker.h"

enum { MOST_IN_A_GROUP = 6 };

static const Box EVERYWHERE = {{-INFINITY, -INFINITY, -INFINITY}, {INFINITY, INFINITY, INFINITY}};

static bool second_stands_still(const Checker *checker, int32_t pair) {
    return !checker->bodies[checker->pairs[pair].bodies[1]].joint;
}

static Box where_it_is_touched(const Checker *checker, const BodyPair *pair) {
    const Box box = checker->bodies[pair->bodies[1]].home.box;
    const double reach = pair->margin + checker->contact;
    return (Box){minus(box.low, (Vector){reach, reach, reach}),
                 plus(box.high, (Vector){reach, reach, reach})};
}

/* Halving makes small boxes because the scene lists obstacles that stand together one after another. */
static Box add_group(Checker *checker, int32_t first, int32_t end, bool still) {
    Group *group = &checker->groups[checker->group_count++];
    *group = (Group){still ? EMPTY_BOX : EVERYWHERE, checker->pairs[first].bodies[0], first, end, 0};
    if (still && end - first > MOST_IN_A_GROUP) {
        const int32_t middle = first + (end - first) / 2;
        group->box = add_group(checker, first, middle, true);
        group->box = joined(group->box, add_group(checker, middle, end, true));
        group->end_pair = first;
    }
    for (int32_t p = first; still && p < group->end_pair; p++)
        group->box = joined(group->box, where_it_is_touched(checker, &checker->pairs[p]));
    group->next = checker->group_count;
    return group->box;
}

void group_pairs(Checker *checker) {
    for (int32_t first = 0, end = 0; first < checker->pair_count; first = end) {
        const bool still = second_stands_still(checker, first);
        do end++;
        while (end < checker->pair_count && second_stands_still(checker, end) == still &&
               (!still || checker->pairs[end].bodies[0] == checker->pairs[first].bodies[0]));
        add_group(checker, first, end, still);
    }
}
