/* The operations on sets of cells. sets.h describes their nodes. */
#include "sets.h"

typedef struct SetNode SetNode;

/* The table's entries are nodes, with more bits of their hash above, so that few need be read. */
static inline u64 hash_of(u32 branch, u32 down, u32 next) {
    u64 key = key_of_nodes(0, branch, down, next);
    return (key ^ key >> 29) * 0x9E3779B97F4A7C15u;
}

static inline u32 check_of(u64 hash) { return (u32)(hash >> 20) / MAX_SETS * MAX_SETS; }

static inline bool holds(const SetNode *node, u32 branch, u32 down, u32 next) {
    return node->branch == branch && node->down == down && node->next == next;
}

static void double_table(Sets *sets) {
    memset(sets->table, 0, sets->table_size * sizeof(u32));
    sets->table_size *= 2;
    for (u32 n = sets->branch_count; n < sets->count; n++) {
        const SetNode *node = sets->nodes + n;
        if (sets->nodes[Py_MAX(node->down, node->next)].user == n) continue;
        u64 hash = hash_of(node->branch, node->down, node->next);
        u32 at = (u32)(hash >> 20);
        while (sets->table[at &= sets->table_size - 1]) at++;
        sets->table[at] = check_of(hash) | n;
    }
}

static u32 add_node(Core *core, u32 branch, u32 down, u32 next) {
    Sets *sets = &core->sets;
    SetNode *nodes = sets->nodes;
    if (sets->count == MAX_SETS) {
        core->spent = SIZE_MAX / 2;
        give_up(core);
    }
    u32 forks = nodes[down].forks;
    if (next) forks |= nodes[next].forks | level_bit(sets->branches[branch].level);
    u64 before = nodes[branch].first, last = next ? nodes[next].last : before + nodes[down].last;
    nodes[sets->count] = (SetNode){branch, down, next, forks, before + nodes[down].first, last, 0};
    core->spent += sizeof(SetNode) + 2 * sizeof(u32);
    return sets->count++;
}

u32 make_node(Core *core, u32 branch, u32 down, u32 next) {
    Sets *sets = &core->sets;
    SetNode *nodes = sets->nodes;
    if (!down) return next;
    if (holds(nodes + branch, branch, down, next)) return branch;
    /* Most nodes are the only user of one that was just made, and so stay out of the table. */
    u32 *user = &nodes[Py_MAX(down, next)].user;
    if (!*user) return *user = add_node(core, branch, down, next);
    if (holds(nodes + *user, branch, down, next)) return *user;
    u64 hash = hash_of(branch, down, next);
    u32 at = (u32)(hash >> 20), check = check_of(hash);
    for (u32 entry; (entry = sets->table[at &= sets->table_size - 1]); at++)
        if ((entry ^ check) < MAX_SETS && holds(nodes + (entry ^ check), branch, down, next)) return entry ^ check;
    u32 made = add_node(core, branch, down, next);
    sets->table[at] = check | made;
    if (2 * ++sets->table_count > sets->table_size) double_table(sets);
    return made;
}

static void forget_recent(Sets *sets) {
    memset(sets->recent, 0, sizeof(struct Pair) << RECENT_BITS);
    sets->task = 0;
}

u32 new_task(Core *core) {
    if (core->sets.task == MAX_SETS - 1) forget_recent(&core->sets);
    return ++core->sets.task;
}

void forget_sets(Core *core) {
    Sets *sets = &core->sets;
    /* At first all is zeros, and pages that nothing writes to cost nothing. */
    if (sets->table_size) {
        memset(sets->table, 0, sets->table_size * sizeof(u32));
        forget_recent(sets);
    } else {
        sets->table_size = 1024;
    }
    sets->count = sets->branch_count;
    sets->table_count = 0;
    for (u32 n = 0; n < sets->count; n++) sets->nodes[n].user = 0;
    core->unlisted.cells = name_of(core, sets->all);
}

/* ---- Meet, join and difference. Both nodes are of one question. ---- */

typedef u32 Operation(Core *core, u32 one, u32 other);

/* Many branches lead to one node, so without the notes the work would follow the cells. */
static inline u32 once(Core *core, enum question what, Operation *operation, u32 one, u32 other) {
    const SetNode *nodes = core->sets.nodes;
    if (nodes[one].first == nodes[one].last || nodes[other].first == nodes[other].last)
        return operation(core, one, other);
    u64 key = key_of_nodes(what, one, other, 0);
    const struct Pair *known = recent(core, key);
    if (known->key == key) return set_number(known->value);
    return set_number(noted(core, key, name_of(core, operation(core, one, other))));
}

static u32 meet_nodes(Core *core, u32 one, u32 other) {
    const SetNode *nodes = core->sets.nodes;
    u32 whole = core->sets.branch_count;
    for (;;) {
        if (!one || !other || one == other) return one == other ? one : 0;
        if (nodes[one].last < nodes[other].first || nodes[other].last < nodes[one].first) return 0;
        u32 mine = nodes[one].branch, theirs = nodes[other].branch;
        if (other < whole && mine >= theirs) return one;
        if (one < whole && theirs >= mine) return other;
        if (mine == theirs) break;
        if (mine < theirs) one = nodes[one].next;
        else other = nodes[other].next;
    }
    const SetNode *mine = nodes + one, *theirs = nodes + other;
    u32 down = theirs->down < whole && theirs->down == nodes[mine->branch].down
                   ? mine->down
                   : once(core, MEET, meet_nodes, mine->down, theirs->down);
    u32 next = mine->next && theirs->next ? meet_nodes(core, mine->next, theirs->next) : 0;
    if (down == mine->down && next == mine->next) return one;
    if (down == theirs->down && next == theirs->next) return other;
    return make_node(core, mine->branch, down, next);
}

static u32 join_nodes(Core *core, u32 one, u32 other) {
    if (!one || !other || one == other) return one ? one : other;
    const SetNode *mine = core->sets.nodes + one, *theirs = core->sets.nodes + other;
    if (theirs->branch < mine->branch) return join_nodes(core, other, one);
    if (one < core->sets.branch_count) return one;
    if (mine->branch < theirs->branch)
        return make_node(core, mine->branch, mine->down, join_nodes(core, mine->next, other));
    u32 down = once(core, JOIN, join_nodes, mine->down, theirs->down);
    return make_node(core, mine->branch, down, join_nodes(core, mine->next, theirs->next));
}

static u32 minus_nodes(Core *core, u32 one, u32 other) {
    const SetNode *nodes = core->sets.nodes, *mine = nodes + one;
    while (one && other && nodes[other].branch < mine->branch) other = nodes[other].next;
    if (!one || !other || one == other) return one == other ? 0 : one;
    u32 down = mine->down;
    if (nodes[other].branch == mine->branch) down = once(core, MINUS, minus_nodes, down, nodes[other].down);
    return make_node(core, mine->branch, down, minus_nodes(core, mine->next, other));
}

Set meet_anew(Core *core, Set one, Set other) {
    u32 both = meet_nodes(core, set_number(one), set_number(other));
    return noted(core, question(MEET, one, other, 0), name_of(core, both));
}

/* Only a failed search is worth a note, since the first success ends them all. */
static bool nodes_overlap(Core *core, u32 one, u32 other) {
    const SetNode *nodes = core->sets.nodes;
    bool forking = nodes[one].forks && nodes[other].forks;
    u64 key = key_of_nodes(OVERLAP, one, other, 0);
    if (forking && recent(core, key)->key == key) return recent(core, key)->value;
    while (one && other) {
        const SetNode *mine = nodes + one, *theirs = nodes + other;
        if (mine->last < theirs->first || theirs->last < mine->first) break;
        if (mine->first == theirs->first) return true;
        if (mine->branch == theirs->branch && nodes_overlap(core, mine->down, theirs->down)) return true;
        if (mine->branch <= theirs->branch) one = mine->next;
        if (theirs->branch <= mine->branch) other = theirs->next;
    }
    return forking && noted(core, key, false);
}

bool overlap_anew(Core *core, Set one, Set other) {
    return noted(core, question(OVERLAP, one, other, 0), nodes_overlap(core, set_number(one), set_number(other)));
}

Set join(Core *core, Set one, Set other) {
    if (!one || !other || one == other) return one | other;
    u64 key = question(JOIN, one, other, 0);
    if (recent(core, key)->key == key) return recent(core, key)->value;
    return noted(core, key, name_of(core, join_nodes(core, set_number(one), set_number(other))));
}

Set minus(Core *core, Set one, Set other) {
    return name_of(core, minus_nodes(core, set_number(one), set_number(other)));
}

/* ---- Single cells ---- */

u64 first_cell(const Core *core, Set set) { return core->sets.nodes[set_number(set)].first; }
u64 last_cell(const Core *core, Set set) { return core->sets.nodes[set_number(set)].last; }

static u32 first_path(Core *core, u32 node) {
    const SetNode *own = core->sets.nodes + node;
    return own->first == own->last ? node : make_node(core, own->branch, first_path(core, own->down), 0);
}

Set first_alone(Core *core, Set set) { return name_of(core, first_path(core, set_number(set))); }

bool may_fork(const Core *core, Set set, u32 level) {
    return core->sets.nodes[set_number(set)].forks & level_bit(level);
}

bool has_first_of(const Core *core, Set set, Set other) {
    const SetNode *nodes = core->sets.nodes;
    u32 node = set_number(set);
    for (u32 path = set_number(other); node && nodes[node].first != nodes[path].first; path = nodes[path].down) {
        while (node && nodes[node].branch != nodes[path].branch) node = nodes[node].next;
        node = nodes[node].down;
    }
    return node != 0;
}

void add_types_of_first(Core *core, Set set, Names *names) {
    const SetNode *nodes = core->sets.nodes;
    for (u32 path = set_number(set); path > ANSWERED; path = nodes[path].down) {
        u32 type = core->sets.branches[nodes[path].branch].type;
        if (type != NONE) insert_name(core, names, type);
    }
}

/* ---- The cells that have some types ---- */

/* The branches that the types ask for, from the highest level down, and then one of level 0. */
typedef struct { struct Branch wanted[MAX_NAMES + 1]; u32 task; } Filter;

/* Gives the cells that have the types which are no branches. */
static Set make_filter(Core *core, Filter *filter, Set cells, const Names *names, u32 skipped) {
    u32 count = 0, at;
    for (u32 n = 0; n < names->count; n++) {
        const Type *type = &core->scheme.types[names->at[n]];
        if (n != skipped && !type->level) cells = meet(core, cells, set_of(core, type->mask));
        if (n == skipped || !type->level) continue;
        for (at = count++; at && filter->wanted[at - 1].level < type->level; at--)
            filter->wanted[at] = filter->wanted[at - 1];
        filter->wanted[at] = (struct Branch){type->level, type->value, names->at[n]};
    }
    filter->wanted[count] = (struct Branch){0, 0, NONE};
    filter->task = new_task(core);
    return cells;
}

/* The node of a question that has the value, or 0. */
static inline u32 answering(const Core *core, u32 node, u32 value) {
    const SetNode *nodes = core->sets.nodes;
    while (node && core->sets.branches[nodes[node].branch].value != value) node = nodes[node].next;
    return node;
}

static u32 filtered(Core *core, u32 node, const struct Branch *wanted, u32 task) {
    if (!node || !wanted->level) return node;
    const SetNode *nodes = core->sets.nodes;
    u32 level = level_of(core, node);
    /* A level is passed over where its partition does not apply. */
    if (level < wanted->level) return 0;
    if (level == wanted->level) {
        node = answering(core, node, wanted->value);
        return make_node(core, nodes[node].branch, filtered(core, nodes[node].down, wanted + 1, task), 0);
    }
    u64 key = key_of_nodes(FILTERED, node, 0, task);
    if (recent(core, key)->key == key) return (u32)recent(core, key)->value;
    u32 down = filtered(core, nodes[node].down, wanted, task);
    u32 next = filtered(core, nodes[node].next, wanted, task);
    return (u32)noted(core, key, make_node(core, nodes[node].branch, down, next));
}

Set having(Core *core, Set cells, const Names *names) {
    if (!names->count) return cells;
    Filter filter;
    cells = make_filter(core, &filter, cells, names, NONE);
    return name_of(core, filtered(core, set_number(cells), filter.wanted, filter.task));
}

static bool escapes(Core *core, u32 node, u32 bound, const struct Branch *wanted, u32 task) {
    if (!node || node == bound) return false;
    if (!bound && !wanted->level) return true;
    const SetNode *nodes = core->sets.nodes;
    u32 level = level_of(core, node);
    if (level < wanted->level) return false;
    bool chosen = level == wanted->level;
    u64 key = key_of_nodes(EXCEEDS, node, bound, task);
    if (chosen) node = answering(core, node, wanted++->value);
    else if (recent(core, key)->key == key) return false;
    for (; node; node = chosen ? 0 : nodes[node].next) {
        while (bound && nodes[bound].branch < nodes[node].branch) bound = nodes[bound].next;
        u32 below = nodes[bound].branch == nodes[node].branch ? nodes[bound].down : 0;
        if (escapes(core, nodes[node].down, below, wanted, task)) return true;
    }
    return !chosen && noted(core, key, false);
}

bool exceeds(Core *core, Set cells, const Names *names, u32 skipped, Set bound) {
    Filter filter;
    cells = make_filter(core, &filter, cells, names, skipped);
    return escapes(core, set_number(cells), set_number(bound), filter.wanted, filter.task);
}
