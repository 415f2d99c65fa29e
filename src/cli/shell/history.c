#include "cli/shell/history.h"

#include "base/file.h"

#include <stdlib.h>
#include <sys/stat.h>

static bool find_path(struct dk_buffer *path)
{
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    if (state && state[0] == '/')
        dk_buffer_printf(path, "%s/drivekit/history", state);
    else if (home && home[0] == '/')
        dk_buffer_printf(path, "%s/.local/state/drivekit/history", home);
    return path->size && !path->failed;
}

/* Private, since a line may hold a drive's password. A failure shows when the file is written. */
static void make_folders(char *path)
{
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, S_IRWXU);
        *slash = '/';
    }
}

static void read_newest(const char *path, size_t most, struct dk_buffer *lines)
{
    struct dk_buffer content = {0};
    if (dk_file_read(path, &content, NULL) == DK_OK && content.size) {
        size_t start = content.size - 1, count = 0;
        while (start && (content.data[start - 1] != '\n' || ++count < most))
            start--;
        dk_buffer_add(lines, content.data + start, content.size - start);
        if (content.data[content.size - 1] != '\n')
            dk_buffer_char(lines, '\n');
    }
    dk_buffer_free(&content);
}

void history_file_read(struct dk_buffer *lines)
{
    struct dk_buffer path = {0};
    if (find_path(&path))
        read_newest(path.data, HISTORY_MOST_LINES, lines);
    dk_buffer_free(&path);
}

dk_status history_file_add(struct dk_span line, dk_error *error)
{
    struct dk_buffer path = {0}, lines = {0};
    dk_status status = DK_OK;
    if (line.size <= HISTORY_LONGEST_LINE && find_path(&path)) {
        make_folders(path.data);
        read_newest(path.data, HISTORY_MOST_LINES - 1, &lines);
        dk_buffer_printf(&lines, "%.*s\n", DK_SPAN_WHOLE(line));
        status = lines.failed ? dk_fail_memory(error) : dk_file_write(path.data, lines.data, lines.size, error);
    }
    dk_buffer_free(&path);
    dk_buffer_free(&lines);
    return status;
}
