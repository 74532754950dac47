/* Sets of cells, as the decision diagrams of dpm/cells.py in a form that is quick to walk.
 *
 * The diagram of all cells is taken as a graph of questions, each with a branch for every answer
 * that some cell gives. A set is the part of that graph that its cells use. A node holds one branch,
 * the set that follows it, and the next branch of the same question that the set uses. That is a
 * zero-suppressed decision diagram (Minato 1993) whose variables are the branches.
 *
 * With `sg | pl` above `nom | acc`, the set `sg & acc ; pl` is
 *
 *     sg --next--> pl
 *     |down        |down
 *     acc          nom --next--> acc
 *
 * Equal sets are one node. The nodes of all cells come first, and have their branches' numbers.
 */
#ifndef DPM_SETS_H
#define DPM_SETS_H

#include "../core.h"

/* The node after the last question. Node 0 is the empty set. */
#define ANSWERED 1

/* `type` is that of the scheme which it stands for, or NONE. */
struct Branch { u32 level, value, type; };
/* `first` and `last` count among the cells of the node's question. `forks` has the `level_bit` of
 * each level on which the set takes several branches of one question. `user` is the first node that
 * was made with this one as the later of its `down` and `next`. */
struct SetNode { u32 branch, down, next, forks; u64 first, last; u32 user; };

static inline u32 level_bit(u32 level) { return 1u << level % 32; }

u32 make_node(Core *core, u32 branch, u32 down, u32 next);
/* A number for the keys of one piece of work, which no older key in `sets.recent` has. */
u32 new_task(Core *core);

static inline Set name_of(const Core *core, u32 number) {
    const struct SetNode *node = core->sets.nodes + number;
    u32 shift = core->sets.shift;
    return (u64)number << 2 * BOUND_BITS | node->first >> shift << BOUND_BITS | node->last >> shift;
}

static inline u32 level_of(const Core *core, u32 node) {
    return core->sets.branches[core->sets.nodes[node].branch].level;
}

static inline u64 key_of_nodes(enum question what, u32 one, u32 two, u32 three) {
    return (u64)what << 60 | (u64)one << 40 | (u64)two << 20 | three;
}

static inline u64 noted(Core *core, u64 key, u64 answer) {
    *recent(core, key) = (struct Pair){key, answer};
    return answer;
}

#endif
