/* What some grammars' scanners expect of a C library and tree-sitter's small one lacks. */
#include <stddef.h>

#ifndef static_assert
#define static_assert _Static_assert
#endif
#define isdigit(c) ((unsigned)(c) - '0' < 10u)
#define exit(status) __builtin_trap()

/* A grammar's lexer is one loop over thousands of blocks, and LLVM's WebAssembly back end takes memory in the square of
 * that number. In a grammar that is optimised for size, the lexer returns after each character instead, and a small
 * loop calls it again. The tokens are the same. */
#if defined(__OPTIMIZE_SIZE__) && __has_include("tree_sitter/parser.h")
#include "tree_sitter/parser.h"

struct lexer_run {
    TSStateId state;
    bool has_token;
    bool goes_on;
};

#undef START_LEXER
#define START_LEXER()                                     \
    bool result = run->has_token;                         \
    bool skip = false;                                    \
    __attribute__((unused)) bool eof = false;             \
    int32_t lookahead = lexer->lookahead;                 \
    if (0) {                                              \
    next_state:                                           \
        lexer->advance(lexer, skip);                      \
        *run = (struct lexer_run){state, result, true};   \
        return false;                                     \
    }

/* Takes the place of a lexer's heading, after its `static bool`. */
#define IN_STEPS(name)                                                \
    name##_step(TSLexer *, TSStateId, struct lexer_run *);            \
    static bool name(TSLexer *lexer, TSStateId state) {               \
        struct lexer_run run = {state, false, false};                 \
        for (;;) {                                                    \
            run.goes_on = false;                                      \
            bool found = name##_step(lexer, run.state, &run);         \
            if (!run.goes_on) return found;                           \
        }                                                             \
    }                                                                 \
    static bool name##_step(TSLexer *lexer, TSStateId state, struct lexer_run *run)

#define ts_lex(...) IN_STEPS(ts_lex)
#define ts_lex_keywords(...) IN_STEPS(ts_lex_keywords)
#endif
