#include "compiler/load.h"

#include "base/encoding.h"
#include "base/file.h"
#include "compiler/bounds.h"
#include "compiler/drivecom/drivecom.h"
#include "compiler/eds/eds.h"
#include "compiler/xml.h"
#include "dict/layout.h"

#include <sys/stat.h>

typedef void reader_fn(struct dk_compiler *compiler, struct dk_source *source);

/* The readers. `format` is the root element of an XML file, or else what text_format says. */
static const struct {
    const char *format;
    reader_fn *read;
} readers[] = {
    {"AIP", dk_read_drivecom},     {"device", dk_read_drivecom},
    {"devices", dk_read_drivecom}, {"INTERBUSBasedDevice", dk_read_drivecom},
    {"[eds]", dk_read_eds},
};

static struct dk_position whole(const struct dk_source *source)
{
    return (struct dk_position){source->number, DK_WHOLE_FILE};
}

static struct dk_source *refuse(struct dk_compiler *compiler, struct dk_source *source, enum dk_rule rule,
                                const char *message)
{
    dk_buffer_free(&source->text);
    dk_report(compiler, rule, whole(source), "%s", message);
    compiler->incomplete = true;
    return NULL;
}

struct dk_source *dk_source_open(struct dk_compiler *compiler, const char *path, struct dk_buffer *content)
{
    struct dk_source *source = DK_NEW(compiler, struct dk_source);
    source->path = dk_intern_text(compiler, path);
    dk_vector_add(compiler, &compiler->sources, source);
    source->number = compiler->sources.count;
    if (source->number > DK_MOST_FILES)
        dk_report_limit(compiler, whole(source), "files", DK_MOST_FILES);
    struct stat identity;
    if (stat(path, &identity) == 0) {
        source->device = identity.st_dev;
        source->inode = identity.st_ino;
    }

    dk_error error;
    dk_status status = content ? DK_OK : dk_file_read(path, &source->text, &error);
    if (content) {
        source->text = *content;
        *content = (struct dk_buffer){0};
    }
    compiler->source_bytes += source->text.size;
    if (compiler->source_bytes > DK_MOST_SOURCE_BYTES)
        dk_report_limit(compiler, whole(source), "MiB in all files", DK_MOST_SOURCE_BYTES >> 20);
    if (source->text.size >= 4 && !memcmp(source->text.data, DKD_MAGIC, 4))
        return refuse(compiler, source, DK_RULE_UNKNOWN_FORMAT,
                      "this is a compiled dictionary; name the description that it was made from");
    if (source->text.size >= 4 && !memcmp(source->text.data, "PK\3\4", 4))
        return refuse(compiler, source, DK_RULE_UNKNOWN_FORMAT, "this is a ZIP archive; unpack the description first");

    struct dk_decoding decoding = {0};
    if (status == DK_OK)
        status = dk_decode(&source->text, &decoding, &error);
    if (status == DK_ERROR_MEMORY)
        dk_out_of_memory(compiler);
    if (status != DK_OK)
        return refuse(compiler, source, DK_RULE_UNREADABLE_FILE, error.message);
    if (memchr(source->text.data, '\0', source->text.size))
        return refuse(compiler, source, DK_RULE_UNKNOWN_FORMAT, "this is not a text file: it holds zero bytes");
    if (decoding.guessed)
        dk_report(compiler, DK_RULE_GUESSED_ENCODING, (struct dk_position){source->number, (uint32_t)decoding.at},
                  "the file is not UTF-8; read as Windows-1252, so check its accented letters");
    return source;
}

struct sniff {
    struct dk_compiler *compiler;
    const char *format;
    struct dk_position at;
};

static enum dk_xml_action note_root(void *context, struct dk_xml *root)
{
    struct sniff *sniff = context;
    sniff->format = dk_intern_text(sniff->compiler, root->name);
    sniff->at = root->at;
    return DK_XML_STOP;
}

/* "[eds]" for a file with one of CiA 306's sections, else NULL. */
static const char *text_format(const struct dk_source *source)
{
    static const char *const sections[] = {"Device",           "FileInfo",        "DeviceInfo",
                                           "MandatoryObjects", "OptionalObjects", "ManufacturerObjects"};
    struct dk_span rest = {source->text.data, source->text.size}, line, name;
    while (rest.size) {
        dk_span_split(&rest, '\n', &line);
        line = dk_span_trim(line);
        if (!line.size || line.data[0] != '[' || !dk_span_split(&line, ']', &name))
            continue;
        name = dk_span_trim(dk_span_from(name, 1));
        size_t digits = 0;
        while (digits < name.size && dk_hex_digit(name.data[digits]) >= 0)
            digits++;
        bool known = digits == 4 && (name.size == 4 || dk_span_starts(dk_span_from(name, 4), "sub"));
        for (size_t i = 0; i < DK_COUNT(sections); i++)
            known |= dk_span_is(name, sections[i]);
        if (known)
            return "[eds]";
    }
    return NULL;
}

static void read_source(struct dk_compiler *compiler, struct dk_source *source)
{
    struct dk_span text = dk_span_trim((struct dk_span){source->text.data, source->text.size});
    struct sniff sniff = {compiler, NULL, whole(source)};
    bool is_xml = text.size && text.data[0] == '<';
    if (!is_xml)
        sniff.format = text_format(source);
    else if (!dk_xml_read(compiler, source, &(struct dk_xml_reader){note_root, NULL, &sniff}))
        return;

    for (size_t i = 0; sniff.format && i < DK_COUNT(readers); i++) {
        if (dk_same_text(sniff.format, readers[i].format)) {
            source->loading = source->is_description = true;
            readers[i].read(compiler, source);
            source->loading = false;
            return;
        }
    }
    compiler->incomplete = true;
    if (is_xml && sniff.format)
        dk_report(compiler, DK_RULE_UNKNOWN_FORMAT, sniff.at,
                  "<%s> is not the root of a description that drivekit reads", sniff.format);
    else
        dk_report(compiler, DK_RULE_UNKNOWN_FORMAT, sniff.at, "%s",
                  text.size ? "this is neither XML nor an EDS" : "the file is empty");
}

static struct dk_source *find_loaded(const struct dk_compiler *compiler, const char *path)
{
    struct stat identity;
    if (stat(path, &identity) != 0)
        return NULL;
    DK_EACH (struct dk_source, source, compiler->sources)
        if (source->is_description && source->device == identity.st_dev && source->inode == identity.st_ino)
            return source;
    return NULL;
}

void dk_load(struct dk_compiler *compiler, const char *path, struct dk_buffer *content)
{
    struct dk_source *source = find_loaded(compiler, path) ? NULL : dk_source_open(compiler, path, content);
    if (source)
        read_source(compiler, source);
}

static void report_cycle(struct dk_compiler *compiler, const struct dk_source *importer, const struct dk_source *again,
                         struct dk_position at)
{
    const struct dk_source *chain[DK_MOST_IMPORT_DEPTH + 1];
    size_t length = 0;
    for (const struct dk_source *source = importer; source && source != again->importer; source = source->importer)
        chain[length++] = source;
    while (length)
        dk_buffer_printf(&compiler->work, "%s -> ", dk_file_name(chain[--length]->path));
    dk_report(compiler, DK_RULE_IMPORT_CYCLE, at, "imports form a cycle: %s%s", dk_intern_work(compiler),
              dk_file_name(again->path));
}

void dk_import(struct dk_compiler *compiler, struct dk_source *importer, struct dk_span href, struct dk_position at)
{
    size_t depth = 0;
    for (const struct dk_source *source = importer; source; source = source->importer)
        if (++depth > DK_MOST_IMPORT_DEPTH)
            dk_report_limit(compiler, at, "nested imports", DK_MOST_IMPORT_DEPTH);
    const char *path = dk_find_file(compiler, importer, href, at, DK_RULE_MISSING_IMPORT);
    if (!path) {
        compiler->incomplete = true;
        return;
    }
    struct dk_source *source = find_loaded(compiler, path);
    if (source && source->loading)
        report_cycle(compiler, importer, source, at);
    if (!source && (source = dk_source_open(compiler, path, NULL))) {
        source->importer = importer;
        read_source(compiler, source);
    }
}

struct dk_source *dk_open_language_file(struct dk_compiler *compiler, const struct dk_source *from,
                                        const struct dk_reference *href, const struct dk_resource *description)
{
    const char *path = dk_find_file(compiler, from, dk_atom_span(href->name), href->at, DK_RULE_MISSING_LANGUAGE_FILE);
    struct dk_resource *listed = DK_NEW(compiler, struct dk_resource);
    *listed = *description;
    listed->wording = path ? href->name : NULL;
    dk_vector_add(compiler, &compiler->model.language_files, listed);
    if (compiler->model.language_files.count > DK_MOST_FILES)
        dk_report_limit(compiler, href->at, "files", DK_MOST_FILES);
    return path ? dk_source_open(compiler, path, NULL) : NULL;
}
