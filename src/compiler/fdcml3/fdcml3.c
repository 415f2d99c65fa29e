#include "compiler/fdcml3/fdcml3.h"

void dk_read_fdcml3(struct dk_compiler *compiler, struct dk_source *source)
{
    dk_report(compiler, DK_RULE_UNKNOWN_FORMAT, dk_position_in(source, source->text.data), "this format is not read");
}
