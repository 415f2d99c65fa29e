#include "cli/sarif.h"

#include "compiler/rules.h"

/* The depth inside the array of results. */
enum { RESULTS_DEPTH = 4 };

static void add_message(struct json *json, const char *key, const char *text)
{
    json_open(json, key, '{');
    json_text(json, "text", text);
    json_close(json, '}');
}

static void add_tool(struct json *json)
{
    json_open(json, "tool", '{');
    json_open(json, "driver", '{');
    json_text(json, "name", "drivekit");
    json_text(json, "version", dk_version());
    json_open(json, "rules", '[');
    for (const struct dk_rule_row *rule = dk_rules; rule < dk_rules + DK_RULE_COUNT; rule++) {
        json_open(json, NULL, '{');
        json_text(json, "id", rule->name);
        add_message(json, "shortDescription", rule->explanation);
        json_open(json, "defaultConfiguration", '{');
        json_text(json, "level", rule->severity == DK_SEVERITY_ERROR ? "error" : "warning");
        json_bool(json, "enabled", rule->severity != DK_SEVERITY_OFF);
        json_close(json, '}');
        json_close(json, '}');
    }
    json_close(json, ']');
    json_close(json, '}');
    json_close(json, '}');
}

void sarif_start(struct json *json)
{
    json->break_depth = RESULTS_DEPTH;
    json_open(json, NULL, '{');
    json_text(json, "$schema",
              "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json");
    json_text(json, "version", "2.1.0");
    json_open(json, "runs", '[');
    json_open(json, NULL, '{');
    add_tool(json);
    json_text(json, "columnKind", "unicodeCodePoints");
    json_open(json, "results", '[');
}

static void add_uri(struct json *json, const char *path)
{
    struct dk_buffer uri = {0};
    dk_buffer_text(&uri, path[0] == '/' ? "file://" : "");
    for (; *path; path++) {
        bool plain = dk_is_letter(*path) || dk_is_digit(*path) || strchr("/-._~", *path);
        dk_buffer_char(&uri, (char)(plain ? *path : '%'));
        dk_buffer_hex(&uri, path, !plain);
    }
    json->out->failed |= uri.failed;
    json_text(json, "uri", dk_buffer_string(&uri));
    dk_buffer_free(&uri);
}

static void add_location(struct json *json, const dk_diagnostic *diagnostic, bool is_note)
{
    json_open(json, NULL, '{');
    json_open(json, "physicalLocation", '{');
    json_open(json, "artifactLocation", '{');
    add_uri(json, diagnostic->file);
    json_close(json, '}');
    if (diagnostic->line) {
        json_open(json, "region", '{');
        json_int(json, "startLine", diagnostic->line);
        json_int(json, "startColumn", diagnostic->column);
        json_close(json, '}');
    }
    json_close(json, '}');
    if (is_note)
        add_message(json, "message", diagnostic->message);
    json_close(json, '}');
}

static void end_result(struct json *json)
{
    if (json->depth == RESULTS_DEPTH)
        return;
    json_close(json, ']');
    json_close(json, '}');
}

void sarif_add(struct json *json, const dk_diagnostic *diagnostic)
{
    if (!strcmp(diagnostic->severity, "note")) {
        add_location(json, diagnostic, true);
        return;
    }
    end_result(json);
    json_open(json, NULL, '{');
    json_text(json, "ruleId", diagnostic->rule);
    json_text(json, "level", diagnostic->severity);
    add_message(json, "message", diagnostic->message);
    json_open(json, "locations", '[');
    add_location(json, diagnostic, false);
    json_close(json, ']');
    json_open(json, "relatedLocations", '[');
}

void sarif_finish(struct json *json)
{
    end_result(json);
    json_close(json, ']');
    json_close(json, '}');
    json_close(json, ']');
    json_close(json, '}');
}
