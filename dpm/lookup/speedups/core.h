/* The optional extension behind dpm/lookup/native.py. It knows no language.
 *
 * A `Source` finds the winners of a word or a root in the tables of an oracle. The rest joins them
 * with the lexicon and assembles answers, with the results of parsing.py and generation.py.
 * Whatever outgrows the fixed scratch space is given up, and Python answers it.
 */
#ifndef DPM_CORE_H
#define DPM_CORE_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <setjmp.h>
#include <stdlib.h>

#include "values.h"

#if PY_BIG_ENDIAN
#error "the tables are little-endian"
#endif

/* Raise it with `_INTERFACE` in native.py, so that an old build is never used. */
#define INTERFACE 41

#define MAX_SPELLINGS 32
#define MAX_READINGS 256
#define MAX_WORD 128
#define MAX_FINDS 16384
#define MAX_ROWS 4096
#define MAX_TEXT (1 << 20)
#define MAX_SCRATCH (4 << 20)
#define MAX_OPEN_SLOTS 1024
#define MAX_NAMES 63 /* types in one conjunction */

/* The slots of `Result` in results.py. */
enum { RESULT_FORM, RESULT_ROOT, RESULT_CATEGORY, RESULT_GLOSS, RESULT_KNOWN, RESULT_LEMMA, RESULT_SOUND,
       RESULT_LABEL, RESULT_ORDER, RESULT_UPOS, RESULT_STEPS, RESULT_ORIGIN, RESULT_PARADIGM, RESULT_FIELDS };
/* As `FIELDS` in templates.py. In a template, a field is the byte 0xFF and then its number. */
enum field { FIELD_INPUT, FIELD_FORM, FIELD_ROOT, FIELD_CATEGORY, FIELD_GLOSS, FIELD_KNOWN, FIELD_LEMMA,
             FIELD_SOUND, FIELD_TAGS, FIELD_MORE, FIELD_COUNT };

typedef struct Core Core;

/* ---- Categories ---- */

/* All the sets of cells that are in use. cells/sets.h describes them. */
typedef struct {
    struct Branch *branches;
    struct SetNode *nodes;
    u32 branch_count, count;
    u32 all;             /* the node of all cells */
    u32 shift;           /* the bits that a set's bounds leave out */
    u32 levels, *sizes;  /* the number of values on each level */
    u32 *table;          /* finds a node by what it holds */
    u32 table_size, table_count;
    struct Pair *recent; /* answers by their keys; a new one may push out an old one */
    u32 task;
    PyObject *pack, *node; /* as `pack_cells` in table_format.py, for one set, and `node` in cells.py */
} Sets;
/* A section of sets, and those that have been taken in. */
typedef struct { Numbers rows; u32 count; Set *named; } StoredSets;

/* A member of a partition. `parent`, `owner` and `kin` are as in categories.py.
 * One that is no `value` of a level has the level 0, and a `mask` instead. */
typedef struct {
    PyObject *name;
    Text quoted, tag;
    PyObject *mask, *kin;
    u32 level, value;
    u32 parent, owner;
    int is_class, is_variant, is_part_of_speech, has_all; /* `quoted` and `tag` are empty if it is unsaid */
} Type;
typedef struct {
    u32 count;
    Type *types;
    PyObject *variants, *citation;
    PyObject *in_words, *guessable; /* as `words` and `guessable` in categories.py */
    Text head;
} Scheme;
typedef struct { uint16_t count, at[MAX_NAMES]; } Names;

typedef struct Label {
    Text formula, tags;      /* each run of tags ends with a NUL */
    Text more;               /* see `more_of` */
    Set cells, whole, citation, cited; /* its own, its types', its lemma's, and those in its entry */
    u64 order, first;            /* the places of the first cells of `whole` and `cells` */
    PyObject *object, *category; /* once Python has asked for them */
    PyObject *facts;             /* see costed.c */
    Names *classes;
    const Names *types; /* only as long as its `count` */
    u32 class_count;
    u32 doublings;      /* set only with clitics: see `Clitics.doublings` */
    PyObject *clitics;  /* their tags, or NULL */
    struct Label **tagged, *next; /* see `tagged` in clitics.c */
} Label;
typedef struct { u32 count; Set footprint; Label at[]; } Labels;

/* ---- The lexicon ---- */

typedef struct {
    u64 order;
    Set cells;
    Text gloss;
    const u32 *texts; /* of an irregular form; otherwise NULL */
    const void *note; /* the source's own; NULL at first */
    struct Lemma *lemmas;
} Entry;
/* Those of one listed root: `count` regular ones, whose union is `cells`, and then the irregular. */
typedef struct { Root root; Set cells; u32 number, count, irregular; Entry at[]; } Entries;

/* A node of the trie: the start of some listed roots. Its `count` children lie side by side, in
 * the order of their letters. */
typedef struct {
    u64 letters;   /* those of its children that are below 64 */
    u32 longer;    /* the number of its first child */
    u32 root;      /* the number of the root that ends here, or NONE */
    uint16_t count;
    Slot letter;   /* its last */
} Prefix;
typedef struct {
    Prefix *prefixes;
    Entries **entries; /* for each of the `count` roots that has been used */
    u32 count, word_count;
    /* The sections of lexicons/packed.py. */
    const Slot *letters;
    const struct Starts *starts;
    const struct Word *words;
    Numbers rows, forms;
    StoredSets cells;
    Text texts;
    Map by_text; /* where the `words` with a text start */
} Lexicon;

/* ---- The work of one call ---- */

/* A text in a spelling, as UTF-8 and as `size` code points. Forms are given in `shown`. */
typedef struct { u32 spelling, shown; Text text; const Py_UCS4 *word; u32 size; } Reading;
/* A form of one root. Its root and texts must last the call: see `lasting` and `add_text`. */
typedef struct {
    Root root;
    Entries *entries; /* NULL for a guess */
    Text form, sound; /* in the shown spelling and in spelling 0, both decomposed */
    Set cells;
    u32 rank; /* parsing: the shown spelling; generation: its place in the order of proof */
} Find;
typedef struct { size_t start, size; } Span;
/* A result. */
typedef struct {
    Box box;
    const Entry *entry;
    Entries *entries;
    Label *label;
    u32 shown, rank;
    Text form, sound, lemma;
    bool late; /* see `LookupProfile.read_last` */
} Row;

typedef struct Cluster Cluster;
/* The readings of a word without a cluster of clitics, which needs a host in `cells`. */
typedef struct { const Cluster *cluster; Set cells; const Reading *readings; u32 count; } Split;

/* The rows of one word's answer from several cores, as text, which costed.c gathers. */
#define MAX_LINES 1024
typedef struct { long cost; Text text; } Line;
typedef struct { size_t count, size; Line at[MAX_LINES]; char text[1 << 16]; } Lines;

/* Rows that keep their order need no cost. PRICED_SMALL is for a word without a capital. */
enum pricing { UNPRICED, PRICED, PRICED_SMALL };

enum guesses { FALLBACK, ALL, NO_GUESSES };

/* Where winners come from. Each function may give up, and each of the last three adds finds. */
typedef struct {
    const char *name;
    /* Checks every number that is later used as an index, and sets `core->state`. */
    void (*open)(Core *core, PyObject *sections);
    /* Drops every `Set`, and all that came from `remembered`. */
    void (*forget)(Core *core);
    /* The listed roots that have one of `core->readings` in a cell of their entries. `cells` are
     * all in which the root has the form, listed or not. Finds may repeat, in any order.
     * `guesses` tells whether `guessed` may follow. */
    void (*known)(Core *core, enum guesses guesses);
    /* The same for the roots that are not listed. It follows `known` for the same readings, and
     * gives up past `core->most_roots`. */
    void (*guessed)(Core *core);
    /* The forms of a root within `cells`, in the order of proof, with rising ranks. It may leave
     * out those that `entries` lack. Without `sounds`, nobody reads their sounds. */
    void (*forms)(Core *core, Root root, Set cells, Entries *entries, u32 shown, bool sounds);
    /* All of `cells` in which the root of a find has its form and sound. It may be NULL. */
    Set (*cells_with)(Core *core, const Find *find, Set cells, u32 shown);
    /* Finds an index that helps `known`, and takes up its sections. Both may be NULL. */
    PyObject *(*make_index)(Core *core);
    void (*take_index)(Core *core, PyObject *sections);
} Source;

struct Core {
    PyObject_HEAD
    const Source *source;
    void *state; /* the source's own */
    u32 letters, spellings;
    Scheme scheme;
    Lexicon lexicon;
    PyObject *kept; /* a list of the objects that anything here points into */
    PyObject *held; /* a reference to drop when the call ends, however it ends */
    PyObject *normalize, *orders, *more, *label_type;
    PyObject *label_facts, *entry_facts, *paradigm; /* these and the next two are for costed.c */
    PyTypeObject *costed_type;
    Numbers costs, renamed;
    Py_ssize_t offsets[RESULT_FIELDS];
    PyTypeObject *result_type;
    Text *names, *heard; /* for each letter */
    Entry unlisted;      /* its cells are all cells */
    Text sequences;      /* of plain characters, that are typed for something else */
    Set wanted;          /* `known` may leave out the finds that have none of these cells */
    u32 shown;           /* the spelling that a parse was asked for, or NONE */
    bool kept_mark;      /* the typed word has a KEPT_MARK */
    bool unordered;      /* forms that tie in a cell may come in any order */
    bool marked;         /* the word has a combining mark */
    u32 printed, read, guessed, longest_word, most_roots, patience;
    int guessing, busy;
    u64 pairs[64];       /* by their low bits, the first two characters of each sequence */
    u32 ordered;         /* the spellings that print some marks first */
    PyObject *first_marks; /* those marks, as a text for each spelling */
    u32 combining;       /* the spellings whose texts composing may change */
    u64 *near;      /* the facts of the first characters */
    Map characters; /* those of the others */
    Map normal_forms;
    struct Clitics *clitics; /* NULL if the grammar has none */
    struct Likely *likely;   /* NULL if any root may be guessed */
    PyObject *read_last;     /* that of `LookupProfile` */
    PyObject *rare;          /* `LookupProfile.rare`, as a tuple */

    /* What is remembered, and dropped once it has `spent` more than `most_bytes`. */
    PyObject *passing; /* a list, like `kept` */
    Map numbers, layouts, answers;
    Sets sets;
    char *block;
    size_t block_room, spent, most_bytes;

    jmp_buf escape;
    Reading readings[MAX_READINGS];
    Find *finds;
    Row *rows, **sorted;
    Span *spans;
    char *text, *scratch, *output;
    Py_UCS4 *words;
    u64 *open_slots;
    size_t reading_count, find_count, row_count, open_count;
    size_t first_row, form_row; /* the first of the split at hand, and of the form at hand */
    size_t text_size, scratch_size, output_size, output_room;
};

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

/* Room that lasts until the next call. It is not cleared. */
static inline void *scratch(Core *core, size_t size) {
    if (size > MAX_SCRATCH - core->scratch_size) give_up(core);
    void *room = core->scratch + core->scratch_size;
    core->scratch_size += (size + 7) / 8 * 8;
    return room;
}

/* A copy that lasts until the next call. The root of `Entries` needs none. */
static inline Root lasting(Core *core, Root root) {
    size_t size = root.length * sizeof(Slot);
    return (Root){memcpy(scratch(core, size), root.at, size), root.length};
}

/* Scratch text lasts until the next call, and what is added in a row lies in a row. */
static inline Text add_text(Core *core, Text text) {
    if (text.size > MAX_TEXT - core->text_size) give_up(core);
    char *at = core->text + core->text_size;
    copy_text(at, text);
    core->text_size += text.size;
    return (Text){at, text.size};
}

static inline void add_character(Core *core, u32 code) {
    if (core->text_size + 4 > MAX_TEXT) give_up(core);
    if (code < 0x80) {
        core->text[core->text_size++] = (char)code;
        return;
    }
    unsigned char *at = (unsigned char *)core->text + core->text_size;
    u32 more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    static const unsigned char leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    for (u32 i = more; i; i--, code >>= 6) at[i] = 0x80 | (code & 0x3F);
    at[0] = (unsigned char)(leads[more] | code);
    core->text_size += more + 1;
}

static inline Text text_since(Core *core, size_t start) {
    return (Text){core->text + start, core->text_size - start};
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

/* ---- The sources ---- */

extern const Source solved_clauses; /* clauses/source.c */

/* ---- memory.c ---- */

PyObject *hold(Core *core, PyObject *object);
PyObject *keep(Core *core, PyObject *object);
PyObject *remember(Core *core, PyObject *object, size_t size);
void *kept(Core *core, size_t size);
void *remembered(Core *core, size_t size);
void forget(Core *core);
void map_put(Core *core, Map *map, u64 key, u64 value);
Text text_of(Core *core, PyObject *string);

/* ---- sections.c ---- */

Numbers section(Core *core, PyObject *sections, const char *name);
Numbers section_of_rows(Core *core, PyObject *sections, const char *name);
void check_rows(Core *core, Numbers rows);
void check_bits(Core *core, Numbers rows, u32 words);

/* ---- cells/ ---- */

#define RECENT_BITS 16
/* Roughly what a node of Python's takes. */
#define PYTHON_NODE 600

/* A key of `sets.recent` or `answers`. */
enum question { MEET = 1, OVERLAP, JOIN, MINUS, FILTERED, EXCEEDS, TAKEN_IN, LABELS, FOR_SOURCE, OF_ENTRY, IN_PYTHON };
static inline u64 question(enum question what, Set one, Set two, Set three) {
    return (u64)what << 60 | (u64)set_number(one) << 40 | (u64)set_number(two) << 20 | set_number(three);
}

/* The only place where an answer may be. */
static inline struct Pair *recent(const Core *core, u64 key) {
    return core->sets.recent + ((key ^ key >> 29) * 0x9E3779B97F4A7C15u >> (64 - RECENT_BITS));
}

void read_all_cells(Core *core, PyObject *all);
void forget_sets(Core *core);
StoredSets stored_sets(Core *core, PyObject *sections);
Set set_in(Core *core, Numbers rows, u32 index);
Set set_of(Core *core, PyObject *cells);
PyObject *as_cells(Core *core, Set cells);
PyObject *as_first_cell(Core *core, Set set);

Set meet_anew(Core *core, Set one, Set other);
bool overlap_anew(Core *core, Set one, Set other);
Set join(Core *core, Set one, Set other);
Set minus(Core *core, Set one, Set other);
/* Places among all cells. */
u64 first_cell(const Core *core, Set set);
u64 last_cell(const Core *core, Set set);
Set first_alone(Core *core, Set set);
/* False only if no two of its cells first differ on the level. */
bool may_fork(const Core *core, Set set, u32 level);
bool has_first_of(const Core *core, Set set, Set other);
/* Those that are values of a level, but for the variants. */
void add_types_of_first(Core *core, Set set, Names *names);
/* The cells that have all the types. */
Set having(Core *core, Set cells, const Names *names);
/* Whether one of the cells has all the types but that at `skipped`, and lies outside `bound`. */
bool exceeds(Core *core, Set cells, const Names *names, u32 skipped, Set bound);

static inline Set meet(Core *core, Set one, Set other) {
    if (one == other || other == core->unlisted.cells) return one;
    if (one == core->unlisted.cells) return other;
    if (apart(one, other)) return 0;
    u64 key = question(MEET, one, other, 0);
    const struct Pair *known = recent(core, key);
    return known->key == key ? known->value : meet_anew(core, one, other);
}

/* Whether `meet` would have a cell. It makes no set. */
static inline bool overlap(Core *core, Set one, Set other) {
    if (apart(one, other)) return false;
    if (one == core->unlisted.cells || other == core->unlisted.cells) return true;
    u64 key = question(OVERLAP, one, other, 0);
    const struct Pair *known = recent(core, key);
    return known->key == key ? known->value : overlap_anew(core, one, other);
}

static inline Set stored_set(Core *core, const StoredSets *sets, u32 index) {
    Set *set = &sets->named[index];
    return *set ? *set : (*set = set_in(core, sets->rows, index));
}

static inline void forget_stored(const StoredSets *sets) { memset(sets->named, 0, sets->count * sizeof(Set)); }

/* Keeps the names in the order of their declaration. */
static inline void insert_name(Core *core, Names *names, u32 type) {
    if (names->count == MAX_NAMES) give_up(core);
    u32 at = names->count++;
    for (; at && names->at[at - 1] > type; at--) names->at[at] = names->at[at - 1];
    names->at[at] = (uint16_t)type;
}

/* ---- lexicon.c ---- */

void read_lexicon(Core *core, PyObject *sections);
void forget_entries(Lexicon *lexicon);
Text packed_text(Core *core, const u32 *bounds);
void expect_root(const Core *core, u32 number); /* asks memory for it early */
Entries *read_entries(Core *core, u32 root);
Entries *look_up(Core *core, Root root);

static inline const Prefix *empty_prefix(const Core *core) { return core->lexicon.prefixes; }

static inline const Prefix *children(const Core *core, const Prefix *prefix) {
    return core->lexicon.prefixes + prefix->longer;
}

/* The prefix with one more letter, or NULL if no listed root starts so. */
static inline const Prefix *extended(const Core *core, const Prefix *prefix, u32 letter) {
    const Prefix *first = children(core, prefix), *end = first + prefix->count;
    if (letter < 64) {
        u64 bit = (u64)1 << letter;
        return prefix->letters & bit ? first + count_bits(prefix->letters & (bit - 1)) : NULL;
    }
    while (first < end) {
        const Prefix *middle = first + (end - first) / 2;
        if (middle->letter == letter) return middle;
        if (middle->letter < letter) first = middle + 1;
        else end = middle;
    }
    return NULL;
}

static inline Entries *entries_of(Core *core, u32 root) {
    Entries *entries = core->lexicon.entries[root];
    return entries ? entries : read_entries(core, root);
}

/* NULL unless the prefix is a whole root. */
static inline Entries *entries_at(Core *core, const Prefix *prefix) {
    return prefix->root == NONE ? NULL : entries_of(core, prefix->root);
}

/* ---- likely.c ---- */

void read_likely_roots(Core *core, PyObject *branches);
void keep_likely_finds(Core *core);

/* ---- boxes.c ---- */

typedef void Visit(Core *core, Root root, Entries *entries, void *context);
typedef void TakeBox(Core *core, const Find *first, Box box, Set cells);
Root root_of(Core *core, PyObject *box, Slot *room);
u32 next_letter(const Core *core, Slot slot, u32 from);
int compare_slots(const Core *core, Slot one, Slot other);
u64 box_size(const Core *core, Box box);
void each_root(Core *core, Box box, Visit *visit, void *context);
void box_up(Core *core, const Find *start, const Find *end, TakeBox *take);
Text show_box(Core *core, Box box);

#define EACH_LETTER(letter, slot) \
    for (u32 letter = next_letter(core, slot, 0); letter != NONE; \
         letter = next_letter(core, slot, letter + 1))

/* ---- unicode.c ---- */

/* The facts of a character are a bit for each spelling that has it, these, and its combining class.
 * `_facts` in native.py says what they mean. */
#define PLAIN ((u64)1 << MAX_SPELLINGS)
#define STABLE (PLAIN << 1)
#define COMBINES (PLAIN << 2)
#define KEPT_MARK (PLAIN << 3) /* optional, though an unmarked spelling has it */
#define MARK_CLASS_SHIFT 40
#define NEAR_CODES 0x800

static inline u64 facts_of(const Core *core, Py_UCS4 code) {
    const u64 *known = code < NEAR_CODES ? core->near + code : map_find(&core->characters, code);
    return known ? *known : 0;
}

/* It is 0 for a letter. */
static inline u32 mark_class(const Core *core, Py_UCS4 code) {
    return (u32)(facts_of(core, code) >> MARK_CLASS_SHIFT);
}

/* Adds a character to the `size` of a word, and tells whether it went before some marks. */
static inline bool put_in_order(const Core *core, Py_UCS4 *word, u32 size, Py_UCS4 code) {
    u32 kind = mark_class(core, code), at = size;
    for (; kind && at && mark_class(core, word[at - 1]) > kind; at--) word[at] = word[at - 1];
    word[at] = code;
    return at < size;
}

void read_characters(Core *core, PyObject *characters);
u32 decode(Core *core, Text text, Py_UCS4 *word);
Text encode(Core *core, const Py_UCS4 *word, u32 size);
bool decompose(Core *core, Py_UCS4 *word, u32 *size);
Text composed(Core *core, Text text);
void read_first_marks(Core *core, PyObject *texts);
Text with_first_marks(Core *core, Text text, u32 spelling);

/* Most spellings have nothing to compose, but an irregular form may hold any character. */
static inline Text composed_in(Core *core, Text text, u32 spelling, const Entry *entry) {
    if (core->combining >> spelling & 1 || entry->texts) text = composed(core, text);
    return core->ordered >> spelling & 1 ? with_first_marks(core, text, spelling) : text;
}

/* ---- The other files ---- */

/* labels.c */
void read_scheme(Core *core, PyObject *description);
void settle_types(Core *core);
Labels *labels_within(Core *core, Set cells, Set entry, Set scope);
Labels *labels_of(Core *core, Set cells, const Entry *entry, const Entries *entries);
/* words.c */
u32 shown_for(Core *core, const Reading *reading);
void read_text(Core *core, Text text, bool typed, u32 shown);
void add_orders(Core *core);
/* irregular.c */
void read_irregular_words(Core *core, Numbers words);
void add_irregular_words(Core *core, Set cells);
void add_irregular_forms(Core *core, Entries *entries, Set cells, u32 shown);
u32 find_irregular(Core *core, Text text, const Entries **owners, const Entry **forms, u32 room);
const Entry *citing(Core *core, const Row *row);
/* clitics.c */
void read_clitics(Core *core, PyObject *description);
Split *split_word(Core *core, u32 shown, u32 *count);
void cliticize(Core *core, Row *row, const Cluster *cluster);
/* generate.c */
void generate(Core *core, Root root, Set cells, Set run, u32 shown, enum guesses guesses, bool lemmas);
void add_lemmas(Core *core);
/* Whether two rows of one root give the same result. */
bool repeats(const Row *one, const Row *other);
/* parse.c */
bool is_late(Core *core, const Label *label);
u32 rarity_of(Core *core, const Row *row);
void parse(Core *core, u32 shown, enum guesses guesses, bool lemmas);
/* results.c */
void read_result_type(Core *core, PyObject *type);
PyObject *as_results(Core *core);
PyObject *label_object(Core *core, Label *label);
void change_result(Core *core, PyObject *result, int field, PyObject *value);
Text more_of(Core *core, Label *label);
/* engine.c */
PyObject *analyses(Core *core, Text text, u32 spelling, Set cells);
PyObject *winners(Core *core, Root root, Set cells, u32 spelling);
PyObject *entries_in_python(Core *core, Root root);
PyObject *listed_ends(Core *core, Root root, Set cells);
PyObject *irregular_entries(Core *core, Text text);
/* costed.c */
void furnish(Core *core, PyObject *const *given);
PyObject *as_costed(Core *core);
void add_lines(Core *core, Lines *lines, PyObject *layout, Text typed, enum pricing pricing, Set within);
void add_given_lines(Core *core, Lines *lines, PyObject *pairs);
void sort_lines(Lines *lines, size_t first);
/* output.c */
PyObject *as_text(Core *core, PyObject *layout, PyObject *typed);
bool wants_field(Core *core, PyObject *layout, enum field field);
void row_values(Core *core, PyObject *layout, const Row *row, Text *values);
Text as_line(Core *core, PyObject *layout, const Text *values);
PyObject *as_answer(Core *core, PyObject *layout, Text typed, const Lines *lines);
bool wants_lemmas(Core *core, PyObject *layout);
/* memo.c */
extern PyTypeObject memo_type;
u32 foresee_slot(PyObject *memo, Text line);
void foresee_record(PyObject *memo, u32 hash);
Text recall(PyObject *memo, Text line, u32 hash);
void memorize(PyObject *memo, Text line, Text answer);
/* tokens.c */
extern PyTypeObject token_writer_type;

#endif
