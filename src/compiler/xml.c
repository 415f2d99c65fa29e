#include "compiler/xml.h"

#include "compiler/bounds.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <libxml/parserInternals.h>

struct level {
    struct dk_xml *element, **next_child;
    size_t text_start;
};

struct stream {
    struct dk_compiler *compiler;
    const struct dk_source *source;
    const struct dk_xml_reader *reader;
    xmlParserCtxtPtr parser;
    size_t skipped, fed, entity_bytes;
    struct dk_arena scratch;
    struct dk_buffer text; /* of the open elements that are being collected, outermost first */
    struct dk_xml outer[DK_MOST_XML_DEPTH];
    struct level levels[DK_MOST_XML_DEPTH];
    int depth;
    int collecting, skipping; /* the depth inside the collected or skipped element, or 0 */
    bool stopped, failed;
};

/* Inside an entity, libxml2 calls back with a parser of its own, which shares only this pointer. */
static struct stream *stream_of(void *parser)
{
    return ((xmlParserCtxtPtr)parser)->_private;
}

static inline struct dk_position position_of(const struct stream *stream, const xmlChar *pointer)
{
    const xmlParserInput *input = stream->parser->inputNr ? stream->parser->inputTab[0] : NULL;
    size_t offset = stream->skipped;
    if (input && input->base && input->cur) {
        if ((uintptr_t)pointer < (uintptr_t)input->base || (uintptr_t)pointer > (uintptr_t)input->end)
            pointer = input->cur;
        offset += input->consumed + (size_t)(pointer - input->base);
    }
    return (struct dk_position){stream->source->number,
                                (uint32_t)(offset < stream->source->text.size ? offset : stream->source->text.size)};
}

/* libxml2 is left to unwind by itself wherever it can, since a longjmp would leak what it holds. */
static void stop(struct stream *stream, void *parser)
{
    stream->stopped = true;
    xmlStopParser(parser);
}

static void pass_limit(struct stream *stream, const char *what, size_t limit)
{
    if (!stream->stopped)
        dk_report(stream->compiler, DK_RULE_SIZE_LIMIT, position_of(stream, NULL), "over the limit of %zu %s", limit,
                  what);
    stream->stopped = stream->failed = true;
}

static inline void *scratch(struct stream *stream, size_t size)
{
    void *memory = dk_arena_take(&stream->scratch, size);
    if (!memory)
        dk_out_of_memory(stream->compiler);
    return memory;
}

/* Bytes that outlast libxml2's call: the source's own, if they stand there at `offset`, or else a copy. */
static inline struct dk_span keep(struct stream *stream, const char *bytes, size_t size, size_t offset)
{
    const struct dk_buffer *text = &stream->source->text;
    if (!size)
        return dk_span_of(NULL);
    dk_intern_soon(stream->compiler, (struct dk_span){bytes, size});
    if (size <= text->size - offset && dk_same_bytes(text->data + offset, bytes, size))
        return (struct dk_span){text->data + offset, size};
    return (struct dk_span){memcpy(scratch(stream, size), bytes, size), size};
}

/* Where libxml2 has copied a value, as it does to decode one, its place is found in the start tag's text. */
static struct dk_position find_value(const char *text, const struct dk_xml *element, const char *name)
{
    const char *at = text + element->at.offset, *end = text + element->content_offset - 1;
    size_t length = strlen(name);
    while (at < end && (at = memchr(at, '=', (size_t)(end - at)))) {
        const char *after = at, *quote = at + 1 + strspn(at + 1, " \t\n");
        while (dk_is_space(after[-1]))
            after--;
        if (after - length > text && !memcmp(after - length, name, length) && strchr(" \t\n:", *(after - length - 1)))
            return (struct dk_position){element->at.source, (uint32_t)(quote + 1 - text)};
        at = *quote ? strchr(quote + 1, *quote) : NULL;
        if (!at)
            break;
    }
    return element->at;
}

static void describe(struct stream *stream, struct dk_xml *element, int count, const xmlChar **attributes)
{
    const char *text = stream->source->text.data;
    element->at = position_of(stream, NULL);
    element->content_offset = element->at.offset + 1;
    /* The parser stands at the end of the start tag, and no attribute holds a '<'. In an entity it stands after ';'. */
    const char *start = stream->parser->depth ? NULL : memrchr(text, '<', element->at.offset);
    if (start)
        element->at.offset = (uint32_t)(start - text);
    element->attribute_count = count;
    element->attributes = count ? scratch(stream, (size_t)count * sizeof *element->attributes) : NULL;
    for (int i = 0; i < count; i++, attributes += 5) {
        struct dk_position at = position_of(stream, attributes[3]);
        struct dk_xml_attribute *attribute = &element->attributes[i];
        attribute->name = (const char *)attributes[0];
        attribute->prefix = (const char *)attributes[1];
        attribute->value =
            keep(stream, (const char *)attributes[3], (size_t)(attributes[4] - attributes[3]), at.offset);
        attribute->at = at.offset + 1 < element->content_offset ? at : find_value(text, element, attribute->name);
        if (attribute->value.size > DK_MOST_TEXT_BYTES)
            pass_limit(stream, "bytes in one text", DK_MOST_TEXT_BYTES);
    }
}

static void on_start(void *parser, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri, int namespace_count,
                     const xmlChar **namespaces, int count, int defaulted, const xmlChar **attributes)
{
    (void)namespace_count, (void)namespaces, (void)defaulted;
    static const struct dk_xml blank;
    struct stream *stream = stream_of(parser);
    if (stream->depth == DK_MOST_XML_DEPTH)
        pass_limit(stream, "nested elements", DK_MOST_XML_DEPTH);
    if (count > DK_MOST_XML_ATTRIBUTES)
        pass_limit(stream, "attributes of one element", DK_MOST_XML_ATTRIBUTES);
    if (stream->stopped) {
        stop(stream, parser);
        return;
    }
    struct level *level = &stream->levels[stream->depth++];
    if (stream->skipping)
        return;
    struct dk_xml *element = stream->collecting ? scratch(stream, sizeof *element) : &stream->outer[stream->depth - 1];
    if (!stream->collecting)
        *element = blank;
    element->name = (const char *)name;
    element->prefix = (const char *)prefix;
    element->uri = (const char *)uri;
    element->parent = stream->depth > 1 ? level[-1].element : NULL;
    *level = (struct level){element, &element->children, stream->text.size};
    describe(stream, element, count, attributes);
    if (stream->collecting) {
        *level[-1].next_child = element;
        level[-1].next_child = &element->next;
        return;
    }
    enum dk_xml_action action = stream->reader->enter(stream->reader->context, element);
    if (action == DK_XML_COLLECT) {
        stream->collecting = stream->depth;
        return;
    }
    element->attribute_count = 0;
    dk_arena_reset(&stream->scratch);
    if (action == DK_XML_SKIP)
        stream->skipping = stream->depth;
    else if (action == DK_XML_STOP)
        stop(stream, parser);
}

static void on_end(void *parser, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
    (void)name, (void)prefix, (void)uri;
    struct stream *stream = stream_of(parser);
    if (stream->stopped || !stream->depth)
        return;
    int depth = stream->depth--;
    if (stream->skipping) {
        stream->skipping = depth == stream->skipping ? 0 : stream->skipping;
        return;
    }
    const struct level *level = &stream->levels[depth - 1];
    if (stream->text.size > level->text_start) {
        size_t offset = level->element->content_offset, end = stream->source->text.size;
        level->element->text = keep(stream, stream->text.data + level->text_start,
                                    stream->text.size - level->text_start, offset < end ? offset : end);
        dk_buffer_truncate(&stream->text, level->text_start);
    }
    if (stream->collecting && depth > stream->collecting)
        return;
    stream->collecting = 0;
    if (stream->reader->leave)
        stream->reader->leave(stream->reader->context, level->element);
    dk_arena_reset(&stream->scratch);
}

static void on_text(void *parser, const xmlChar *characters, int size)
{
    struct stream *stream = stream_of(parser);
    if (!stream->collecting || stream->stopped)
        return;
    const struct level *level = &stream->levels[stream->depth - 1];
    struct dk_span text = {(const char *)characters, (size_t)size};
    /* The white space between children could add up to any length. */
    if (level->element->children && stream->text.size == level->text_start && !dk_span_trim(text).size)
        return;
    dk_buffer_add(&stream->text, text.data, text.size);
    if (stream->text.failed)
        dk_out_of_memory(stream->compiler);
    struct dk_span all = {stream->text.data + level->text_start, stream->text.size - level->text_start};
    if (level->element->children && all.size < 4096 && !dk_span_trim(all).size)
        dk_buffer_truncate(&stream->text, level->text_start);
    else if (all.size > DK_MOST_TEXT_BYTES)
        pass_limit(stream, "bytes in one text", DK_MOST_TEXT_BYTES);
}

static xmlEntityPtr admit_entity(void *parser, const xmlChar *name, xmlEntityPtr entity)
{
    struct stream *stream = stream_of(parser);
    stream->entity_bytes += entity ? (size_t)entity->length + 16 : 0;
    if (stream->entity_bytes > DK_MOST_ENTITY_BYTES)
        pass_limit(stream, "bytes of expanded entities", DK_MOST_ENTITY_BYTES);
    bool internal =
        entity && (entity->etype == XML_INTERNAL_GENERAL_ENTITY || entity->etype == XML_INTERNAL_PARAMETER_ENTITY);
    if (entity && !internal && !stream->stopped && !((xmlParserCtxtPtr)parser)->inSubset) {
        dk_report(stream->compiler, DK_RULE_EXTERNAL_ENTITY, position_of(stream, NULL),
                  "entity '%s' is in another file, which is not loaded; use an importList", (const char *)name);
        stream->stopped = stream->failed = true;
    }
    if (stream->stopped)
        stop(stream, parser);
    return internal && !stream->stopped ? entity : NULL;
}

static xmlEntityPtr on_entity(void *parser, const xmlChar *name)
{
    return admit_entity(parser, name, xmlGetDocEntity(stream_of(parser)->parser->myDoc, name));
}

static xmlEntityPtr on_parameter_entity(void *parser, const xmlChar *name)
{
    /* So that one which stands for an outside DTD is passed over, as that DTD would be. */
    ((xmlParserCtxtPtr)parser)->hasPErefs = 1;
    return admit_entity(parser, name, xmlGetParameterEntity(stream_of(parser)->parser->myDoc, name));
}

#if LIBXML_VERSION >= 21200
static void on_error(void *parser, const xmlError *error)
#else
static void on_error(void *parser, xmlError *error)
#endif
{
    struct stream *stream = stream_of(parser);
    /* Text would silently go missing where an entity is not declared, which libxml2 lets pass if there is a DTD. */
    bool loses_text = error->code == XML_WAR_UNDECLARED_ENTITY && !((xmlParserCtxtPtr)parser)->inSubset;
    if (!stream || stream->stopped ||
        (error->level != XML_ERR_FATAL && !loses_text && error->code != XML_ERR_NO_MEMORY))
        return;
    stream->stopped = stream->failed = true;
    if (error->code == XML_ERR_NO_MEMORY) {
        stream->compiler->left = DK_LEFT_FOR_MEMORY;
        return;
    }
    struct dk_span message = dk_span_of(error->message), line;
    dk_span_split(&message, '\n', &line);
    if (error->code == XML_ERR_ENTITY_LOOP)
        line = dk_span_of("entities refer to themselves, or expand too far");
    dk_report(stream->compiler, DK_RULE_XML_SYNTAX, position_of(stream, NULL), "not well-formed XML: %.*s",
              DK_SPAN_ARGS(line));
}

static int feed(void *context, char *buffer, int capacity)
{
    struct stream *stream = context;
    /* libxml2 compares each attribute with all before it, before any callback could object. */
    if (stream->parser &&
        (stream->parser->maxatts > DK_MOST_XML_ATTRIBUTES * 20 || stream->parser->nsNr > DK_MOST_XML_ATTRIBUTES * 2))
        pass_limit(stream, "attributes of one element", DK_MOST_XML_ATTRIBUTES);
    size_t size = stream->stopped ? 0 : stream->source->text.size - stream->fed;
    size = size < (size_t)capacity ? size : (size_t)capacity;
    memcpy(buffer, stream->source->text.data + stream->fed, size);
    stream->fed += size;
    return (int)size;
}

static void parse(struct stream *stream)
{
    xmlSAXHandler handler = {.initialized = XML_SAX2_MAGIC,
                             .startDocument = xmlSAX2StartDocument,
                             .internalSubset = xmlSAX2InternalSubset,
                             .entityDecl = xmlSAX2EntityDecl,
                             .getEntity = on_entity,
                             .getParameterEntity = on_parameter_entity,
                             .startElementNs = on_start,
                             .endElementNs = on_end,
                             .characters = on_text,
                             .ignorableWhitespace = on_text,
                             .cdataBlock = on_text,
                             .serror = on_error};
    xmlInitParser();
    stream->parser = xmlCreateIOParserCtxt(&handler, NULL, feed, NULL, stream, XML_CHAR_ENCODING_NONE);
    if (!stream->parser)
        dk_out_of_memory(stream->compiler);
    stream->parser->_private = stream;
    xmlCtxtUseOptions(stream->parser, XML_PARSE_NOENT | XML_PARSE_NONET | XML_PARSE_IGNORE_ENC);
    xmlParseDocument(stream->parser);
    if (!stream->stopped && !stream->parser->wellFormed) {
        dk_report(stream->compiler, DK_RULE_XML_SYNTAX, position_of(stream, NULL), "not well-formed XML");
        stream->failed = true;
    }
}

bool dk_xml_read(struct dk_compiler *compiler, struct dk_source *source, const struct dk_xml_reader *reader)
{
    struct stream *stream = DK_NEW(compiler, struct stream);
    stream->compiler = compiler;
    stream->source = source;
    stream->reader = reader;
    /* An empty line before the declaration is a common slip, and harmless. */
    stream->skipped = stream->fed = strspn(source->text.data, " \t\n");

    jmp_buf here, *outer = compiler->escape;
    compiler->escape = &here;
    if (!setjmp(here))
        parse(stream);
    compiler->escape = outer;
    if (stream->parser) {
        xmlFreeDoc(stream->parser->myDoc);
        xmlFreeParserCtxt(stream->parser);
    }
    dk_arena_free(&stream->scratch);
    dk_buffer_free(&stream->text);
    if (compiler->left)
        longjmp(*outer, 1);
    compiler->incomplete |= stream->failed;
    return !stream->failed;
}
