#include "traces/logs/serial_line.h"

#include "sim/units.h"
#include "traces/boards/builtin.h"

#include <ctype.h>
#include <string.h>

#define SEPARATORS " ,\t"
#define DIGITS "0123456789"
/* A faster "clock" is the processor's. */
#define FASTEST_BUS_HZ 5000000

bool is_noise(char letter)
{
    return (letter < ' ' && letter != '\t') || (uint8_t)letter > '~';
}

static bool is_alphanumeric(char letter)
{
    return !is_noise(letter) && isalnum((uint8_t)letter);
}

static bool is_direction(char letter)
{
    return (letter | 0x20) == 'w' || (letter | 0x20) == 'r';
}

static bool ends_word(char letter)
{
    return !letter || letter == ' ' || letter == ',' || letter == '\t' || letter == '#';
}

/* A prefix ends in punctuation, in noise, or in the digits of a time or a count. */
static bool starts_message(const char *line, const char *at)
{
    const char *before = at;
    while (before > line && (before[-1] == ' ' || before[-1] == '\t')) {
        before--;
    }
    const bool follows_number = before > line && before < at && isdigit((uint8_t)before[-1]);
    return before == line || follows_number || is_noise(before[-1]) || strchr(":>])|", before[-1]) ||
           (before < at && (before[-1] == '-' || at[-1] == '\t'));
}

/* Moves back over "@1.5s" or "@10 ms". */
static const char *with_own_time(const char *line, const char *item)
{
    const char *at = item;
    for (int words = 0; words < 2 && at > line && isblank((uint8_t)at[-1]); words++) {
        while (at > line && isblank((uint8_t)at[-1])) {
            at--;
        }
        while (at > line && (is_alphanumeric(at[-1]) || at[-1] == '.')) {
            at--;
        }
        if (at > line && at[-1] == '@' && (at - 1 == line || !is_alphanumeric(at[-2])) && isdigit((uint8_t)*at)) {
            return at - 1;
        }
    }
    return item;
}

/* How far a text reads as a transfer. */
struct transfer_text {
    int address; /* the first; -1 if it has none */
    bool has_full_address;
    size_t values;     /* bytes and NACKs */
    char *end;         /* of what is whole */
    char *damage;      /* or NULL */
    char *colon;       /* after the first address, or NULL */
    char *first_short; /* the first byte with one digit, or NULL */
    bool has_remark;
    bool ends_in_short;
    bool has_leading_zero;
};

static char *skip_value(char *word, bool is_address, struct transfer_text *text)
{
    if (!is_address && text_after_nocase(word, "NACK")) {
        return word + strlen("NACK");
    }
    uint8_t value = 0;
    const char *digits = word + (text_after_nocase(word, "0x") ? 2 : 0);
    const bool is_unknown = !is_address && word[0] == '?' && word[1] == '?';
    const char *rest = is_unknown ? word + 2 : read_hex_byte(word, &value);
    if (!rest) {
        return NULL;
    }
    char *end = word + (rest - word);
    const bool is_short = end - digits == 1;
    if (is_address && text->address < 0) {
        text->address = value;
        text->has_full_address = !is_short;
        text->colon = *end == ':' ? end++ : NULL;
    } else if (!is_address && *end == '*' && isdigit((uint8_t)end[1])) {
        end += 1 + strspn(end + 1, DIGITS);
    }
    if (ends_word(*end)) {
        text->ends_in_short = is_short && !*end;
        text->first_short = is_short && !text->first_short ? word : text->first_short;
        text->has_leading_zero |= !is_short && *digits == '0';
    }
    return end;
}

/* What firmware adds to say that all went well. Other words may be the start of another task's line. */
static bool is_remark(const char *text)
{
    const bool is_in_brackets = *text == '(' && strchr(text, ')') == text + strlen(text) - 1;
    return text_after_nocase(text, "//") || text_equal_nocase(text, "OK") || text_equal_nocase(text, "ACK") ||
           (is_in_brackets && !strcasestr(text, "NAK") && !strcasestr(text, "NACK") && !strcasestr(text, "fail") &&
            !strcasestr(text, "err"));
}

static struct transfer_text read_transfer(char *at)
{
    struct transfer_text text = {.address = -1, .end = at};
    for (char *word = at; *word && *word != '#'; word = text.end + strspn(text.end, SEPARATORS)) {
        const bool has_direction = is_direction(*word) && ends_word(word[1]);
        char *value = has_direction ? word + 1 + strspn(word + 1, SEPARATORS) : word;
        char *end = skip_value(value, has_direction, &text);
        if (!end || !ends_word(*end)) {
            text.has_remark = text.values && is_remark(word);
            text.damage = text.has_remark ? NULL : word;
            break;
        }
        text.values += !has_direction;
        text.end = end;
    }
    text.address = text.end == at ? -1 : text.address;
    return text;
}

/* The bytes of two digits that end the line. Returns their count, and moves `end` back to the first. */
static size_t count_last_bytes(const char *line, const char **end)
{
    size_t count = 0;
    for (const char *at = *end; at - line >= 2 && isxdigit((uint8_t)at[-1]) && isxdigit((uint8_t)at[-2]); count++) {
        at -= at - line >= 4 && text_after_nocase(at - 4, "0x") ? 4 : 2;
        if (at > line && is_alphanumeric(at[-1])) {
            break;
        }
        *end = at;
        while (at > line && (at[-1] == ' ' || at[-1] == ',')) {
            at--;
        }
    }
    return count;
}

static bool is_known(const struct serial_history *history, int address)
{
    return address >= 0 && address <= 0x7F && history->is_known[address];
}

/* Chatter such as "size W 16 H 9" can start as a transfer does. The less whole the text, the more else must fit. */
static bool is_credible(const struct serial_history *history, const char *line, const char *at,
                        const struct transfer_text *text)
{
    const bool is_upper = isupper((uint8_t)*at);
    const bool is_placed = at == line || (is_upper && text->has_full_address && starts_message(line, at));
    if (at > line && is_alphanumeric(at[-1])) { /* noise may end in a letter */
        return is_upper && !text->damage && text->values && (is_known(history, text->address) || is_noise(*line));
    }
    if (!text->damage) {
        return is_placed || (text->has_full_address &&
                             (text->values >= (is_upper ? 1U : 2U) || (is_upper && is_known(history, text->address))));
    }
    const bool is_garbled = is_noise(text->damage[0]) || is_noise(text->damage[1]);
    return text->has_full_address && (is_known(history, text->address) || (is_upper && text->values >= 2) ||
                                      (is_placed && (text->values || is_garbled)));
}

/* A transfer whose address is garbled, or cut off by the end of the file. ESP-IDF's warnings start "W (". */
static bool lacks_address(const char *line, const char *at, bool is_ended)
{
    if (!isupper((uint8_t)*at) || !starts_message(line, at)) {
        return false;
    }
    const char *address = at + 1 + strspn(at + 1, " ");
    const char *rest = address + strcspn(address, " ");
    const char *bytes = rest + strlen(rest);
    const bool has_bytes = count_last_bytes(rest, &bytes) > 0 && bytes == rest + strspn(rest, " ");
    return rest - address <= 4 && *address != '(' && (has_bytes || (!is_ended && !*rest));
}

static struct serial_line take_transfer(struct serial_history *history, const char *item,
                                        const struct transfer_text *text, bool is_ended, bool is_log)
{
    struct serial_line found = {
        .kind = SERIAL_TRANSFER, .item = item, .damage = text->damage, .is_adorned = text->colon || text->has_remark};
    const char *end = text->end;
    const char *last = text->end - 1;
    last -= last - item >= 2 && text_after_nocase(last - 2, "0x") ? 2 : 0;
    found.is_cut = !is_ended && text->ends_in_short && !text->damage && text->first_short == last &&
                   (history->has_traffic || is_log) && history->digits != DIGITS_FEWEST;
    if (found.is_cut || (is_log && text->first_short && history->digits == DIGITS_TWO)) {
        found.damage = end = text->first_short;
        while (end > item && strchr(SEPARATORS, end[-1])) {
            end--;
        }
        /* It was an address, so its direction goes too. */
        end -= is_direction(end[-1]);
    } else if (history->digits == DIGITS_UNKNOWN) {
        history->digits = text->first_short ? DIGITS_FEWEST : text->has_leading_zero ? DIGITS_TWO : DIGITS_UNKNOWN;
    }
    if (text->colon) {
        *text->colon = ' ';
    }
    if (!found.damage && text->address <= 0x7F) {
        history->is_known[text->address] = true;
    }
    found.length = (size_t)(end - item);
    found.kind = found.damage && !text->has_full_address ? SERIAL_FRAGMENT : SERIAL_TRANSFER;
    return found;
}

/* Two neighbours swapped; or, after the same first letter, one letter wrong, missing or added. */
static bool is_near(const char *word, const char *keyword, bool only_swapped)
{
    size_t same = 0;
    while (keyword[same] && tolower((uint8_t)word[same]) == keyword[same]) {
        same++;
    }
    word += same;
    keyword += same;
    const bool is_swapped =
        *word && *keyword && word[0] == keyword[1] && word[1] == keyword[0] && strcmp(word + 2, keyword + 2) == 0;
    const bool is_edited = (*word && strcmp(word + 1, keyword) == 0) || (*keyword && strcmp(word, keyword + 1) == 0) ||
                           (*word && *keyword && strcmp(word + 1, keyword + 1) == 0);
    return (!*word && !*keyword) || is_swapped || (same && is_edited && !only_swapped);
}

static bool is_amount(const char *text)
{
    uint64_t value = 0;
    struct error ignored;
    return isdigit((uint8_t)*text) && (!strchr(text, ' ') || quantity_parse(QUANTITY_TIME, text, &value, &ignored) ||
                                       quantity_parse(QUANTITY_RESISTANCE, text, &value, &ignored));
}

static bool is_duration(const char *text)
{
    return is_amount(text) && text[strlen(text) - 1] != '.'; /* as in "wait 5s..." */
}

static bool is_bus_speed(const char *text)
{
    uint64_t hertz = 0;
    struct error ignored;
    return quantity_parse(QUANTITY_FREQUENCY, text, &hertz, &ignored) ? hertz >= 1000 && hertz <= FASTEST_BUS_HZ
                                                                      : is_duration(text);
}

static bool is_pin(const char *text)
{
    const char *colon = strchr(text, ':');
    text = colon && colon - text <= 4 ? colon + 1 : text;
    return text_after_nocase(text, "SDB ") || text_after_nocase(text, "IICRST ") || text_after_nocase(text, "INTB ");
}

/* SW1.CS2, C1-1, M1.C3.R2, 3,4 or "lit", and one more word at least. */
static bool is_led(const char *text)
{
    const char *end = strchrnul(text, ' ');
    const char *joint = strpbrk(text, ".-,");
    const bool is_name =
        joint && joint > text && joint < end && isdigit((uint8_t)joint[-1]) && isdigit((uint8_t)end[-1]);
    return is_name || is_pin(text) || text_after_nocase(text, "lit ");
}

static bool is_power_change(const char *text)
{
    const char *fill = text_after_nocase(text, "cycle ");
    return fill
               ? text_after_nocase(fill, "random") || text_equal_nocase(fill, "zero") || text_equal_nocase(fill, "ones")
               : is_near(text, "cycle", true) || text_equal_nocase(text, "dip");
}

static bool is_chip(const char *text)
{
    const char *number = text_after_nocase(text, "is31fl");
    const char *space = strchr(text, ' ');
    return text_after_nocase(number ? number : text, "37") && (!space || space[-1] == ',');
}

static bool is_board(const char *text)
{
    const struct builtin_board *board = builtin_boards;
    while (board->name && !text_after_nocase(text, board->name)) {
        board++;
    }
    return board->name || strcasestr(text, ".json");
}

static bool is_sound(const char *text)
{
    return strcasestr(text, ".wav") || (isdigit((uint8_t)*text) && strcasestr(text, "Vpp"));
}

static bool is_quoted(const char *text)
{
    return *text == '"';
}

/* Firmware also prints "chip revision 3" and "wait for wifi", so a keyword counts only with what its item would take.
 */
static bool is_item(const char *at, bool is_whole_line)
{
    static const struct {
        const char *keyword;
        bool (*takes)(const char *text); /* NULL for any text */
    } items[] = {{"wait", is_duration}, {"clock", is_bus_speed},    {"pin", is_pin},          {"expect", is_led},
                 {"fault", is_led},     {"power", is_power_change}, {"rext", is_amount},      {"chip", is_chip},
                 {"board", is_board},   {"audio", is_sound},        {"truncated", is_quoted}, {"mark", NULL}};
    char word[sizeof "truncated" + 1];
    const size_t length = strcspn(at, " \t");
    if (length < 2 || length >= sizeof word || !at[length]) {
        return false;
    }
    text_copy(word, length + 1, at);
    for (size_t i = 0; i < COUNT_OF(items); i++) {
        const bool is_exact = text_equal_nocase(word, items[i].keyword);
        /* "wait:" and "pins" are chatter. */
        if (!is_exact && (!islower((uint8_t)word[length - 1]) || word[length - 1] == 's' ||
                          !is_near(word, items[i].keyword, !items[i].takes))) {
            continue;
        }
        char text[256];
        text_copy(text, sizeof text, at + length);
        *strchrnul(text, '#') = '\0';
        if (items[i].takes ? items[i].takes(text_trim(text)) : is_whole_line || islower((uint8_t)*word)) {
            return true;
        }
    }
    return false;
}

/* Bytes with no direction before them: after a known address, or alone where a line has lost its start. */
static bool is_fragment(const struct serial_history *history, const char *line)
{
    const char *first = line + strlen(line);
    const size_t count = count_last_bytes(line, &first);
    uint8_t value = 0;
    if (count >= 2 && read_hex_byte(first, &value) && is_known(history, value)) {
        return true;
    }
    if (count && first - line >= 4 && is_direction(first[-4]) && read_hex_byte(first - 3, &value) &&
        is_known(history, value)) {
        return true;
    }
    const char *lead =
        first - line >= 2 && isxdigit((uint8_t)first[-2]) && starts_message(line, first - 2) ? first - 2 : first;
    bool is_alone = count > 0 && starts_message(line, lead);
    for (const char *at = line; at < lead; at++) {
        is_alone &= !isalpha((uint8_t)*at);
    }
    const bool is_hex = strpbrk(first, "ABCDEFabcdef") || strstr(first, " 0");
    return is_alone &&
           (history->has_lines ? history->follows_traffic && count >= 2 && is_hex : lead == line || count >= 2);
}

static struct serial_line find_item(struct serial_history *history, char *line, bool is_ended, bool is_log)
{
    for (char *at = line; *at && strncmp(line, "//", 2) != 0; at++) {
        if (is_direction(*at) && (at == line ? ends_word(at[1]) : !at[1] || at[1] == ' ' || at[1] == '\t')) {
            const struct transfer_text text = read_transfer(at);
            if (text.address >= 0 && is_credible(history, line, at, &text)) {
                return take_transfer(history, with_own_time(line, at), &text, is_ended, is_log);
            }
            if (!text.has_full_address && lacks_address(line, at, is_ended)) {
                return (struct serial_line){.kind = SERIAL_FRAGMENT, .item = at, .damage = at};
            }
            at = text.end > at ? text.end - 1 : at;
        } else if (isalpha((uint8_t)*at) && (at == line || !is_alphanumeric(at[-1]))) {
            const char *item = with_own_time(line, at);
            if (starts_message(line, item) && is_item(at, item == line)) {
                return (struct serial_line){.kind = SERIAL_ITEM, .item = item, .length = strlen(item)};
            }
        }
    }
    const bool has_bytes = is_fragment(history, line);
    return (struct serial_line){
        .kind = has_bytes ? SERIAL_FRAGMENT : SERIAL_CHATTER, .item = line, .damage = has_bytes ? line : NULL};
}

struct serial_line serial_find_item(struct serial_history *history, char *line, bool is_ended, bool is_log)
{
    const struct serial_line found = find_item(history, line, is_ended, is_log);
    history->has_lines = true;
    history->follows_traffic = found.kind == SERIAL_TRANSFER;
    history->has_traffic |= history->follows_traffic;
    return found;
}
