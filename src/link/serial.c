#include "link/link.h"

dk_status dk_serial_open(const char *address, enum dk_link_role role, const dk_options *options, struct dk_link **link,
                         dk_error *error)
{
    (void)address, (void)role, (void)options, (void)link;
    return dk_fail(error, DK_ERROR_USAGE, "this link is not written yet");
}
