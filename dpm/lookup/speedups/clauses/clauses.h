/* The source of winners that selects among the solved clauses of dpm/oracle/table_format.py.
 *
 * Every number in the tables is checked once, in tables.c, so the other files index freely.
 */
#ifndef DPM_CLAUSES_H
#define DPM_CLAUSES_H

#include "../core.h"

/* A slot of a region is one word of bits. */
#define CLAUSE_LETTERS 64
#define MAX_SLOTS 12
#define LINK_WORDS 5 /* two bits for each pair of slots */
#define MAX_DEPTH 256
#define MAX_MATCHES 4096
#define SIEVE_LENGTHS 24
#define BUCKETS 32

typedef struct { u32 step, condition, firsts, lasts, lengths, needs, children, ends; } TreeNode;
typedef struct { u32 length, condition, cells, gloss, skeletons[]; } Clause;

typedef struct {
    Numbers lengths, texts, conditions, pieces, skeletons, clauses, by_root;
    StoredSets cells;
    PyObject *sections;
    Numbers tries[MAX_SPELLINGS], ends[MAX_SPELLINGS];
    u32 letters, spellings, stride, clause_count;
    u32 first_row[MAX_SLOTS + 1]; /* in by_root, for each length; NONE if no root has it */
} Tables;

typedef struct { u64 slots[MAX_SLOTS]; u32 links[LINK_WORDS]; } Region;
/* Clauses with one condition that spell a reading, and the roots for which they do. */
typedef struct { Region region; Numbers clauses; u32 length; const Reading *reading; } Match;

typedef struct {
    Tables tables;
    /* One more than the last clause with each set of cells, and than the one before each clause. */
    u32 *last_with, *before;
    u32 *blocks; /* for each listed root that has been met: see `blocks_of` */
    Match *matches;
    size_t match_count;
    bool marked; /* some reading has a combining mark */
    bool sifted; /* the matches are only those of listed roots */

    /* select.c */
    const u64 **cases; /* for each piece that has been spelled */
    struct Spelled { u64 turn; u32 size; char text[12]; } *spelled; /* for each piece */
    Slot spelled_root[MAX_SLOTS];
    u32 spelled_length;
    u64 turn; /* counts the changes of that root */

    /* sieve.c */
    struct Sieve *sieves[MAX_SPELLINGS][2]; /* for words without a combining mark, and with one */
    u64 lookups[MAX_SPELLINGS][2];
    const struct Case **unpacked; /* for each piece that has been used */
    struct Use *uses;
    u32 use_count;
    bool uses_found;
} Solved;

static inline Solved *solved_of(const Core *core) { return core->state; }
static inline const Tables *tables_of(const Core *core) { return &solved_of(core)->tables; }

static inline const Clause *clause_at(const Tables *tables, u32 number) {
    return (const Clause *)(tables->clauses.at + (size_t)number * tables->stride);
}

static inline Set cells_at(Core *core, u32 number) { return stored_set(core, &tables_of(core)->cells, number); }

static inline Match *add_match(Core *core) {
    Solved *solved = solved_of(core);
    if (solved->match_count == MAX_MATCHES) give_up(core);
    return &solved->matches[solved->match_count++];
}

/* tables.c */
void read_tables(Core *core, Tables *tables, PyObject *sections);
const TreeNode *trie_of(Core *core, Tables *tables, u32 spelling);
/* select.c */
void select_clauses(Core *core, Root root, Set cells, Entries *entries);
const u32 *clauses_holding(Core *core, Set cells); /* a bit for each */
void select_for_entry(Core *core, Root root, Entry *entry);
Text spell(Core *core, const Clause *clause, u32 spelling, Root root);
/* tree.c */
void match(Core *core, const Reading *reading);
/* sieve.c */
void build_sieve(Core *core, u32 spelling);
bool sift(Core *core, const Reading *reading);

#endif
