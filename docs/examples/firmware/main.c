/* Answers SDO downloads from an embedded dictionary. Only main uses the C library; docs/gen-c.md has the commands. */
#include <drivekit_dkd.h>

#include <stdio.h>

/* From `drivekit gen c --embed --prefix inv`, compiled once with INV_DKD_EXPORT. */
extern const uint8_t inv_dkd[];
extern const size_t inv_dkd_length;

/* 0, or the abort code for writing `raw` to an integer of up to 32 bits. It applies constant limits only. */
static uint32_t check_download(const struct dkd *dkd, uint32_t index, uint32_t sub, int64_t raw)
{
    struct dkd_variable variable;
    if (!dkd_variable(dkd, dkd_find_object(dkd, index, sub), &variable))
        return 0x06020000;
    if (!(variable.flags & DKD_WRITABLE))
        return 0x06010002;
    if (variable.flags & DKD_HAS_MAXIMUM && raw > (int64_t)dkd_raw_bits(variable.raw_maximum))
        return 0x06090031;
    if (variable.flags & DKD_HAS_MINIMUM && raw < (int64_t)dkd_raw_bits(variable.raw_minimum))
        return 0x06090032;
    return 0;
}

int main(void)
{
    static const struct {
        unsigned index;
        int raw;
    } downloads[] = {{0x6042, 1500}, {0x6042, 3001}, {0x6042, -3001}, {0x6041, 0}, {0x5000, 0}};
    struct dkd dkd;
    enum dkd_status status = dkd_open(&dkd, inv_dkd, inv_dkd_length);
    if (status != DKD_OK) {
        puts(dkd_status_text(status));
        return 1;
    }
    for (size_t i = 0; i < sizeof downloads / sizeof downloads[0]; i++)
        printf("%04X = %d: %08lX\n", downloads[i].index, downloads[i].raw,
               (unsigned long)check_download(&dkd, downloads[i].index, 0, downloads[i].raw));
    return 0;
}
