/* The table on a terminal. Only lines that have changed are written, and the screen is never cleared. */
#include "cli/watch/watch.h"

#include "base/clock.h"
#include "base/format.h"
#include "cli/watch/line.h"
#include "cli/watch/terminal.h"

#include <inttypes.h>
#include <langinfo.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>

enum { DRAW_EVERY = 50000, OVERDUE = 500000 }; /* microseconds */
enum { GAP = 2, WIDEST_VALUE = 24, WIDEST_UNIT = 12, SHORTEST_TREND = 8, NARROWEST_WRAP = 24, TALLEST_ROW = 8 };

struct watch_table {
    locale_t locale;
    struct lines body, screen;
    struct dk_buffer shown, out, words;
    size_t rows, top, page;
    size_t name, value, unit, extreme; /* widths, which only grow, so that columns stand still */
    int64_t due;
};

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static void put(struct lines *lines, const char *text)
{
    lines_put(lines, dk_span_of(text), SIZE_MAX);
}

static void put_cell(struct lines *lines, const char *text, size_t width, bool right)
{
    size_t end = lines->column + width;
    if (right)
        lines_move(lines, end - smaller(width, lines_width(lines, dk_span_of(text))));
    lines_put(lines, dk_span_of(text), width);
    lines_move(lines, end + GAP);
}

/* ---- History ---- */

static void keep(dk_value *extreme, const dk_value *value, int side)
{
    if (extreme->kind != DK_KIND_NONE && dk_number_compare(&value->number, &extreme->number) != side)
        return;
    dk_value_set_number(extreme, &value->number);
    extreme->wire = value->wire;
    extreme->bits = value->bits;
    extreme->raw = value->raw;
    dk_buffer_text(&extreme->format, dk_buffer_string(&value->format));
    dk_buffer_text(&extreme->unit, dk_buffer_string(&value->unit));
}

static void forget(struct watch_variable *variable)
{
    dk_value_clear(&variable->least);
    dk_value_clear(&variable->greatest);
    for (size_t i = 0; i < WATCH_TREND; i++)
        variable->trend[i] = NAN;
}

void watch_table_round(struct watch *watch)
{
    for (size_t i = 0; i < watch->count; i++) {
        struct watch_variable *variable = &watch->variables[i];
        if (dk_value_number(&variable->value)) {
            if (strcmp(dk_value_unit(&variable->value), dk_value_unit(&variable->least)) != 0)
                forget(variable);
            keep(&variable->least, &variable->value, -1);
            keep(&variable->greatest, &variable->value, 1);
        }
        variable->trend[(watch->rounds - 1) % WATCH_TREND] = dk_value_double(&variable->value);
    }
}

/* ---- Rows ---- */

static const char *text_of(dk_value *value)
{
    return value->kind == DK_KIND_NONE ? "-" : dk_value_formatted(value);
}

static const char *unit_of(const struct watch_variable *variable)
{
    return variable->unit ? variable->unit : dk_value_unit(&variable->value);
}

static void widen(const struct watch_table *table, size_t *width, const char *text, size_t most)
{
    size_t needed = smaller(lines_width(&table->body, dk_span_of(text)), most);
    if (needed > *width)
        *width = needed;
}

/* Whether it has words in place of a history, which says nothing of codes and masks. */
static bool is_worded(const struct watch_variable *variable)
{
    struct dk_format format;
    if (variable->value.format.size && !dk_format_parse(variable->value.format.data, &format) &&
        dk_lower(format.conversion) == 'x')
        return true;
    return variable->reason.size || variable->has_bits || variable->value.label.size ||
           variable->value.kind != DK_KIND_NUMBER;
}

static void measure(struct watch *watch)
{
    struct watch_table *table = watch->table;
    widen(table, &table->name, "Name", SIZE_MAX);
    widen(table, &table->value, "Value", SIZE_MAX);
    widen(table, &table->unit, "Unit", SIZE_MAX);
    widen(table, &table->extreme, "Min", SIZE_MAX);
    for (size_t i = 0; i < watch->count; i++) {
        struct watch_variable *variable = &watch->variables[i];
        widen(table, &table->name, variable->name, table->body.columns * 2 / 5);
        widen(table, &table->unit, unit_of(variable), WIDEST_UNIT);
        if (variable->value.kind == DK_KIND_NUMBER)
            widen(table, &table->value, text_of(&variable->value), WIDEST_VALUE);
        if (is_worded(variable))
            continue;
        widen(table, &table->extreme, text_of(&variable->least), WIDEST_VALUE);
        widen(table, &table->extreme, text_of(&variable->greatest), WIDEST_VALUE);
    }
}

static void put_trend(const struct watch *watch, struct lines *lines, const struct watch_variable *variable)
{
    static const char *const blocks[] = {"▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
    static const char *const marks[] = {"_", ".", ",", "-", "=", "+", "*", "#"};
    uint64_t length = smaller(lines->columns - lines->column, WATCH_TREND);
    uint64_t first = watch->rounds > length ? watch->rounds - length : 0;
    double low = INFINITY, high = -INFINITY;
    for (uint64_t round = first; round < watch->rounds; round++) {
        double point = variable->trend[round % WATCH_TREND];
        low = isfinite(point) && point < low ? point : low;
        high = isfinite(point) && point > high ? point : high;
    }
    for (uint64_t round = first; round < watch->rounds; round++) {
        double point = variable->trend[round % WATCH_TREND];
        double share = high > low ? (point - low) / (high - low) : 0;
        size_t level = share > 0 && share <= 1 ? (size_t)(share * 7 + 0.5) : 0;
        put(lines, isfinite(point) ? (lines->unicode ? blocks : marks)[level] : " ");
    }
}

/* The rest of a row, or of the heading where `variable` is NULL. A narrow window loses the trend first. */
static void put_history(const struct watch *watch, struct lines *lines, struct watch_variable *variable)
{
    size_t width = watch->table->extreme;
    if (lines->column + 2 * width + GAP > lines->columns)
        return;
    put_cell(lines, variable ? text_of(&variable->least) : "Min", width, true);
    put_cell(lines, variable ? text_of(&variable->greatest) : "Max", width, true);
    if (lines->column + SHORTEST_TREND > lines->columns)
        return;
    if (variable)
        put_trend(watch, lines, variable);
    else
        put(lines, "Trend");
}

/* Fills lines, the row's first one included, breaking at `separator`. */
static void put_wrapped(struct lines *lines, const char *text, char separator, size_t last_line)
{
    size_t indent = lines->column + NARROWEST_WRAP <= lines->columns ? lines->column : GAP;
    struct dk_span rest = dk_span_of(text), word;
    const char *joint = separator == ' ' ? " " : ", ";
    for (bool first = true; rest.size; first = false) {
        struct dk_span all = rest;
        dk_span_split(&rest, separator, &word);
        bool fits = lines->column + (first ? 0 : strlen(joint)) + lines_width(lines, word) <= lines->columns;
        if (!fits && lines->column > indent && lines->count < last_line) {
            lines_end(lines);
            lines_move(lines, indent);
        } else if (!first) {
            put(lines, joint);
        }
        if (lines->count == last_line) {
            lines_put(lines, all, SIZE_MAX);
            return;
        }
        lines_put(lines, word, SIZE_MAX);
    }
}

static void put_row(struct watch *watch, struct watch_variable *variable)
{
    struct watch_table *table = watch->table;
    struct lines *lines = &table->body;
    size_t first = lines->count, last = first + TALLEST_ROW - 1;
    dk_value *value = &variable->value;
    put_cell(lines, variable->name, table->name, false);
    if (value->kind != DK_KIND_NUMBER && value->kind != DK_KIND_NONE) {
        put(lines, text_of(value));
    } else {
        put_cell(lines, text_of(value), table->value, true);
        put_cell(lines, unit_of(variable), table->unit, false);
        if (variable->reason.size)
            put_wrapped(lines, variable->reason.data, ' ', last);
        else if (is_worded(variable))
            put_wrapped(lines, dk_buffer_string(&value->label), variable->has_bits ? '|' : ' ', last);
        else
            put_history(watch, lines, variable);
    }
    /* A row keeps its greatest height, so that those below do not jump with each bit. */
    do
        lines_end(lines);
    while (lines->count - first < variable->height);
    variable->height = lines->count - first;
}

static void restart(struct lines *lines, size_t columns)
{
    dk_buffer_clear(&lines->text);
    lines->columns = columns;
    lines->column = lines->count = 0;
}

/* ---- The screen ---- */

static void put_words(struct watch_table *table)
{
    put(&table->screen, dk_buffer_string(&table->words));
    lines_end(&table->screen);
    dk_buffer_clear(&table->words);
}

static void put_title(const struct watch *watch)
{
    struct dk_buffer *words = &watch->table->words;
    const char *gap = watch_gap_name(watch->round.gap);
    bool overdue = watch->asked && dk_clock_now() - watch->asked > OVERDUE;
    dk_buffer_text(words, gap ? gap : overdue || !watch->rounds ? "waiting" : "ok");
    if (watch->rounds)
        dk_buffer_printf(words, "  %s", watch_stamp(&watch->round.time).text);
    dk_buffer_printf(words, "  %.4g Hz", 1e6 / watch->period);
    if (watch->skipped)
        dk_buffer_printf(words, " (%" PRIu64 " skipped)", watch->skipped);
    dk_buffer_printf(words, "  node %u on %s", watch->node, watch->cli->bus_name);
    put_words(watch->table);
}

static void put_heading(const struct watch *watch)
{
    struct watch_table *table = watch->table;
    put_cell(&table->screen, "Name", table->name, false);
    put_cell(&table->screen, "Value", table->value, true);
    put_cell(&table->screen, "Unit", table->unit, false);
    put_history(watch, &table->screen, NULL);
    lines_end(&table->screen);
}

/* Composes `screen`: for the window, or with `whole` every row and no keys. */
static void compose(struct watch *watch, size_t columns, bool whole)
{
    struct watch_table *table = watch->table;
    locale_t before = uselocale(table->locale);
    restart(&table->body, columns);
    restart(&table->screen, columns);
    measure(watch);
    for (size_t i = 0; i < watch->count; i++)
        put_row(watch, &watch->variables[i]);

    bool roomy = whole || table->rows >= 6;
    size_t total = table->body.count, frame = roomy ? 4 : 2;
    table->page = whole ? total : table->rows > frame ? table->rows - frame : 1;
    table->top = smaller(table->top, total - smaller(total, table->page));
    put_title(watch);
    if (roomy)
        put_heading(watch);
    struct dk_span rest = dk_span_of(dk_buffer_string(&table->body.text)), line;
    for (size_t i = 0; i < table->top + table->page; i++) {
        dk_span_split(&rest, '\n', &line);
        if (i < table->top)
            continue;
        dk_buffer_add(&table->screen.text, line.data, line.size);
        lines_end(&table->screen);
    }
    if (whole ? watch->news.size > 0 : roomy) {
        put(&table->screen, dk_buffer_string(&watch->news));
        lines_end(&table->screen);
    }
    if (!whole) {
        if (total > table->page)
            dk_buffer_printf(&table->words, "lines %zu-%zu of %zu, arrows scroll   ", table->top + 1,
                             table->top + table->page, total);
        dk_buffer_text(&table->words, "q quit   r reset min and max");
        put_words(table);
    }
    uselocale(before);
}

static void draw(struct watch *watch, bool blank)
{
    struct watch_table *table = watch->table;
    size_t rows, columns;
    terminal_size(&rows, &columns);
    /* The last column stays free: terminals differ in what erasing does there. */
    columns -= columns > 1;
    if (rows != table->rows || columns != table->screen.columns) {
        blank = true;
        table->rows = rows;
        table->name = 0;
        for (size_t i = 0; i < watch->count; i++)
            watch->variables[i].height = 0;
    }
    compose(watch, columns, false);

    const char *text = dk_buffer_string(&table->screen.text);
    struct dk_span fresh = dk_span_of(text), old = dk_span_of(dk_buffer_string(&table->shown)), line, was;
    dk_buffer_clear(&table->out);
    for (size_t row = 1; row <= rows; row++) {
        dk_span_split(&fresh, '\n', &line);
        dk_span_split(&old, '\n', &was);
        if (blank || line.size != was.size || memcmp(line.data, was.data, line.size) != 0)
            dk_buffer_printf(&table->out, "\033[%zu;1H%.*s\033[K", row, DK_SPAN_WHOLE(line));
    }
    terminal_write(table->out.data, table->out.size);
    dk_buffer_clear(&table->shown);
    if (!table->out.failed)
        dk_buffer_text(&table->shown, text);
}

static void obey(struct watch *watch, enum terminal_key key)
{
    struct watch_table *table = watch->table;
    size_t step = key == KEY_UP || key == KEY_DOWN    ? 1
                  : key == KEY_HOME || key == KEY_END ? table->body.count
                                                      : table->page;
    if (key == KEY_QUIT)
        *watch->stop = 1;
    else if (key == KEY_UP || key == KEY_PAGE_UP || key == KEY_HOME)
        table->top -= smaller(table->top, step);
    else if (key != KEY_RESET)
        table->top += step;
    for (size_t i = 0; key == KEY_RESET && i < watch->count; i++)
        forget(&watch->variables[i]);
}

int64_t watch_table_serve(struct watch *watch)
{
    struct watch_table *table = watch->table;
    bool blank;
    if (dk_clock_now() < table->due)
        return table->due;
    if (terminal_claim(&blank)) {
        for (enum terminal_key key; (key = terminal_key()) != KEY_NONE;)
            obey(watch, key);
        draw(watch, blank);
    }
    table->due = dk_clock_now() + DRAW_EVERY;
    return table->due;
}

int watch_table_open(struct watch *watch)
{
    struct watch_table *table = watch->table = calloc(1, sizeof *table);
    if (!table) {
        cli_note("out of memory");
        return EXIT_REFUSED;
    }
    /* Not for the whole process, where it would change what methods compute. */
    table->locale = newlocale(LC_CTYPE_MASK, "", (locale_t)0);
    table->body.unicode = table->screen.unicode =
        table->locale && !strcmp(nl_langinfo_l(CODESET, table->locale), "UTF-8");
    for (size_t i = 0; i < watch->count; i++)
        forget(&watch->variables[i]);
    terminal_open(watch->stop);
    return EXIT_DONE;
}

void watch_table_close(struct watch *watch)
{
    struct watch_table *table = watch->table;
    size_t columns;
    if (!table)
        return;
    terminal_close();
    terminal_size(&table->rows, &columns);
    for (size_t i = 0; i < watch->count; i++)
        watch->variables[i].height = 0;
    if (watch->rounds) {
        compose(watch, columns - (columns > 1), true);
        cli_output(NULL, &table->screen.text);
    }
    if (table->locale)
        freelocale(table->locale);
    struct dk_buffer *buffers[] = {&table->body.text, &table->screen.text, &table->shown, &table->out, &table->words};
    for (size_t i = 0; i < DK_COUNT(buffers); i++)
        dk_buffer_free(buffers[i]);
    free(table);
    watch->table = NULL;
}
