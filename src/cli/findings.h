/* Prints the compiler's findings as they arrive. */
#ifndef DK_CLI_FINDINGS_H
#define DK_CLI_FINDINGS_H

#include "base/json.h"
#include "cli/cli.h"
#include "compiler/rules.h"

enum findings_style {
    FINDINGS_ERRORS, /* text; warnings are only counted */
    FINDINGS_TEXT,
    FINDINGS_JSON,
    FINDINGS_SARIF
};

struct findings {
    enum findings_style style;
    FILE *stream;
    bool colour;
    bool unfolded; /* text shows every finding, not just the first few of each rule */
    bool showing;  /* the last finding was shown, so its notes are too */
    unsigned errors, warnings;
    unsigned of_rule[DK_RULE_COUNT]; /* in this file */
    struct dk_buffer out;
    struct dk_json json;
};

void findings_start(struct findings *findings, enum findings_style style, FILE *stream);
/* A dk_diagnostic_fn whose context is the struct. */
void findings_receive(void *context, const dk_diagnostic *diagnostic);
/* Says what was folded. */
void findings_end_file(struct findings *findings);
/* False when memory ran out, so that the output lacks something. */
bool findings_finish(struct findings *findings);

#endif
