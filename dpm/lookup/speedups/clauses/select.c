/* Selecting solved clauses by root, and spelling them, as `Patterns.generate` does. */
#include "conditions.h"

/* A bit for each clause that holds one of some cells, and which words of those bits are not 0. */
struct Holding { u32 count, *filled, bits[]; };

static const struct Holding *holding(Core *core, Set cells) {
    u64 key = question(FOR_SOURCE, cells, 0, 0), *known = map_find(&core->answers, key);
    if (known) return (const struct Holding *)(uintptr_t)*known;
    const Tables *tables = tables_of(core);
    u32 words = (tables->clause_count + 31) / 32;
    struct Holding *found = remembered(core, sizeof *found + 2 * words * sizeof(u32));
    const Solved *solved = solved_of(core);
    for (u32 set = 0; set < tables->cells.count; set++) {
        if (!overlap(core, cells_at(core, set), cells)) continue;
        for (u32 n = solved->last_with[set]; n--; n = solved->before[n]) found->bits[n / 32] |= 1u << n % 32;
    }
    found->filled = found->bits + words;
    for (u32 word = 0; word < words; word++)
        if (found->bits[word]) found->filled[found->count++] = word;
    map_put(core, &core->answers, key, (uintptr_t)found);
    return found;
}

const u32 *clauses_holding(Core *core, Set cells) { return holding(core, cells)->bits; }

static inline const struct Holding *holding_of(Core *core, Entry *entry) {
    return entry->note ? entry->note : (entry->note = holding(core, entry->cells));
}

/* Adds a find, with only its rank, for each wanted clause that wins for the root, and in one of
 * `entries` if they are given. */
static void select_among(Core *core, Root root, const struct Holding *wanted, Entries *entries) {
    const Tables *tables = tables_of(core);
    if (root.length > MAX_SLOTS || tables->first_row[root.length] == NONE) return;
    Numbers rows[MAX_SLOTS];
    u32 start = 0, stop = NONE;
    for (u32 i = 0; i < root.length; i++) {
        u32 number = tables->first_row[root.length] + i * tables->letters + root.at[i];
        rows[i] = row(tables->by_root, number);
        start = Py_MAX(start, rows[i].at[0]);
        stop = Py_MIN(stop, rows[i].at[0] + rows[i].size - 1);
    }
    for (const u32 *word = wanted->filled; word < wanted->filled + wanted->count; word++) {
        if (*word < start || *word >= stop) continue;
        u32 bits = entries ? 0 : wanted->bits[*word];
        for (u32 i = 0; entries && i < entries->count; i++)
            bits |= holding_of(core, &entries->at[i])->bits[*word] & wanted->bits[*word];
        for (u32 i = 0; bits && i < root.length; i++) bits &= rows[i].at[1 + *word - rows[i].at[0]];
        EACH_BIT(bit, bits) {
            u32 number = 32 * *word + (u32)bit;
            if (holds(tables, clause_at(tables, number)->condition, root)) add_find(core)->rank = number;
        }
    }
}

void select_for_entry(Core *core, Root root, Entry *entry) {
    select_among(core, root, holding_of(core, entry), NULL);
}

/* Adds a find, without its texts, for each clause that wins for the root in some of the cells. */
void select_clauses(Core *core, Root root, Set cells, Entries *entries) {
    Find *find = core->finds + core->find_count;
    if (entries && entries->count == 1 && cells == core->unlisted.cells)
        select_for_entry(core, root, entries->at);
    else select_among(core, root, holding(core, cells), entries);
    for (; find < core->finds + core->find_count; find++) {
        Set held = meet(core, cells_at(core, clause_at(tables_of(core), find->rank)->cells), cells);
        *find = (Find){root, entries, NO_TEXT, NO_TEXT, held, find->rank};
    }
}

/* For each slot and letter, which of a piece's first 63 cases allow it. Bit 63 is all the rest. */
static const u64 *cases_by_letter(Core *core, u32 number) {
    if (solved_of(core)->cases[number]) return solved_of(core)->cases[number];
    const Tables *tables = tables_of(core);
    Numbers piece = row(tables->pieces, number);
    u64 *cases = kept(core, MAX_SLOTS * tables->letters * sizeof(u64));
    memset(cases, 0xFF, MAX_SLOTS * tables->letters * sizeof(u64));
    for (u32 n = 0, at = BUCKETS + 2; n < 63 && at < piece.size; n++, at += 2) {
        Numbers tests = row(tables->conditions, piece.at[at + 1]);
        for (const u32 *test = tests.at; test < tests.at + tests.size; test += 3)
            EACH_BIT(letter, test[0] ? banned_by(test) : 0)
                if (letter < tables->letters)
                    cases[(test[0] - 1) * tables->letters + letter] &= ~((u64)1 << n);
    }
    return solved_of(core)->cases[number] = cases;
}

static void add_piece(Core *core, u32 number, Root root) {
    const Tables *tables = tables_of(core);
    const u64 *cases = cases_by_letter(core, number);
    u64 allowed = ~(u64)0;
    for (u32 i = 0; i < root.length; i++) allowed &= cases[i * tables->letters + root.at[i]];
    Numbers piece = row(tables->pieces, number);
    u32 at = BUCKETS + 2 + 2 * lowest_bit(allowed);
    while (at < piece.size && !holds(tables, piece.at[at + 1], root)) at += 2;
    if (at >= piece.size) give_up(core);
    Numbers text = row(tables->texts, piece.at[at]);
    for (u32 i = 0; i < text.size; i++) add_character(core, text.at[i]);
}

/* A root's forms share most of their pieces, so each is worked out once while the root lasts. */
static inline void add_shared_piece(Core *core, u32 number, Root root) {
    struct Spelled *known = &solved_of(core)->spelled[number];
    char *at = core->text + core->text_size;
    if (core->text_size + sizeof known->text > MAX_TEXT) give_up(core);
    if (known->turn == solved_of(core)->turn) {
        memcpy(at, known->text, sizeof known->text);
        core->text_size += known->size;
        return;
    }
    add_piece(core, number, root);
    known->size = core->text + core->text_size - at;
    if (known->size > sizeof known->text) return;
    memcpy(known->text, at, sizeof known->text);
    known->turn = solved_of(core)->turn;
}

Text spell(Core *core, const Clause *clause, u32 spelling, Root root) {
    Numbers steps = row(tables_of(core)->skeletons, clause->skeletons[spelling]);
    size_t start = core->text_size;
    Solved *solved = solved_of(core);
    if (!same_box(root, (Root){solved->spelled_root, solved->spelled_length})) {
        memcpy(solved->spelled_root, root.at, root.length * sizeof(Slot));
        solved->spelled_length = root.length;
        solved->turn++;
    }
    for (u32 n = 0; n < steps.size; n++) {
        if (steps.at[n] & 1) add_shared_piece(core, steps.at[n] >> 1, root);
        else add_character(core, steps.at[n] >> 1);
    }
    return text_since(core, start);
}
