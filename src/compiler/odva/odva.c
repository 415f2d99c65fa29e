#include "compiler/odva/odva.h"

void dk_read_odva(struct dk_compiler *compiler, struct dk_source *source)
{
    dk_report(compiler, DK_RULE_UNKNOWN_FORMAT, dk_position_in(source, source->text.data), "this format is not read");
}
