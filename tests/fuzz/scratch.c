/* A folder for the files that an input imports, which it cannot leave. */
#include "fuzz/files.h"

#include "compiler/load.h"

#include <fcntl.h>
#include <limits.h>
#include <unistd.h>

enum { MOST_FILES = 4, LONGEST_NAME = 40 };

static char folder[PATH_MAX], names[MOST_FILES][LONGEST_NAME + 1];
static size_t name_count;
static int home = -1;

static void remove_folder(void)
{
    rmdir(folder);
}

static void add_file(struct dk_span part)
{
    struct dk_span name;
    dk_span_split(&part, '\n', &name);
    if (name_count == MOST_FILES || name.size > LONGEST_NAME || memchr(name.data, '/', name.size))
        return;
    snprintf(names[name_count], sizeof names[0], "%.*s", DK_SPAN_WHOLE(name));
    int file = open(names[name_count], O_WRONLY | O_CREAT | O_EXCL, 0600);
    if (file < 0)
        return;
    name_count++;
    INVARIANT(write(file, part.data, part.size) == (ssize_t)part.size);
    close(file);
}

void scratch_enter(const uint8_t *data, size_t size, struct dk_buffer *content)
{
    if (home < 0) {
        const char *temporary = getenv("TMPDIR");
        snprintf(folder, sizeof folder, "%s/drivekit-fuzz-XXXXXX", temporary ? temporary : "/tmp");
        home = open(".", O_RDONLY | O_DIRECTORY);
        INVARIANT(home >= 0 && mkdtemp(folder));
        atexit(remove_folder);
    }
    INVARIANT(chdir(folder) == 0);
    struct dk_span rest = {(const char *)data, size}, part;
    dk_span_split(&rest, '\f', &part);
    dk_buffer_add(content, part.data, part.size);
    while (rest.size) {
        dk_span_split(&rest, '\f', &part);
        add_file(part);
    }
}

void scratch_leave(void)
{
    while (name_count)
        unlink(names[--name_count]);
    INVARIANT(fchdir(home) == 0);
}

static bool may_leave_folder(struct dk_span href)
{
    static const char *const starts[] = {"/", "\\"}, *const parts[] = {"..", "%2e", "%2f", "%5c"};
    href = dk_span_from(href, dk_span_starts(href, "file:") ? strlen("file:") : 0);
    bool found = false;
    for (size_t i = 0; i < DK_COUNT(starts); i++)
        found |= dk_span_starts(href, starts[i]);
    for (; href.size; href = dk_span_from(href, 1))
        for (size_t i = 0; i < DK_COUNT(parts); i++)
            found |= dk_span_starts(href, parts[i]);
    return found;
}

/* fuzz.mk has the linker send every call of dk_find_file here. */
__typeof__(dk_find_file) find_anywhere __asm__("__real_dk_find_file"), find_within __asm__("__wrap_dk_find_file");

const char *find_within(struct dk_compiler *compiler, const struct dk_source *from, struct dk_span href,
                        struct dk_position at, enum dk_rule rule)
{
    return find_anywhere(compiler, from, may_leave_folder(href) ? dk_span_of("outside") : href, at, rule);
}
