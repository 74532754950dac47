/* The optional extension behind dpm/lookup/native.py.
 *
 * It selects among the solved clauses of dpm/oracle/table_format.py, joins them with the lexicon and
 * assembles answers, with the results of parsing.py and generation.py. It knows no language.
 *
 * Every number in the tables is checked once, in tables.c, so the other files index freely.
 * Whatever outgrows the fixed scratch space is given up, and Python answers it.
 */
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <setjmp.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "the tables are little-endian"
#endif

/* Raise it with `_INTERFACE` in native.py, so that an old build is never used. */
#define INTERFACE 4

#define MAX_LETTERS 64
#define MAX_SLOTS 12
#define LINK_WORDS 5 /* two bits for each pair of slots */
#define MAX_SPELLINGS 32
#define MAX_READINGS 256
#define MAX_WORD 128
#define MAX_DEPTH 256
#define MAX_MATCHES 4096
#define MAX_FINDS 16384
#define MAX_ROWS 4096
#define MAX_TEXT (1 << 20)
#define MAX_NAMES 31 /* types in one conjunction */
#define MAX_SETS (1 << 20)
#define SIEVE_LENGTHS 24
#define RESULT_FIELDS 8
#define BUCKETS 32
#define PLAIN ((u64)1 << MAX_SPELLINGS)
#define NONE UINT32_MAX

typedef uint32_t u32;
typedef uint64_t u64;
/* A section may start at any byte of its file. */
typedef uint32_t Number __attribute__((aligned(1), may_alias));

/* ---- The tables, as in table_format.py ---- */

typedef struct { const Number *at; u32 size; } Numbers;
typedef struct __attribute__((packed, may_alias)) {
    u32 step, condition, firsts, lasts, lengths, needs, children, ends;
} Node;
typedef struct __attribute__((packed, may_alias)) {
    u32 length, condition, cells, gloss, skeletons[];
} Clause;

typedef struct {
    Numbers lengths, texts, conditions, pieces, skeletons, clauses, cells, by_root;
    Numbers tries[MAX_SPELLINGS], ends[MAX_SPELLINGS];
    u32 letters, spellings, stride, clause_count;
    u32 first_row[MAX_SLOTS + 1]; /* in by_root, for each length; NONE if no root has it */
} Tables;

static inline u32 row_count(Numbers rows) { return rows.at[0] - 1; }

static inline Numbers row(Numbers rows, u32 index) {
    return (Numbers){rows.at + rows.at[index], rows.at[index + 1] - rows.at[index]};
}

static inline const Clause *clause_at(const Tables *tables, u32 number) {
    return (const Clause *)(tables->clauses.at + (size_t)number * tables->stride);
}

/* ---- Roots, texts and sets of cells ---- */

typedef struct { uint8_t length, letters[MAX_SLOTS]; } Root; /* unused letters are 0 */
typedef struct { u32 length; u64 slots[MAX_SLOTS]; } Box;
typedef struct { u64 slots[MAX_SLOTS]; u32 links[LINK_WORDS]; } Region;
typedef struct { const char *at; size_t size; } Text; /* UTF-8; `at` is NULL for no text */

/* The name of a set of cells: its number, its first cell and its last. 0 is the empty set. */
typedef u64 Set;
#define CELL_BITS 22
static inline u64 set_number(Set set) { return set >> 2 * CELL_BITS; }
static inline u32 set_first(Set set) { return (set >> CELL_BITS) & ((1 << CELL_BITS) - 1); }
static inline u32 set_last(Set set) { return set & ((1 << CELL_BITS) - 1); }

static inline int compare_numbers(u64 one, u64 other) { return (one > other) - (one < other); }

static inline int compare_texts(Text one, Text other) {
    if (one.at == other.at) return compare_numbers(one.size, other.size);
    int order = memcmp(one.at, other.at, one.size < other.size ? one.size : other.size);
    return order ? order : compare_numbers(one.size, other.size);
}

static inline bool same_text(Text one, Text other) {
    if (!one.at || !other.at) return one.at == other.at;
    return one.size == other.size && (one.at == other.at || !memcmp(one.at, other.at, one.size));
}

static inline bool same_box(const Box *one, const Box *other, u32 from) {
    for (u32 i = from; i < one->length; i++)
        if (one->slots[i] != other->slots[i]) return false;
    return one->length == other->length;
}

/* Where `part` first lies in `text`, or NULL. */
static inline const char *find_text(Text text, Text part) {
    for (size_t at = 0; part.size && at + part.size <= text.size; at++)
        if (text.at[at] == part.at[0] && !memcmp(text.at + at, part.at, part.size))
            return text.at + at;
    return NULL;
}

/* Takes the first of several texts that each end with a NUL. */
static inline bool next_text(Text *rest, Text *next) {
    size_t size = 0;
    while (size < rest->size && rest->at[size]) size++;
    if (size == rest->size) return false;
    *next = (Text){rest->at, size};
    *rest = (Text){rest->at + size + 1, rest->size - size - 1};
    return true;
}

/* ---- Categories and the lexicon ---- */

/* A member of a partition. `parent`, `owner` and `kin` are as in categories.py. */
typedef struct {
    PyObject *name;
    Text quoted, tag;
    const u64 *mask, *kin;
    u32 parent, owner;
    int is_class, is_variant;
} Type;
/* Each set of cells here is `words` long. */
typedef struct {
    u32 words, count;
    Type *types;
    const u64 *all, *variants, *citation;
    Text head;
} Scheme;
typedef struct { uint16_t count, at[MAX_NAMES]; } Names;

typedef struct {
    Text formula, tags;      /* each run of tags ends with a NUL */
    Set cells, whole, cited; /* its own, those of its types, and those of its lemma */
    PyObject *object, *category; /* once Python has asked for them */
    Names *classes, types;
    u32 class_count;
} Label;
typedef struct { u32 count; Set footprint; Label at[]; } Labels;

typedef struct {
    u64 order;
    Set cells;
    Text gloss;
    PyObject *gloss_object;
    const struct Holding *clauses;
} Entry;
typedef struct { u32 count; Entry at[]; } Entries;
/* The start of some listed roots: the letters that may follow, and a longer prefix for each.
 * A whole root has its number instead and, once they are read, its entries and their blocks. */
typedef union Prefix {
    struct { u64 letters; union Prefix *longer; };
    struct { u32 number, blocks; Entries *entries; };
} Prefix;
typedef struct { Root root; PyObject *object; Prefix *whole; } Listed;

/* A hash table from numbers other than 0 to numbers, with open addressing. */
typedef struct { struct Pair { u64 key, value; } *pairs; size_t size, count; } Map;

static inline struct Pair *place(const Map *map, u64 key) {
    size_t at = ((key ^ key >> 29) * 0x9E3779B97F4A7C15u) >> 32;
    for (;; at++) {
        struct Pair *pair = &map->pairs[at & (map->size - 1)];
        if (pair->key == key || !pair->key) return pair;
    }
}

static inline u64 *map_find(const Map *map, u64 key) {
    struct Pair *pair = map->size ? place(map, key) : NULL;
    return pair && pair->key ? &pair->value : NULL;
}

/* A key of `answers`. The number of a set has 20 bits. */
enum question { CLAUSES = 1, LABELS };
static inline u64 question(enum question what, Set one, Set two, Set three) {
    return (u64)what << 60 | set_number(one) << 40 | set_number(two) << 20 | set_number(three);
}

/* ---- The work of one call ---- */

typedef struct { u32 spelling, shown; Text text; const Py_UCS4 *word; u32 size; } Reading;
/* Clauses with one condition that spell a reading, and the roots for which they do. */
typedef struct { Region region; Numbers clauses; u32 length; const Reading *reading; } Match;
/* A form of one root. */
typedef struct {
    Root root;
    u32 rank; /* parsing: which of two equal results is kept; generation: the clause */
    Entries *entries;
    Text form, sound;
    Set cells;
} Find;
typedef struct { Box box; Set cells; } Guess;
typedef struct { size_t start, size; } Span;
/* A result. */
typedef struct {
    Box box;
    const Entry *entry;
    Label *label;
    u32 shown, rank;
    Text form, sound, lemma;
} Row;

enum guesses { FALLBACK, ALL, NO_GUESSES };

typedef struct {
    PyObject_HEAD
    Tables tables;
    Scheme scheme;
    PyObject *kept; /* a list of the objects that anything here points into */
    PyObject *held; /* a reference to drop when the call ends, however it ends */
    PyObject *composed, *label_type;
    Py_ssize_t offsets[RESULT_FIELDS];
    PyTypeObject *result_type;
    Text names[MAX_LETTERS], heard[MAX_LETTERS];
    Entry unlisted;
    Text sequences; /* of plain characters, that are typed for something else */
    u32 printed, read, longest_word, most_roots;
    int guessing, busy;

    Map characters;
    Prefix prefixes[MAX_SLOTS + 1]; /* the empty one, for each length */
    Listed *listed;
    size_t listed_count;

    /* clauses.c */
    const u64 **cases; /* for each piece that has been spelled */
    struct Spelled { u64 turn; u32 size; char text[12]; } *spelled; /* for each piece */
    Root spelled_root;
    u64 turn; /* counts the changes of that root */

    /* sieve.c */
    struct Sieve *sieves[MAX_SPELLINGS];
    u64 lookups[MAX_SPELLINGS], patience;
    struct Use *uses;
    u32 use_count;
    bool uses_found;

    /* What is remembered, and dropped once it has `spent` more than `most_bytes`. */
    PyObject *passing; /* a list, like `kept` */
    Map set_names, numbers, answers;
    const u64 **sets;
    Set *stored;
    char *block;
    size_t set_count, block_room, spent, most_bytes;

    jmp_buf escape;
    Reading readings[MAX_READINGS];
    Match *matches;
    Find *finds;
    Guess *guesses;
    Row *rows, **sorted;
    Span *spans;
    char *text, *output;
    Py_UCS4 *words;
    u64 *set_bits, *label_bits;
    bool *overlaps;
    size_t reading_count, match_count, find_count, guess_count, row_count;
    size_t text_size, output_size, output_room;
} Core;

/* Ends the call: with Python's error if one is set, and otherwise with None. */
static inline _Noreturn void give_up(Core *core) { longjmp(core->escape, 1); }

static inline void *needed(Core *core, void *pointer) {
    if (!pointer) {
        if (!PyErr_Occurred()) PyErr_NoMemory();
        give_up(core);
    }
    return pointer;
}

static inline void require(Core *core, bool sound) {
    if (!sound) {
        PyErr_SetString(PyExc_ValueError, "the tables are damaged or too large for the extension");
        give_up(core);
    }
}

/* Scratch text lasts until the next call, and what is added in a row lies in a row. */
static inline Text add_text(Core *core, Text text) {
    if (text.size > MAX_TEXT - core->text_size) give_up(core);
    char *at = core->text + core->text_size;
    if (text.size == 1) *at = *text.at;
    else memcpy(at, text.at, text.size);
    core->text_size += text.size;
    return (Text){at, text.size};
}

static inline Text text_since(Core *core, size_t start) {
    return (Text){core->text + start, core->text_size - start};
}

static inline Match *add_match(Core *core) {
    if (core->match_count == MAX_MATCHES) give_up(core);
    return &core->matches[core->match_count++];
}

static inline Find *add_find(Core *core) {
    if (core->find_count == MAX_FINDS) give_up(core);
    return &core->finds[core->find_count++];
}

static inline Row *add_row(Core *core) {
    if (core->row_count == MAX_ROWS) give_up(core);
    Row *next = &core->rows[core->row_count];
    return core->sorted[core->row_count++] = next;
}

#define LITERAL(string) ((Text){string, sizeof string - 1})
#define EACH_BIT(bit, bits) \
    for (u64 rest_ = (bits), bit; rest_ && (bit = __builtin_ctzll(rest_), 1); rest_ &= rest_ - 1)

/* tables.c */
void read_tables(Core *core, PyObject *sections);
/* map.c */
void map_put(Core *core, Map *map, u64 key, u64 value);
/* memo.c */
extern PyTypeObject memo_type;
/* memory.c */
PyObject *hold(Core *core, PyObject *object);
PyObject *keep(Core *core, PyObject *object);
PyObject *remember(Core *core, PyObject *object, size_t size);
void *kept(Core *core, size_t size);
void *remembered(Core *core, size_t size);
void forget(Core *core);
Text text_of(Core *core, PyObject *string);
/* sets.c */
Set name_set(Core *core, const u64 *bits);
void spread(const Core *core, Set set, u64 *bits);
void read_bits(Core *core, PyObject *number, u64 *bits);
Set set_of(Core *core, PyObject *number);
Set stored_set(Core *core, u32 number);
bool has_cell(const Core *core, Set set, u32 cell);
bool overlap(const Core *core, Set one, Set other);
Set meet(Core *core, Set one, Set other);
Set join(Core *core, Set one, Set other);
/* labels.c */
void read_scheme(Core *core, PyObject *description);
Labels *labels_of(Core *core, Set cells, const Entry *entry, const Entries *entries);
/* lexicon.c */
typedef void Visit(Core *core, const Root *root, Entries *entries, const void *context);
Root root_of(Core *core, PyObject *box);
Box box_of(const Root *root);
u64 box_size(const u64 *slots, u32 length);
void read_lexicon(Core *core, PyObject *roots);
Entries *look_up(Core *core, const Root *root);
bool listed_in(Core *core, const Entries *entries, Set cells);
u32 blocks_of(const Core *core, Set cells);
void each_listed(Core *core, const u64 *slots, u32 length, u32 blocks, Visit *visit,
                 const void *context);
void each_root(Core *core, const u64 *slots, u32 length, Visit *visit, const void *context);
/* clauses.c */
void select_clauses(Core *core, const Root *root, Set cells, Entries *entries);
Text spell(Core *core, const Clause *clause, u32 spelling, const Root *root);
Text composed(Core *core, Text text);
/* tree.c */
void match(Core *core, const Reading *reading);
/* sieve.c */
void build_sieve(Core *core, u32 spelling);
bool sift(Core *core, const Reading *reading);
/* words.c */
void read_characters(Core *core, PyObject *characters);
void read_text(Core *core, Text text, bool typed, u32 shown);
/* generate.c */
void generate(Core *core, const Root *root, Set cells, u32 shown, enum guesses guesses, bool lemmas);
void add_lemmas(Core *core);
/* parse.c */
void parse(Core *core, enum guesses guesses, bool lemmas);
/* results.c */
void read_result_type(Core *core, PyObject *type);
PyObject *as_results(Core *core);
/* output.c */
Text show_box(Core *core, const Box *box);
PyObject *as_text(Core *core, PyObject *layout, PyObject *typed);
bool wants_lemmas(Core *core, PyObject *layout);
