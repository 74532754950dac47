/* Taking up the sections of table_format.py, and checking every number that is later used as an index. */
#include "clauses.h"

static bool is_step(const Tables *tables, u32 step) {
    return step & 1 ? step >> 1 < row_count(tables->pieces) : is_character(step >> 1);
}

static void check_conditions(Core *core, Numbers conditions) {
    for (u32 n = 0; n < row_count(conditions); n++) {
        Numbers tests = row(conditions, n);
        require(core, tests.size % 3 == 0);
        for (u32 i = 0; i < tests.size; i += 3) {
            u32 field = tests.at[i], word = tests.at[i + 1];
            require(core, field <= MAX_SLOTS && word < (field ? CLAUSE_LETTERS / 32 : LINK_WORDS));
        }
    }
}

static void check_pieces(Core *core, const Tables *tables) {
    for (u32 n = 0; n < row_count(tables->pieces); n++) {
        Numbers piece = row(tables->pieces, n);
        require(core, piece.size >= BUCKETS + 2 && piece.size % 2 == 0);
        for (u32 i = 0; i < BUCKETS + 2; i++)
            require(core, piece.at[i] <= (piece.size - BUCKETS - 2) / 2);
        for (u32 i = BUCKETS + 2; i < piece.size; i += 2) {
            require(core, piece.at[i] < row_count(tables->texts));
            require(core, piece.at[i + 1] < row_count(tables->conditions));
        }
    }
}

static void check_clauses(Core *core, const Tables *tables) {
    require(core, tables->clauses.size % tables->stride == 0);
    for (u32 n = 0; n < tables->clause_count; n++) {
        const Clause *clause = clause_at(tables, n);
        require(core, clause->length >= 1 && clause->length <= MAX_SLOTS);
        require(core, clause->condition < row_count(tables->conditions));
        require(core, clause->cells < tables->cells.count);
        for (u32 i = 0; i < tables->spellings; i++)
            require(core, clause->skeletons[i] < row_count(tables->skeletons));
    }
}

static void check_root_index(Core *core, Tables *tables) {
    u32 count = 0, words = (tables->clause_count + 31) / 32;
    for (u32 length = 0; length <= MAX_SLOTS; length++) tables->first_row[length] = NONE;
    require(core, tables->lengths.size <= MAX_SLOTS);
    for (u32 i = 0; i < tables->lengths.size; i++) {
        u32 length = tables->lengths.at[i];
        require(core, length >= 1 && length <= MAX_SLOTS);
        tables->first_row[length] = count;
        count += length * tables->letters;
    }
    require(core, count == row_count(tables->by_root));
    check_bits(core, tables->by_root, words);
}

static bool is_trie(const Tables *tables, Numbers trie, Numbers ends) {
    const TreeNode *nodes = (const TreeNode *)trie.at;
    u32 width = sizeof(TreeNode) / 4, count = trie.size / width;
    if (trie.size % width || count < 2) return false;
    bool sound = nodes[count - 1].children < count && nodes[count - 1].ends <= ends.size;
    for (u32 n = 0; n + 1 < count; n++) {
        const TreeNode *node = nodes + n;
        sound &= is_step(tables, node->step) && node->condition < row_count(tables->conditions);
        sound &= n < node->children && node->children <= node[1].children && node->ends <= node[1].ends;
    }
    for (u32 i = 0; i < ends.size; i++) sound &= ends.at[i] < tables->clause_count;
    return sound;
}

void read_tables(Core *core, Tables *tables, PyObject *sections) {
    tables->letters = core->letters;
    tables->spellings = core->spellings;
    require(core, tables->letters <= CLAUSE_LETTERS);
    tables->lengths = section(core, sections, "lengths");
    tables->clauses = section(core, sections, "clauses");
    tables->texts = section_of_rows(core, sections, "texts");
    tables->conditions = section_of_rows(core, sections, "conditions");
    tables->pieces = section_of_rows(core, sections, "pieces");
    tables->skeletons = section_of_rows(core, sections, "skeletons");
    tables->cells = stored_sets(core, sections);
    tables->by_root = section_of_rows(core, sections, "by_root");
    tables->stride = sizeof(Clause) / 4 + tables->spellings;
    tables->clause_count = tables->clauses.size / tables->stride;

    for (u32 i = tables->texts.at[0]; i < tables->texts.size; i++)
        require(core, is_character(tables->texts.at[i]));
    bool sound = true;
    for (u32 i = tables->skeletons.at[0]; i < tables->skeletons.size; i++)
        sound &= is_step(tables, tables->skeletons.at[i]);
    require(core, sound);
    check_conditions(core, tables->conditions);
    check_pieces(core, tables);
    check_clauses(core, tables);
    check_root_index(core, tables);
    tables->sections = keep(core, Py_NewRef(sections));
}

/* A word is read in few of the spellings, so each tree is taken up when it is first needed. */
const TreeNode *trie_of(Core *core, Tables *tables, u32 spelling) {
    if (!tables->tries[spelling].at) {
        char name[16];
        snprintf(name, sizeof name, "trie%u", spelling);
        Numbers trie = section(core, tables->sections, name);
        snprintf(name, sizeof name, "ends%u", spelling);
        Numbers ends = section(core, tables->sections, name);
        if (!is_trie(tables, trie, ends)) give_up(core);
        tables->tries[spelling] = trie;
        tables->ends[spelling] = ends;
    }
    return (const TreeNode *)tables->tries[spelling].at;
}
