/* Writes a variable and reads it back: set_value FILE BUS NAME VALUE */
#include <drivekit.h>
#include <stdio.h>

int main(int argc, char **argv)
{
    if (argc != 5) {
        fputs("usage: set_value FILE BUS NAME VALUE\n", stderr);
        return 2;
    }
    dk_dict *dict = NULL;
    dk_bus *bus = NULL;
    dk_drive *drive = NULL;
    dk_value *value = dk_value_new();
    dk_error error;

    int failed = dk_dict_open(argv[1], NULL, &dict, &error) || dk_bus_open(argv[2], dict, NULL, &bus, &error) ||
                 dk_drive_open(dict, bus, NULL, &drive, &error) ||
                 dk_drive_write_text(drive, argv[3], argv[4], &error) ||
                 dk_drive_read(drive, argv[3], 0, value, &error);
    if (failed)
        fprintf(stderr, "%s\n", error.message);
    else
        printf("%s %s (raw %s)\n", dk_value_text(value), dk_value_unit(value), dk_value_raw(value));

    dk_value_free(value);
    dk_drive_close(drive);
    dk_bus_close(bus);
    dk_dict_close(dict);
    return failed;
}
